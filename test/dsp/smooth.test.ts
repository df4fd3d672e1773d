import { dataArray } from "dimwise";
import { describe, expect, test } from "vitest";
import { days, expectClose, expectRefusal, noise, range, seconds, signal } from "./signals.js";

describe("savgol", () => {
  test.each([0.5, -0.5])(
    "differentiates a cubic exactly, to its ends, on labels that step by %s",
    (step) => {
      const t = range(5000, (i) => (i - 2500) * step);
      const x = signal(
        t.map((v) => (v / 1000) ** 3),
        ["time", t, { units: "s" }],
        { attrs: { units: "m" } },
      );
      const [first, second] = [1, 2].map((deriv) => x.dsp.savgol(9, { order: 3, deriv }));
      expectClose(
        first.data,
        t.map((v) => 3e-9 * v * v),
      );
      expectClose(
        second.data,
        t.map((v) => 6e-9 * v),
      );
      expect([first.attrs.units, second.attrs.units]).toEqual(["m/s", "m/s^2"]);
    },
  );

  test("keeps a polynomial of the highest order over a wide window", () => {
    const x = range(1201, (i) => (i / 600 - 1) ** 15);
    expectClose(signal(x).dsp.savgol(1001, { order: 15 }).data, x, 1e-9);
  });

  test("takes a duration, and a unit of time for the derivative", () => {
    const y = signal(
      range(20, (i) => 3 * i),
      days(20),
      { attrs: { units: "K" } },
    ).dsp.savgol("1 week", { deriv: 1, per: "day" });
    expectClose(
      y.data,
      range(20, () => 3),
    );
    expect(y.attrs.units).toBe("K/day");
  });

  test("drops the units of a derivative along an axis that has none", () => {
    expect(
      signal(noise(9), range(9), { attrs: { units: "K" } }).dsp.savgol(5, { deriv: 1 }).attrs,
    ).toEqual({});
  });

  test.each([
    [4, {}, "INVALID_ARGUMENT"],
    [-3, {}, "INVALID_ARGUMENT"],
    [undefined, {}, "INVALID_ARGUMENT"],
    [3, { order: 3 }, "INVALID_OPTION"],
    [5, { deriv: 3 }, "INVALID_OPTION"],
    [11, {}, "SIGNAL_TOO_SHORT"],
    [1e9 + 1, {}, "LIMIT_EXCEEDED"],
  ])("refuses a window of %s with %j", (window, options, code) => {
    expectRefusal(() => signal(noise(9)).dsp.savgol(window, options), code);
  });
});

describe("medfilt", () => {
  test.each([
    [7, 9001],
    [201, 400],
    [31, 5],
  ])("is the middle of each sorted window of %i in %i samples", (window, n) => {
    const x = noise(n)
      .map((v) => Math.round(20 * v))
      .with(1, Infinity)
      .with(3, -Infinity);
    const middle = (i) =>
      Float64Array.from(range(window, (k) => x[i + k - (window >> 1)] ?? 0)).sort()[window >> 1];
    expectClose(signal(x).dsp.medfilt(window).data, range(n, middle), 0);
  });

  test("lets a NaN spread to the windows that hold it, and no further", () => {
    const y = signal([1, 2, 3, NaN, 5, 6, 7]).dsp.medfilt(3, { gaps: "propagate" });
    expect(y.values).toEqual([1, 2, NaN, NaN, NaN, 6, 6]);
  });

  test("needs even labels only for a duration", () => {
    const uneven = signal([1, 9, 2, 3], ["time", [0, 1, 5, 6], { units: "s" }]);
    expect(uneven.dsp.medfilt(3).values).toEqual([1, 2, 3, 2]);
    expectRefusal(() => uneven.dsp.medfilt("3 s"), "UNEVEN_SAMPLING");
    expect(signal([1, 9, 2, 3], seconds(4, 10)).dsp.medfilt("300 ms").values).toEqual([1, 2, 3, 2]);
  });

  test("refuses complex numbers", () => {
    expectRefusal(
      () => dataArray(noise(8), { dims: "t", dtype: "complex128" }).dsp.medfilt(3),
      "WRONG_DTYPE",
    );
  });
});

describe("detrend", () => {
  test("removes a long line with a large offset", () => {
    expectClose(
      signal(range(10_000, (i) => 1e6 + 0.25 * i)).dsp.detrend().data,
      new Float64Array(10_000),
      1e-8,
    );
  });

  test("gives zeros for one or two samples", () => {
    for (const x of [[], [5], [5, 9]])
      expectClose(
        signal(x, range(x.length)).dsp.detrend().data,
        x.map(() => 0),
      );
  });

  test("needs even labels for a line, but not for the mean", () => {
    const x = signal([1, 2, 6], [0, 1, 9]);
    expectRefusal(() => x.dsp.detrend(), "UNEVEN_SAMPLING");
    expectClose(x.dsp.detrend({ type: "constant" }).data, [-2, -1, 3]);
  });
});

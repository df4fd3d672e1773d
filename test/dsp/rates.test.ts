import { dataArray, dataset, setOptions } from "dimwise";
import { describe, expect, onTestFinished, test } from "vitest";
import { days, expectClose, expectRefusal, noise, range, seconds, signal } from "./signals.js";

describe("decimate", () => {
  test("keeps every qth label, and drops a variable of text", () => {
    const ds = dataset({
      v: signal(
        noise(40),
        range(40, (i) => 10 + 0.5 * i),
      ),
      note: ["time", range(40, String)],
    });
    const y = ds.dsp.decimate(3);
    expect(y.coords.time.values).toEqual(range(14, (i) => 10 + 1.5 * i));
    expect(Object.keys(y.dataVars)).toEqual(["v"]);
    expect(ds.dsp.decimate(1).get("note").values).toEqual(range(40, String));
  });

  test.each([undefined, "propagate"])("thins every coordinate, with gaps %s", (gaps) => {
    const bounds = range(40, (i) => [i, i + 1]);
    const ds: any = dataset(
      { v: ["time", noise(40)] },
      {
        coords: { site: "a", tag: ["time", range(40, String)], bounds: [["time", "end"], bounds] },
      },
    );
    const { coords } = ds.dsp.decimate(20, { gaps });
    expect([coords.site.item(), coords.tag.values, coords.bounds.values]).toEqual([
      "a",
      ["0", "20"],
      [bounds[0], bounds[20]],
    ]);
  });

  test("keeps the level of a constant", () => {
    expectClose(
      signal(range(40, () => 100)).dsp.decimate(2).data,
      range(20, () => 100),
    );
  });

  test("refuses a factor that is not a whole number above zero, or is vast", () => {
    for (const q of [0, 1.5, "2", undefined])
      expectRefusal(() => signal(noise(40)).dsp.decimate(q), "INVALID_ARGUMENT");
    expectRefusal(() => signal(noise(40)).dsp.decimate(1e7), "LIMIT_EXCEEDED", "stages");
  });
});

describe("resamplePoly", () => {
  test("computes integers in float64", () => {
    const expected = [0, 1.361026, 4.00207, 6.793367, 8.00414, 6.793367, 4.00207, 1.361026];
    expectClose(signal(Int16Array.of(0, 4, 8, 4)).dsp.resamplePoly(2).data, expected, 1e-6);
  });

  test.each([
    [44100, 48000],
    [48000, 8000],
  ])("keeps a long tone on its labels from %i to %i Hz", (from, to) => {
    const tone = (t) => Math.sin(2 * Math.PI * 440 * t);
    const y = signal(
      range(30_000, (i) => tone(2 + i / from)),
      seconds(30_000, from, 2),
    ).dsp.resamplePoly(to);
    expectClose(
      y.coords.time.data,
      range(Math.ceil((30_000 * to) / from), (i) => 2 + i / to),
    );
    // The Kaiser window leaves a ripple of about 0.2%.
    expectClose(y.data.subarray(50, -50), y.coords.time.data.subarray(50, -50).map(tone), 3e-3);
    expect(y.coords.time.attrs.units).toBe("s");
  });

  test.each([160 / 147, 147 / 160, 7, 1 / 50, 1001 / 1000])(
    "by %f agrees with its plain twin over many tiles",
    (factor) => {
      const x = signal(noise(20_011));
      const fast = x.dsp.resamplePoly(factor).data;
      const earlier = setOptions({ simd: false });
      onTestFinished(() => void setOptions(earlier));
      expectClose(fast, x.dsp.resamplePoly(factor).data, 0);
    },
  );

  test("finds the simple ratio behind rounded labels", () => {
    const x = noise(4410);
    const expected = signal(x).dsp.resamplePoly(160 / 147).data;
    const datetimes = signal(Float64Array.from(range(4410, (i) => 1.7e12 + i / 44.1)), undefined, {
      dtype: "datetime",
    });
    for (const time of [Float32Array.from(range(4410, (i) => i / 44100)), datetimes]) {
      expectClose(signal(x, time).dsp.resamplePoly(48000).data, expected, 0);
    }
  });

  test("finds the simple ratio behind a log that was written to the millisecond", () => {
    const time = ["time", range(3000, (i) => Math.round(i / 0.3) / 1000), { units: "s" }];
    const expected = signal(noise(3000)).dsp.resamplePoly(1 / 3).data;
    expectClose(signal(noise(3000), time).dsp.resamplePoly(100).data, expected, 0);
  });

  test("takes the new interval as a duration, and follows falling labels", () => {
    const { time } = signal(noise(3), days(3).reverse()).dsp.resamplePoly("12 h").coords;
    expect(time.values).toEqual(range(6, (i) => new Date(Date.UTC(2000, 0, 3, -12 * i))));
  });

  test("keeps times that are a microsecond apart on whole microseconds", () => {
    const time = Float64Array.from(range(50, (i) => (2 * i) / 1000));
    const y = signal(noise(50), dataArray(time, { dims: "time", dtype: "timedelta" }));
    expectClose(
      y.dsp.resamplePoly(1e6).coords.time.data,
      range(100, (i) => i / 1000),
      0,
    );
  });

  test("refuses a ratio or a result that could not fit in memory", () => {
    const x = signal(noise(100_000));
    for (const rate of [Math.PI, 1e9, 1e-9, 1e300, 1e5])
      expectRefusal(() => x.dsp.resamplePoly(rate), "LIMIT_EXCEEDED");
    for (const rate of [0, -1, Infinity])
      expectRefusal(() => x.dsp.resamplePoly(rate), "OUT_OF_RANGE");
  });
});

describe("regularize", () => {
  const x = signal([0, 10, 20, 60, 70], [0, 1, 2, 6, 7], { attrs: { units: "V" } });

  test("interpolates at the usual step, or at a given one", () => {
    const y = x.dsp.regularize();
    expect([y.coords.time.values, y.values, y.attrs]).toEqual([
      range(8),
      range(8, (i) => 10 * i),
      x.attrs,
    ]);
    expect(x.dsp.regularize({ step: 2.5 }).values).toEqual([0, 25, 50]);
  });

  test("bridges no gap wider than maxGap, but keeps the samples at its ends", () => {
    expect(x.dsp.regularize({ maxGap: 3 }).values).toEqual([0, 10, 20, NaN, NaN, NaN, 60, 70]);
    expect(x.dsp.regularize({ maxGap: 4 }).count().item()).toBe(8);
  });

  test("sorts datetimes, and takes lengths as durations", () => {
    const time = [3, 0, 1].map((i) => days(4)[i]);
    const y = signal([6, 0, 2], time).dsp.regularize({ step: "12 h", maxGap: "1 day" });
    expect(y.values).toEqual([0, 1, 2, NaN, NaN, NaN, 6]);
    expect(y.coords.time.values.at(-1)).toEqual(time[0]);
    expectRefusal(
      () => signal([6, 0, 2], time).dsp.regularize({ step: 1 }),
      "INVALID_ARGUMENT",
      "duration",
    );
  });

  test.each([Float64Array, Float32Array])(
    "gives back the very samples that lie on rounded labels",
    (Typed) => {
      const drop = (list) => list.filter((_, i) => i !== 500);
      const y = signal(
        drop(noise(1000)),
        drop(Typed.from(range(1000, (i) => 1000 + 0.01 * i))),
      ).dsp.regularize({ maxGap: 0.01 });
      expectClose(y.data, noise(1000).with(500, NaN), 0);
    },
  );

  test.each([
    [[0, 1, 1], {}, "DUPLICATE_LABELS"],
    [[0, NaN, 1], {}, "INVALID_DATA"],
    [BigInt64Array.of(2n ** 60n, 2n ** 60n + 1n, 2n ** 60n + 3n), {}, "PRECISION_LOSS"],
    [undefined, {}, "INVALID_DATA"],
    [["a", "b", "c"], {}, "WRONG_DTYPE"],
    [[0, 1, 3], { step: 0 }, "INVALID_OPTION"],
    [[0, 1, 3], { step: 1e-12 }, "LIMIT_EXCEEDED"],
  ])("refuses the labels %s with %j", (time, options, code) => {
    expectRefusal(() => signal([1, 2, 3], time).dsp.regularize(options), code);
  });
});

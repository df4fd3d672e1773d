import { dataArray, designFilter, setOptions } from "dimwise";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { collectWarnings } from "../failure.js";
import { days, expectClose, expectRefusal, noise, range, seconds, signal } from "./signals.js";

/** The difference equation of each section in turn, from rest or from the first sample's level. */
function recurse(sections, input, settled = false) {
  const x = Float64Array.from(input);
  for (const [b0, b1, b2, , a1, a2] of sections) {
    let x1 = settled ? x[0] : 0;
    let y1 = (x1 * (b0 + b1 + b2)) / (1 + a1 + a2);
    for (let i = 0, x2 = x1, y2 = y1; i < x.length; i++) {
      const y = b0 * x[i] + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
      x2 = x1;
      x1 = x[i];
      y2 = y1;
      y1 = x[i] = y;
    }
  }
  return x;
}

function oddExtension(x, pad) {
  const extended = new Float64Array(x.length + 2 * pad);
  extended.set(x, pad);
  for (let i = 1; i <= pad; i++) {
    extended[pad - i] = 2 * x[0] - x[i];
    extended[pad + x.length - 1 + i] = 2 * x.at(-1) - x.at(-1 - i);
  }
  return extended;
}

function thereAndBack(sections, x) {
  const pad = 3 * (2 * sections.length + 1);
  const forward = recurse(sections, oddExtension(x, pad), true);
  return recurse(sections, forward.reverse(), true).reverse().subarray(pad, -pad);
}

describe("a filter", () => {
  test("keeps dimensions, coordinates, name and attrs, and leaves its input alone", () => {
    const data = Float32Array.from(noise(60));
    const coords = { time: seconds(20, 10), x: ["a", "b", "c"], note: ["time", range(20)], run: 4 };
    const x: any = dataArray(data.slice(), {
      dims: ["time", "x"],
      shape: [20, 3],
      coords,
      name: "v",
      attrs: { units: "V" },
    });
    const y = x.dsp.highpass(1);
    expect(y.identical(x.copy({ data: y.data }))).toBe(true);
    expect([y.dtype, x.data]).toEqual(["float32", data]);
  });

  test("stays stable in a narrow band of order 6", () => {
    const y = signal(
      range(5000, () => 1),
      seconds(5000, 1000),
    ).dsp.bandpass([1, 2], { order: 6, zeroPhase: false });
    expect(y.abs().max().item()).toBeCloseTo(0.217879, 6);
  });

  test("leaves a uint8 ramp unchanged at order 1", () => {
    const ramp = range(8, (i) => 10 * i);
    const y = signal(Uint8Array.from(ramp)).dsp.lowpass(0.25, { order: 1 });
    expect(y.dtype).toBe("float64");
    expectClose(y.data, ramp);
  });

  test.each(["butter", "cheby1", "cheby2", "ellip", "bessel"])(
    "of design %s settles at order 12 and 0.001 of the Nyquist frequency",
    (design) => {
      const step = signal(new Float64Array(2 ** 20).fill(1));
      const y = step.dsp.lowpass(0.0005, { design, order: 12, zeroPhase: false });
      expect(y.max().item()).toBeLessThan(1.3);
      // An even order with ripple starts 1 dB down. The elliptic filter is still ringing faintly.
      expect(y.data.at(-1)).toBeCloseTo(
        /cheby1|ellip/.test(design) ? 10 ** (-1 / 20) : 1,
        design === "ellip" ? 3 : 8,
      );
    },
  );

  test("is linear", () => {
    const cases = fc.record({
      band: fc.constantFrom("lowpass", "highpass"),
      cutoff: fc.double({ min: 0.01, max: 0.49, noNaN: true }),
      options: fc.record({ order: fc.integer({ min: 1, max: 9 }), zeroPhase: fc.boolean() }),
      weight: fc.integer({ min: -9, max: 9 }),
    });
    const [a, b] = [signal(noise(80, 5)), signal(noise(80, 6))];
    const holds = ({ band, cutoff, options, weight }) => {
      const run = (x) => x.dsp[band](cutoff, options);
      expectClose(
        run(a.multiply(weight).add(b)).data,
        run(a).multiply(weight).add(run(b)).data,
        1e-10,
      );
    };
    fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 40 });
  });

  test("takes two periods in either order", () => {
    const x = signal(noise(60), days(60));
    const expected = x.dsp.bandpass([0.1, 0.25], { per: "day" }).data;
    expectClose(x.dsp.bandpass(["4 days", "10 days"]).data, expected);
    expectClose(x.dsp.bandpass(["10 days", "4 days"]).data, expected);
  });

  test.each([true, false])(
    "dies away to zero after a click, not to subnormals (simd %s)",
    (simd) => {
      const earlier = setOptions({ simd });
      onTestFinished(() => void setOptions(earlier));
      const { data } = signal(new Float64Array(40_000).with(0, 1)).dsp.lowpass(0.02, {
        zeroPhase: false,
      });
      expect(data.some((y) => y !== 0 && Math.abs(y) < 2 ** -1022)).toBe(false);
      expect(data.at(-1)).toBe(0);
    },
  );

  test("passes an array with no lanes, and in one pass one with no samples", () => {
    expect(dataArray([], { dims: ["x", "time"], shape: [0, 30] }).dsp.lowpass(0.1).shape).toEqual([
      0, 30,
    ]);
    expect(signal([]).dsp.lowpass(0.1, { zeroPhase: false }).shape).toEqual([0]);
  });
});

describe("a signal that is longer than a tile", () => {
  // A high cutoff forgets quickly and runs in segments; a low one runs with checkpoints.
  describe.each([0.1, 0.0002])("at a cutoff of %s", (cutoff) => {
    const { sections } = designFilter({ sampleRate: 1 }, "lowpass", cutoff);

    test.each([
      ["one lane", ["x", "time"], [1, 600_001], Float64Array],
      ["one lane of even length", ["x", "time"], [1, 100_000], Float64Array],
      ["three lanes of float32", ["x", "time"], [3, 270_001], Float32Array],
      ["interleaved lanes", ["time", "x"], [45_001, 25], Float64Array],
      ["wide rows", ["time", "x"], [300, 2048], Float64Array],
      ["more lanes than a tile holds", ["time", "x"], [9001, 123], Float64Array],
    ])("follows the difference equation in %s", (_, dims, shape, Typed) => {
      const x: any = dataArray(new Typed(noise(shape[0] * shape[1])), { dims, shape });
      const [twice, once] = [true, false].map((zeroPhase) => x.dsp.lowpass(cutoff, { zeroPhase }));
      for (const lane of new Set([0, x.sizes.x - 1])) {
        const [given, limit] = [
          x.isel({ x: lane }).data,
          Typed === Float32Array ? 2 ** -25 : 1e-10,
        ];
        expectClose(twice.isel({ x: lane }).data, thereAndBack(sections, given), limit);
        expectClose(once.isel({ x: lane }).data, recurse(sections, given), limit);
      }
    });

    // The middle sample of an odd length belongs to neither half.
    test.each([0, 300_000, 345_678, 600_000])(
      "has a NaN at %i found, or spread all along",
      (at) => {
        const x = signal(noise(600_001).with(at, NaN));
        expectRefusal(() => x.dsp.lowpass(cutoff), "MISSING_VALUES", `position ${at}`);
        expect(x.dsp.lowpass(cutoff, { gaps: "propagate" }).count().item()).toBe(0);
      },
    );
  });

  test.each([
    [3, ["x", "time"], [1, 300_001]],
    [7, ["x", "time"], [3, 150_000]],
    [2, ["time", "x"], [30_001, 17]],
    [200, ["x", "time"], [1, 100_001]],
  ])("is decimated by %i as if filtered whole, over %j", (q, dims, shape) => {
    const { sections } = designFilter({ sampleRate: 2 }, "lowpass", 0.8 / q, { order: 8 });
    const x: any = dataArray(noise(shape[0] * shape[1]), { dims, shape });
    const lane = { x: x.sizes.x - 1 };
    const expected = thereAndBack(sections, x.isel(lane).data).filter((_, i) => i % q === 0);
    expectClose(x.dsp.decimate(q).isel(lane).data, expected, 1e-10);
  });

  test.each([5, 101])("gives the sum of products with %i taps, there and back", (n) => {
    const [x, taps] = [noise(5000), noise(n, 9)];
    const convolve = (values) =>
      values.map((_, i) => taps.reduce((sum, tap, k) => sum + tap * (values[i - k] ?? 0), 0));
    const twice = convolve(convolve(oddExtension(x, n)).reverse()).reverse();
    expectClose(signal(x).dsp.filter({ taps }, { zeroPhase: false }).data, convolve(x));
    expectClose(signal(x).dsp.filter({ taps }).data, twice.subarray(n, -n));
  });
});

describe("gaps", () => {
  test("are an error that gives the place and the choices", () => {
    const x = signal(
      noise(20).with(7, NaN),
      range(20, (i) => 100 + i),
      { name: "v" },
    );
    const parts = ['"v"', "time = 107", '"interpolate"', '"split"', '"propagate"'];
    for (const [name, ...args] of [
      ["lowpass", 0.1],
      ["lowpass", 0.1, { design: "fir", taps: 5 }],
      ["savgol", 5],
      ["medfilt", 3],
      ["detrend"],
      ["resamplePoly", 0.5],
      ["findPeaks"],
    ] as any) {
      expectRefusal(() => x.dsp[name](...args), "MISSING_VALUES", `${name}:`, ...parts);
    }
  });

  test.each([undefined, "interpolate", "split", "propagate"])(
    "that fill a lane leave it NaN with gaps %s",
    (gaps) => {
      const x: any = dataArray([range(40, () => NaN), [...noise(40)]], { dims: ["x", "time"] });
      for (const [name, ...args] of [
        ["lowpass", 0.1],
        ["savgol", 5],
        ["medfilt", 3],
        ["detrend"],
        ["resamplePoly", 2],
        ["decimate", 2],
      ] as any) {
        const y = x.dsp[name](...args, { gaps });
        expect(y.count("time").values).toEqual([0, y.sizes.time]);
        expectClose(y.isel({ x: 1 }).data, signal(noise(40)).dsp[name](...args).data);
      }
    },
  );

  test("that leave a run too short to split off give NaN there, and a warning", () => {
    const warnings = collectWarnings();
    const y = signal(noise(30).with(5, NaN)).dsp.lowpass(0.1, { gaps: "split" });
    expectClose(y.data, [
      ...range(6, () => NaN),
      ...signal(noise(30).subarray(6)).dsp.lowpass(0.1).data,
    ]);
    expect(warnings).toMatchObject([{ code: "SHORT_RUN" }]);
  });
});

describe("a filter is refused", () => {
  const x = signal(noise(100));

  test("on too few samples", () => {
    expectRefusal(
      () => signal(noise(15)).dsp.lowpass(0.1),
      "SIGNAL_TOO_SHORT",
      '"time" has 15',
      "16",
    );
    expect(signal(noise(16)).dsp.lowpass(0.1).size).toBe(16);
    expectRefusal(() => x.dsp.lowpass(0.1, { design: "fir" }), "SIGNAL_TOO_SHORT", "304");
  });

  test.each([
    ["lowpass", 0.1, { ordr: 2 }, "INVALID_OPTION", '"order"'],
    ["lowpass", 0.1, { order: 0 }, "INVALID_OPTION", "order"],
    ["lowpass", 0.1, { ripple: 1 }, "INVALID_OPTION", "not ripple"],
    ["lowpass", 0.1, { design: "fir", order: 8 }, "INVALID_OPTION", "takes taps"],
    ["lowpass", 0.1, { design: "ellip", ripple: 50 }, "INVALID_OPTION", "exceed the ripple"],
    ["highpass", 0.1, { design: "fir", taps: 10 }, "INVALID_OPTION", "odd"],
    ["lowpass", 0.1, { order: 1e9 }, "LIMIT_EXCEEDED", "32"],
    ["lowpass", 0.1, { design: "fir", taps: 1e12 + 1 }, "LIMIT_EXCEEDED", "taps"],
    ["lowpass", 1e-9, {}, "UNSTABLE_FILTER", "Decimate"],
    ["lowpass", 0.1, { design: "ellip", order: 32, attenuation: 1.01 }, "UNSTABLE_FILTER", "order"],
    ["bandpass", [0.2, 0.1], {}, "INVALID_ARGUMENT", "[low, high]"],
    ["bandstop", 0.2, {}, "INVALID_ARGUMENT", "[low, high]"],
    ["notch", 0.4, { q: 0.5 }, "INVALID_OPTION", "wider"],
    ["filter", { sections: [[1, 0, 0, 1, -2.5, 1]] }, {}, "UNSTABLE_FILTER", "radius 2"],
    ["filter", { sections: [[1, 0, 0, 0, 0, 0]] }, {}, "INVALID_OPTION", "a0"],
    ["filter", { sections: [[1, 0, 0]] }, {}, "INVALID_OPTION", "b0, b1"],
    ["filter", { taps: [1, NaN] }, {}, "INVALID_OPTION", "taps.1"],
    ["filter", {}, {}, "INVALID_ARGUMENT", "{ taps }"],
    ["filter", [1, 2], {}, "INVALID_ARGUMENT", "{ taps }"],
  ])("as %s(%j, %j)", (name, argument, options, code, part) => {
    expectRefusal(() => x.dsp[name](argument, options), code, part);
  });
});

describe("a designed filter", () => {
  const x = signal(noise(50), seconds(50, 100));
  const filter = designFilter({ sampleRate: 100 }, "lowpass", 10);

  test("does what the named one does, also after a trip through JSON", () => {
    expect(x.dsp.filter(filter).identical(x.dsp.lowpass(10))).toBe(true);
    expect(
      x.dsp
        .filter(JSON.parse(JSON.stringify({ sections: filter.sections })))
        .equals(x.dsp.lowpass(10)),
    ).toBe(true);
    expectClose(x.dsp.filter(x.dsp.designFilter("lowpass", 10)).data, x.dsp.lowpass(10).data);
  });

  test("is refused for data of another rate, whatever the units", () => {
    expectRefusal(
      () => signal(noise(50), seconds(50, 200)).dsp.filter(filter),
      "RATE_MISMATCH",
      "100 Hz",
      "200 Hz",
    );
    const inMilliseconds = signal(noise(50), ["time", range(50, (i) => 10 * i), { units: "ms" }]);
    expectClose(inMilliseconds.dsp.filter(filter).data, x.dsp.filter(filter).data);
  });

  test("has half its power at the cutoff, and labels its response", () => {
    expectClose(filter.response([0, "100 ms", 50]).get("gain").data, [1, Math.SQRT1_2, 0]);
    const response = filter.response(4);
    expect(response.coords.frequency.values).toEqual([0, 12.5, 25, 37.5]);
    expect(response.get("groupDelay").attrs.units).toBe("s");
  });

  test("with symmetric taps has one delay, even where its gain is zero", () => {
    const { groupDelay } = designFilter({ sampleRate: 10 }, "lowpass", 1, {
      design: "fir",
      taps: 8,
    }).response([0, 2, 5]).dataVars;
    expectClose(groupDelay.data, [0.35, 0.35, 0.35]);
  });
});

import { dataArray, dataset, dataTree, lowpass } from "dimwise";
import { describe, expect, test } from "vitest";
import { days, expectClose, expectRefusal, noise, range, seconds, signal } from "./signals.js";

const values = noise(40);
/** The result for a cutoff in cycles a sample. */
const perSample = (cutoff) => signal(values).dsp.lowpass(cutoff).data;
const rateOf = (x, options?) =>
  x.dsp.designFilter("lowpass", 1e-3, { design: "fir", ...options }).sampling;

describe("the dimension", () => {
  const grid = (dims, coords = {}): any => dataArray(noise(400), { dims, shape: [20, 20], coords });

  test.each([
    ["the one named time in any case", grid(["x", "Time"]), "Time"],
    ["the only one with time labels", grid(["date", "x"], { date: days(20) }), "date"],
    [
      "the one named time before one with time labels",
      grid(["date", "time"], { date: days(20) }),
      "time",
    ],
  ])("is %s", (_, x, dim) => {
    expect(x.dsp.medfilt(3).identical(x.dsp.medfilt(3, { dim }))).toBe(true);
  });

  test("is refused if it is in doubt or unknown", () => {
    expectRefusal(() => grid(["x", "y"]).dsp.lowpass(0.1), "AMBIGUOUS_DIMENSION", '"x", "y"');
    expectRefusal(
      () => grid(["x", "time"]).dsp.lowpass(0.1, { dim: "tiem" }),
      "UNKNOWN_DIMENSION",
      '"time"',
    );
  });

  test("is chosen once for a Dataset, through the accessor, pipe and apply alike", () => {
    const ds = dataset({
      v: grid(["time", "x"]),
      h: ["x", range(20)],
      note: ["time", range(20, String)],
    });
    const result = ds.dsp.lowpass(0.2);
    expect(ds.pipe(lowpass, 0.2).identical(result)).toBe(true);
    expect(ds.apply(lowpass, 0.2).identical(result)).toBe(true);
    expect(result.get("v").identical(ds.get("v").dsp.lowpass(0.2))).toBe(true);
    for (const name of ["h", "note"]) expect(result.get(name).identical(ds.get(name))).toBe(true);
  });

  test("has its own rate in each node of a tree", () => {
    const tree = dataTree({
      "/fast/v": signal(values, seconds(40, 100)),
      "/slow/v": signal(values, seconds(40, 50)),
      "/site/h": dataArray([1, 2], { dims: "x" }),
    });
    const result: any = tree.dsp.lowpass(10);
    expectClose(result.get("fast/v").data, perSample(0.1));
    expectClose(result.get("slow/v").data, perSample(0.2));
    expect(result.get("site/h").values).toEqual([1, 2]);
    expectRefusal(() => tree.dsp.designFilter("lowpass", 10), "RATE_MISMATCH", "each node");
  });

  test.each([
    [dataArray(3)],
    [signal(["a", "b"])],
    [dataset({ h: 3, t: ["time", days(2)] })],
    [dataset()],
  ])("must belong to a numeric variable for the accessor to be built", (x) =>
    expectRefusal(() => x.dsp, "ACCESSOR_FAILED", '"dsp"', "numeric variable"),
  );
});

describe("frequencies", () => {
  const daily = signal(values, days(40));
  const numbered = (step, units) => signal(values, ["time", range(40, (i) => i * step), { units }]);

  test.each([
    ["Hz on datetimes", daily, 0.1 / 86400, {}],
    ["a period", daily, "10 days", {}],
    ["per day", daily, 0.1, { per: "day" }],
    ["per week", daily, 0.7, { per: "week" }],
    ["per unit of a numeric axis", numbered(2, "m"), 0.05, {}],
    ["per unit of a falling axis", numbered(-2, "m"), 0.05, {}],
    ["per unit of CF times", numbered(6, "hours since 2000-01-01"), 1 / 60, {}],
    ["a period on CF times", numbered(6, "hours since 2000-01-01"), "60 h", {}],
    ["per second on milliseconds", numbered(10, "ms"), 10, { per: "s" }],
    [
      "relative to sampleRate on uneven labels",
      signal(
        values,
        range(40, (i) => i * i),
      ),
      5,
      { sampleRate: 50 },
    ],
    ["a period with sampleRate alone", signal(values), "200 ms", { sampleRate: 50 }],
    ["a period with sampleRate per day", signal(values), "10 h", { sampleRate: 24, per: "day" }],
  ])("may be %s", (_, x, cutoff, options) => {
    expectClose(x.dsp.lowpass(cutoff, options).data, perSample(0.1));
  });

  test("have units that come from the axis", () => {
    const units = [
      daily,
      numbered(1, "s"),
      numbered(1, "days since 1-1-1"),
      numbered(1, "m"),
      signal(values),
    ].map(
      (x) =>
        x.dsp.designFilter("lowpass", 1e-6, { design: "fir" }).response(2).coords.frequency.attrs
          .units,
    );
    expect(units).toEqual(["Hz", "Hz", "1/day", "1/m", "1/sample"]);
  });

  test("must lie between zero and the Nyquist frequency", () => {
    const x = signal(values, seconds(40, 100, 7));
    for (const cutoff of [50, 0, -1, Infinity, "20 ms", "0 s"]) {
      expectRefusal(() => x.dsp.lowpass(cutoff), "OUT_OF_RANGE", "0 < f < 50");
    }
    expectRefusal(() => daily.dsp.lowpass(0.2), "OUT_OF_RANGE", '"5 days"', 'per: "day"');
    for (const cutoff of [NaN, undefined, [1, 2]])
      expectRefusal(() => x.dsp.lowpass(cutoff), "INVALID_ARGUMENT");
  });

  test("in units of time need an axis that has one", () => {
    expectRefusal(() => numbered(1, "m").dsp.lowpass("2 s"), "INVALID_ARGUMENT", "no unit of time");
    expectRefusal(
      () => signal(values).dsp.lowpass(0.1, { per: "day" }),
      "INVALID_OPTION",
      "no unit of time",
    );
  });
});

describe("the sampling check", () => {
  test("accepts float32 rounding, calendar months and integers past 2^53", () => {
    const narrow = Float32Array.from(range(1000, (i) => 1000 + 0.01 * i));
    expect(rateOf(signal(noise(1000), narrow)).rate).toBeCloseTo(100, 2);
    const months = range(121, (i) => new Date(Date.UTC(2000, i, 1)));
    expect(rateOf(signal(noise(121), months), { per: "year" }).rate).toBeCloseTo(12, 2);
    expect(
      rateOf(signal(values, BigInt64Array.from(range(40, (i) => 2n ** 60n + BigInt(4 * i))))).rate,
    ).toBe(0.25);
  });

  test.each([
    ["a moved label", range(20).with(10, 10.9), "10.9"],
    ["a gap among tiny labels", [0, 1e-9, 5e-9, 6e-9], "position 2"],
    ["a dropped sample", range(101).toSpliced(70, 1), "from 69 to 71"],
    ["a missing label", range(20).with(4, NaN), "position 4 is NaN"],
    ["a missing last label", range(20).with(19, NaN), "position 19"],
    ["labels that stand still", range(20, () => 3), "steps by 0"],
  ])("refuses %s and shows the place", (_, time, place) => {
    expectRefusal(
      () => signal(noise(time.length), time).dsp.lowpass(0.1),
      "UNEVEN_SAMPLING",
      place,
      "regularize",
    );
  });

  test("refuses text labels unless the rate is given", () => {
    const x = signal(values, range(40, String));
    expectRefusal(() => x.dsp.lowpass(0.1), "WRONG_DTYPE", "sampleRate");
    expectClose(x.dsp.lowpass(1, { sampleRate: 10 }).data, perSample(0.1));
  });
});

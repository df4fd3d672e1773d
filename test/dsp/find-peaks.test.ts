import { dataArray, dataset, dataTree } from "dimwise";
import { expect, test } from "vitest";
import { days, expectRefusal, range, signal } from "./signals.js";

const DAY = 86_400_000;
const columns = (peaks, ...names) => names.map((name) => peaks.get(name).values);

test("peaks on a time axis have dates, durations and the data's units", () => {
  const x = signal([0, 4, 0, 2, 0, 0, 6, 0], days(8), { attrs: { units: "mm" } });
  const peaks = x.dsp.findPeaks({ distance: "3 days", width: ["12 h", null] });
  expect(columns(peaks, "time", "position", "prominence")).toEqual([
    [days(8)[1], days(8)[6]],
    [1, 6],
    [4, 6],
  ]);
  expect([peaks.get("width").dtype, ...peaks.get("width").data]).toEqual(["timedelta", DAY, DAY]);
  expect(peaks.get("height").attrs.units).toBe("mm");
  expectRefusal(() => x.dsp.findPeaks({ distance: 3 }), "INVALID_ARGUMENT", "duration");
});

test("peaks exactly the distance apart are both kept, whatever the rounding", () => {
  const x = signal(
    [0, 1, 0, 0, 2, 0],
    range(6, (i) => 0.7 + 0.1 * i),
  );
  expect(x.dsp.findPeaks({ distance: 0.1 + 0.2 }).sizes.peak).toBe(2);
  expect(x.dsp.findPeaks({ distance: 0.31 }).get("height").values).toEqual([2]);
});

test("the peaks of all lanes are listed with the labels of their lane", () => {
  const x: any = dataArray(
    [
      [0, 0],
      [1, 0],
      [0, 5],
      [2, 0],
      [0, 0],
    ],
    { dims: ["time", "ear"], coords: { ear: ["l", "r"] } },
  );
  const peaks = x.dsp.findPeaks();
  expect(columns(peaks, "ear", "time", "height")).toEqual([
    ["l", "l", "r"],
    [1, 3, 2],
    [1, 2, 5],
  ]);
  expect(Object.keys(peaks.coords)).toEqual(["time", "ear"]);
});

test("the peaks of a Dataset or a tree name their variable, and keep only shared units", () => {
  const ds = dataset({
    a: ["time", [0, 1, 0], { units: "V" }],
    b: [
      ["x", "time"],
      [
        [0, 0, 0],
        [0, 2, 0],
      ],
      { units: "A" },
    ],
    note: ["time", ["p", "q", "r"]],
    h: ["x", [1, 2]],
  });
  const peaks = ds.dsp.findPeaks();
  expect(columns(peaks, "variable", "x", "height")).toEqual([
    ["a", "b"],
    [NaN, 1],
    [1, 2],
  ]);
  expect(peaks.get("height").attrs).toEqual({});
  const tree = dataTree({ "/one/v": signal([0, 1, 0]), "/two/v": signal([0, 0, 3, 0]) });
  expect(columns(tree.dsp.findPeaks(), "variable", "time")).toEqual([
    ["/one/v", "/two/v"],
    [1, 2],
  ]);
});

test("a signal with no peak gives an empty table", () => {
  for (const x of [[], [1], [1, 2, 3], [2, 2, 2], [NaN, NaN, NaN]]) {
    expect(signal(x).dsp.findPeaks().sizes).toEqual({ peak: 0 });
  }
});

test("a gap ends a run, or is bridged without gaining a peak", () => {
  const x = signal([0, 5, 3, NaN, 1, 4, NaN, 4, 0]);
  expect(columns(x.dsp.findPeaks({ gaps: "split" }), "position", "prominence")).toEqual([[1], [2]]);
  expect(columns(x.dsp.findPeaks({ gaps: "interpolate" }), "position", "prominence")).toEqual([
    [1, 5],
    [5, 3],
  ]);
});

test("findPeaks refuses what it cannot serve", () => {
  expectRefusal(
    () => dataArray([0, 1, 0], { dims: "height" }).dsp.findPeaks(),
    "NAME_CONFLICT",
    "Rename",
  );
  expectRefusal(
    () => signal([0, 1, 0]).dsp.findPeaks({ height: [2, 1] }),
    "INVALID_OPTION",
    "minimum",
  );
  expectRefusal(
    () => signal([0, 1, 0]).chunk({ time: 2 }).dsp.findPeaks(),
    "NOT_COMPUTED",
    "compute",
  );
  expectRefusal(
    () => signal(new Float64Array(6), undefined, { dtype: "complex128" }).dsp.findPeaks(),
    "WRONG_DTYPE",
  );
});

test("a peak beside a bridged gap lies on a real sample", () => {
  const peaks = signal([0, 4, NaN, Infinity, 1, 2, NaN, 2, 0]).dsp.findPeaks({
    gaps: "interpolate",
  });
  expect(columns(peaks, "position", "height")).toEqual([
    [3, 5],
    [Infinity, 2],
  ]);
});

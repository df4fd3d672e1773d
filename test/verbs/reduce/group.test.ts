import { dataArray, dataset, dataTree, dateRange, defineReduction, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../../failure.js";
import { line } from "./oracle.js";

const times = (...dates) => line(dates, { dtype: "datetime" });
const keyed = line([1, 2, 3, 4], {
  name: "v",
  attrs: { units: "K" },
  coords: { t: [0, 10, 20, 30], k: ["t", ["b", "a", "b", "a"]] },
});

describe("groupby", () => {
  test("a missing key belongs to no group", () => {
    const sums = line([1, 2, 3, 4])
      .groupby(line([7, NaN, 7, 8], { name: "k" }))
      .sum();
    expect([sums.get("k").values, sums.values]).toEqual([
      [7, 8],
      [4, 4],
    ]);
  });

  test("no samples give no groups", () => {
    for (const x of [
      line([1, 2], { coords: { k: ["t", [NaN, NaN]] } }),
      keyed.isel({ t: slice(0, 0) }),
    ]) {
      for (const name of ["mean", "median", "first"])
        expect(x.groupby("k")[name]().sizes).toEqual({ k: 0 });
      expect([...x.groupby("k")]).toEqual([]);
    }
  });

  test("iteration gives each label with its samples, in the labels' order", () => {
    expect([...keyed.groupby("k")].map(([label, group]) => [label, group.get("t").values])).toEqual(
      [
        ["a", [10, 30]],
        ["b", [0, 20]],
      ],
    );
    expect([...keyed.groupby(["k", keyed.gt(1)])].map(([label]) => label)).toEqual([
      ["a", true],
      ["b", false],
      ["b", true],
    ]);
  });

  test("apply stacks reductions, restores the order of transforms, and joins selections", () => {
    const groups = keyed.groupby("k");
    expect(groups.apply((g) => g.mean()).identical(groups.mean())).toBe(true);
    expect(groups.apply((g, by) => g.multiply(by), 2).identical(keyed.multiply(2))).toBe(true);
    expect(groups.apply((g) => g.isel({ t: [0] })).values).toEqual([2, 1]);
    expect(groups.apply((g) => g.size).values).toEqual([2, 2]);
    expect(failure(() => groups.apply(() => undefined)).message).toContain("must return");
  });

  test("a key over two dimensions stacks them for apply, and unstacks the result", () => {
    const x = dataArray(
      [
        [1, 2],
        [3, 4],
      ],
      {
        dims: ["y", "x"],
        coords: {
          x: [5, 6],
          zone: [
            ["y", "x"],
            [
              [1, 2],
              [2, NaN],
            ],
          ],
        },
      },
    ) as any;
    const result = x.groupby("zone").apply((g) => g.cumsum("stacked_y_x"));
    expect(
      result.identical(
        x.copy({
          data: [
            [1, 2],
            [5, NaN],
          ],
        }),
      ),
    ).toBe(true);
    expect(failure(() => x.groupby("zone").sum("x")).message).toContain("all of them");
  });

  test("a data variable that is the key becomes the labels, and others pass or go", () => {
    const ds = dataset({
      v: line([1, 2, 4]),
      k: line([1, 1, 2]),
      note: line(["a", "b", "c"]),
      h: 9,
    });
    const expected = dataset({ v: ["k", [3, 4]], h: 9 }, { coords: { k: [1, 2] } });
    expect(ds.groupby("k").sum().identical(expected)).toBe(true);
    expect(
      ds
        .groupby("k")
        .apply((g) => g.sum("t"))
        .identical(expected),
    ).toBe(true);
    expect(ds.groupby("k").last().get("note").values).toEqual(["b", "c"]);
    expect(
      ds
        .groupby("k")
        .subtract(expected)
        .identical(ds.assign({ v: line([-2, -1, 0]) })),
    ).toBe(true);
  });

  test("arithmetic needs a value for each group, unless the join is left", () => {
    const some = dataArray([10, 0], { dims: "k", coords: { k: ["a", "z"] } });
    expect(failure(() => keyed.groupby("k").add(some)).message).toMatch(/k = "b".*join: "left"/);
    expect(keyed.groupby("k").add(some, { join: "left" }).values).toEqual([NaN, 12, NaN, 14]);
    expect(failure(() => keyed.groupby("k").add(line([1]))).code).toBe("MISALIGNED");
  });

  test("a node may use its ancestor's key, but may not go without", () => {
    const tree = dataTree({
      "/": keyed.toDataset(),
      "a/u": line([10, 20, 30, 40]),
      "b/w": dataArray([1], { dims: "z" }),
    }) as any;
    const sums = tree.groupby("k").sum();
    expect([sums.get("a/u").values, sums.get("b/w").values]).toEqual([[60, 40], [1]]);
    expect(
      tree
        .groupby("k")
        .apply((g) => g.sum("t"))
        .get("a/u").values,
    ).toEqual([60, 40]);
    const apart = dataTree({ a: keyed.toDataset(), "b/u": line([1, 2]) });
    expect(failure(() => apart.groupby("k")).message).toContain('"/b"');
  });

  test("bins are named by their edges, also for float32 and for times", () => {
    const x = line([1, 2, 4], {
      coords: {
        t: Float32Array.of(0.1, 0.2, 0.3),
        day: times("2000-01-01", "2000-01-05", "2000-03-01"),
      },
    });
    const sums = x.groupbyBins("t", [0.1, 0.2, 0.3, 1]).sum();
    expect([sums.get("t_bins").values, sums.values]).toEqual([
      ["(0.1, 0.2]", "(0.2, 0.3]", "(0.3, 1]"],
      [2, 4, NaN],
    ]);
    const early = x.groupbyBins("day", ["2000-01-01", "2000-02-01"], { right: false }).sum();
    expect([early.get("day_bins").values, early.values]).toEqual([
      ["[2000-01-01, 2000-02-01)"],
      [3],
    ]);
    expect(x.groupbyBins("t", [-Infinity, 0.15, Infinity]).sum().values).toEqual([1, 6]);
    expect(failure(() => x.groupbyBins("t", [1, 0])).message).toContain("rising");
  });

  test("bad keys are refused", () => {
    const codes = ["kk", [], 5, keyed.sum(), line([1, 2]), ["k", "k"]].map(
      (key) => failure(() => keyed.groupby(key)).code,
    );
    expect(codes).toEqual([
      "UNKNOWN_NAME",
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "SHAPE_MISMATCH",
      "NAME_CONFLICT",
    ]);
    expect(failure(() => keyed.expandDims({ v: 2 }).groupby(keyed)).code).toBe("NAME_CONFLICT");
  });
});

describe("resample", () => {
  const x = line([2, NaN, 5], { coords: { t: times("2000-01-01", "2000-01-02", "2000-01-04") } });

  test("a period of missing samples sums to 0, and one with none is missing", () => {
    for (const days of [x, x.isel({ t: [2, 0, 1] })].map((y) => y.resample({ t: "1D" }))) {
      expect(days.sum().values).toEqual([2, 0, NaN, 5]);
      expect(days.sum({ minCount: 1 }).values).toEqual([2, NaN, NaN, 5]);
      expect(days.sum("t", { minCount: 1 }).values).toEqual([2, NaN, NaN, 5]);
      expect(days.bfill().values).toEqual([2, NaN, 5, 5]);
      expect(days.apply((day) => day.sum()).identical(days.sum())).toBe(true);
    }
  });

  test("the times may be any coordinate along one dimension", () => {
    const y = line([1, 3], { coords: { when: times("2000-01-01", "2000-01-03") } }).resample({
      when: "1D",
    });
    expect([y.mean().dims, y.ffill().dims, y.ffill().values]).toEqual([
      ["when"],
      ["when"],
      [1, 1, 3],
    ]);
    expect(failure(() => keyed.resample({ t: "1D" })).message).toContain("coarsen");
  });

  test("a tree's nodes get the labels that they inherit", () => {
    const tree = dataTree({
      "/": dataset({}, { coords: { time: dateRange("2000-01-30", { periods: 4 }) } }),
      "a/v": dataArray([1, 2, 3, 4], { dims: "time" }),
    }) as any;
    const months = tree.resample({ time: "MS" });
    expect(months.sum().get("a/v").values).toEqual([3, 7]);
    expect(months.subtract(months.mean()).get("a/v").values).toEqual([-0.5, 0.5, -0.5, 0.5]);
    expect(
      tree
        .coarsen({ time: 2 })
        .apply((block) => block.sum("time"))
        .identical(tree.coarsen({ time: 2 }).sum()),
    ).toBe(true);
  });
});

describe("windows", () => {
  const x = line([1, 2, 4, 8, 16]);

  test("a centred window of even length leans to the past", () => {
    expect(x.rolling({ t: 3 }, { center: true, minPeriods: 1 }).sum().values).toEqual([
      3, 7, 14, 28, 24,
    ]);
    expect(x.rolling({ t: 4 }, { center: true }).sum().values).toEqual([NaN, NaN, 15, 30, NaN]);
  });

  test("a sample leaves no trace once it has left the window", () => {
    expect(line([1e16, 1, 1, 0, 0]).rolling({ t: 2 }).sum().values).toEqual([NaN, 1e16, 2, 1, 0]);
    expect(line([Infinity, 1, 1, 3]).rolling({ t: 2 }).mean().values).toEqual([
      NaN,
      Infinity,
      1,
      2,
    ]);
    expect(line([1e16, 0.1, 0.1, 0.1]).rolling({ t: 2 }).std().values.slice(2)).toEqual([0, 0]);
    expect(
      line([1e15, 1e15 + 1, 1e15 + 3])
        .rolling({ t: 2 })
        .var().values,
    ).toEqual([NaN, 0.25, 1]);
  });

  test("every dtype rolls, into one that can be missing", () => {
    expect(line([true, false, false]).rolling({ t: 2 }).any().values).toEqual([NaN, 1, 0]);
    expect(line([3n, 1n, 2n]).rolling({ t: 2 }).max().values).toEqual([NaN, 3, 2]);
    expect(line(["b", "a", null]).rolling({ t: 2 }).max().values).toEqual([null, "b", null]);
    expect(times("2000-01-01", "2000-01-03").rolling({ t: 2 }).mean().values).toEqual([
      null,
      new Date("2000-01-02"),
    ]);
    expect(
      line([
        { re: 1, im: 2 },
        { re: 3, im: 4 },
      ])
        .rolling({ t: 2 })
        .sum().values[1],
    ).toEqual({ re: 4, im: 6 });
  });

  test("without skipna, a missing sample spoils its windows", () => {
    const rolling = line([1, NaN, 3, 5]).rolling({ t: 2 }, { minPeriods: 1 });
    for (const name of ["mean", "median"])
      expect(rolling[name]({ skipna: false }).values).toEqual([1, NaN, NaN, 4]);
  });

  test("functions and quantiles get each window", () => {
    const rolling = x.rolling({ t: 2 });
    expect(rolling.reduce(([a, b]) => b - a).values).toEqual([NaN, 1, 2, 4, 8]);
    expect(rolling.apply((window) => window.sum()).identical(rolling.sum())).toBe(true);
    expect(rolling.quantile([0, 1]).isel({ t: -1 }).values).toEqual([8, 16]);
    expect(failure(() => rolling.apply((window) => window)).message).toContain("must reduce");
  });

  test("a short block keeps its dtype and its samples", () => {
    const blocks = keyed.astype("int8").coarsen({ t: 3 }, { boundary: "pad" });
    const greatest = blocks.max({ skipna: false });
    expect([
      greatest.dtype,
      greatest.values,
      greatest.get("t").values,
      greatest.get("k").values,
    ]).toEqual(["int8", [3, 4], [10, 30], ["b", "a"]]);
    expect(blocks.apply((block) => block.max()).identical(greatest)).toBe(true);
    expect(x.coarsen({ t: 9 }, { boundary: "trim" }).mean().shape).toEqual([0]);
    expect(x.coarsen({ t: 9 }, { boundary: "pad" }).sum().values).toEqual([31]);
  });

  test("an empty dimension stays empty, and text in a Dataset stays beside a rolling result", () => {
    expect(line([]).rolling({ t: 3 }).mean().shape).toEqual([0]);
    expect(line([]).coarsen({ t: 3 }).mean().shape).toEqual([0]);
    expect(keyed.toDataset().resetCoords().rolling({ t: 2 }).mean().get("k").values).toEqual([
      "b",
      "a",
      "b",
      "a",
    ]);
  });

  test("bad windows are refused", () => {
    for (const window of [{}, { t: 0 }, { t: 1.5 }, { t: "2D" }, 3])
      expect(failure(() => x.rolling(window)).code).toBe("INVALID_ARGUMENT");
    expect(failure(() => x.rolling({ t: 2 }, { minPeriods: 3 })).message).toContain("only 2");
    expect(failure(() => x.rolling({ t: 2 }).mean("t")).message).toContain("Leave it out");
    expect(failure(() => x.coarsen({ t: 2 })).message).toMatch(/length 5.*"trim"/);
  });
});

describe("aggregate", () => {
  /** Reads the products of its inputs as the digits of a number, so that any slip in order shows. */
  const digits = defineReduction({
    name: "test.groupDigits",
    ordered: true,
    start: () => [0, 1],
    add(state, [x, w]) {
      for (let k = 0; k < x.count; k++) {
        x.read(k).forEach((v, i) =>
          state.set([10 * state[2 * k] + v * w.read(k)[i], 10 * state[2 * k + 1]], 2 * k),
        );
      }
    },
    merge(state, later) {
      for (let at = 0; at < state.length; at += 2)
        state.set([state[at] * later[at + 1] + later[at], state[at + 1] * later[at + 1]], at);
    },
    finish(state, output) {
      for (let k = 0; k < output.count; k++) output.set(k, 0, state[2 * k]);
    },
  });
  const w = line([1, 1, 2, 2], { coords: { t: [30, 20, 10, 0] } });

  test("further inputs are aligned, and divided with the object in order", () => {
    const run = (grouping, other = w, options = {}) =>
      grouping.aggregate(digits, { with: [other], ...options }).values;
    expect(run(keyed.groupby("k"))).toEqual([44, 23]);
    expect(run(keyed.coarsen({ t: 2 }))).toEqual([24, 34]);
    expect(run(keyed.rolling({ t: 3 }, { minPeriods: 2 }))).toEqual([NaN, 24, 243, 434]);
    expect(run(keyed.groupby("k"), w.isel({ t: [0, 2] }), { join: "inner" })).toEqual([44]);
    expect(run(keyed.rolling({ t: 4 }), dataArray([1, 2], { dims: "run" }))[3]).toEqual([
      1234, 2468,
    ]);
  });

  test("a plain function is refused", () => {
    expect(failure(() => keyed.groupby("k").aggregate(Math.max)).message).toContain(
      "defineReduction",
    );
  });
});

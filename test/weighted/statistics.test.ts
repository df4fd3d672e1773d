import * as dimwise from "dimwise";
import { dataArray, dataset, dataTree, weighted, weightedMean } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const along = (values, options = {}) => dataArray(values, { dims: "x", ...options });
const of = (values, weights) => along(values).weighted(along(weights));
const close = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

describe("moments", () => {
  test("take booleans as weights and as samples", () => {
    expect(of([2, 4, 9], [true, true, false]).mean().item()).toBe(3);
    const flags = of([true, true, false], [true, true, true]);
    expect([flags.sum().item(), flags.mean().item()]).toEqual([2, 2 / 3]);
  });

  test("never wrap small integers", () => {
    const x = of(Int8Array.of(90, 110), Int8Array.of(2, 3));
    expect([x.sum().item(), x.mean().item()]).toEqual([510, 102]);
  });

  test("leave out the weight of a missing sample", () => {
    const x = of([NaN, 2, 6], [4, 1, 3]);
    expect([x.mean().item(), x.var().item(), x.sumOfWeights().item()]).toEqual([5, 3, 4]);
  });

  test.each([
    ["no weight", [3, 5], [0, 0]],
    ["no samples", [], []],
    ["only missing samples", [NaN, NaN], [1, 2]],
  ])("with %s have the sum 0 and nothing else", (_, values, weights) => {
    const x = of(values, weights);
    expect([x.sum().item(), x.sumOfSquares().item()]).toEqual([0, 0]);
    const undefinedOnes = [x.mean(), x.var(), x.sumOfWeights(), x.median(), x.cov(along(values))];
    expect(undefinedOnes.map((each) => each.item())).toEqual([NaN, NaN, NaN, NaN, NaN]);
    expect(x.polyfit("x", 0).values).toEqual([NaN]);
  });

  test.each([Infinity, NaN])("drop a sample of no weight, even %d", (odd) => {
    const x = of([odd, 4, 6], [0, 2, 2]);
    for (const skipna of [true, false]) {
      const results = [x.mean, x.std, x.median].map((f: any) => f.call(x, "x", { skipna }).item());
      expect(results).toEqual([5, 1, 5]);
      expect(x.polyfit("x", 1, { skipna }).values).toEqual(close([2, 2]));
      expect(x.cov(along([1, 1, 3]), "x", { skipna }).item()).toBe(1);
    }
  });

  test("are infinite or undefined with an infinite sample", () => {
    // The median is the mean over the cumulative weights from 1.6 to 3.4.
    const x = of([Infinity, 4, 5], [1, 2, 2]);
    const results = [x.sum(), x.mean(), x.var(), x.median(), x.quantile(1)];
    expect(results.map((each) => each.item())).toEqual([
      Infinity,
      Infinity,
      NaN,
      expect.closeTo((4 * 0.4 + 5 * 1.4) / 1.8, 12),
      Infinity,
    ]);
  });

  test("are NaN with a missing sample and skipna off", () => {
    const x = of([NaN, 2, 6], [4, 1, 3]);
    const options = { skipna: false };
    for (const name of ["sum", "mean", "var", "sumOfSquares", "median"]) {
      expect(x[name]("x", options).item(), name).toBeNaN();
    }
    expect(x.corr(along([1, 2, 3]), "x", options).item()).toBeNaN();
    expect(x.polyfit("x", 1, options).values).toEqual([NaN, NaN]);
  });

  test("keep a small spread beside a large offset", () => {
    const values = Array.from({ length: 20_000 }, (_, i) => 1e12 + (i % 2));
    const x = of(
      values,
      values.map((_, i) => (i % 2 ? 0.3 : 0.1)),
    );
    expect(x.var().item()).toBeCloseTo(3 / 16, 9);
    expect(of([0.1, 0.1, 0.1], [0.3, 0.7, 1.1]).std().item()).toBe(0);
  });

  test("match float32 labels with their float64 decimals", () => {
    const x = along([10, 20, 60], { coords: { x: [0.1, 0.2, 0.5] } });
    const w = along([1, 1, 1], { coords: { x: Float32Array.of(0.1, 0.2, 0.5) } });
    expect(x.weighted(w).mean().item()).toBe(30);
  });

  test("are float32 only if samples and weights both fit it", () => {
    const dtypeOf = (x, w) => of(x.of(1, 2), w.of(1, 2)).mean().dtype;
    expect(dtypeOf(Float32Array, Float32Array)).toBe("float32");
    expect(dtypeOf(Float32Array, Float64Array)).toBe("float64");
    expect(dtypeOf(Int16Array, Float32Array)).toBe("float64");
  });

  test("never keep units that have become false", () => {
    const y = dataArray([0], { dims: "y", attrs: { units: "m" } });
    const attrs = { units: "K", source: "model" };
    const x = dataArray([[1, 2]], { dims: ["y", "x"], coords: { y }, attrs });
    const [plain, byArea] = [{}, { units: "m2" }].map((own) =>
      x.weighted(along([1, 2], { attrs: own })),
    );
    for (const result of [plain.sum("x"), byArea.mean("x"), byArea.std("x"), byArea.median("x")]) {
      expect(result.attrs).toEqual(attrs);
    }
    for (const result of [
      plain.var("x"),
      plain.sumOfWeights("x"),
      plain.sumOfSquares("x"),
      byArea.sum("x"),
      plain.corr(x, "x"),
    ]) {
      expect(result.attrs).toEqual({ source: "model" });
      expect(result.coords.y.attrs).toEqual({ units: "m" });
    }
    expect(byArea.sumOfWeights("x").attrs.units).toBe("m2");
  });
});

describe("quantile", () => {
  const shares = [0, 0.25, 0.5, 0.75, 1];

  test("follows xarray, or NumPy if asked", () => {
    const x = of([1, 2, 4], [2, 1, 1]);
    expect(x.quantile(shares).values).toEqual(close([1, 13 / 12, 1.5, 29 / 12, 10 / 3]));
    expect(x.quantile(shares, "x", { method: "inverted_cdf" }).values).toEqual([1, 1, 1, 2, 4]);
  });

  test("squeezes nothing", () => {
    const x = dataArray([[1, 3]], { dims: ["y", "x"] }).weighted(along([1, 1]));
    expect(x.quantile([0.5], "x").sizes).toEqual({ quantile: 1, y: 1 });
    expect(x.quantile(0.5, "x").dims).toEqual(["y"]);
    expect(x.quantile(0.5, "x").coords.quantile.item()).toBe(0.5);
  });

  test.each([1e-200, 1e200])("does not depend on the scale of the weights, such as %d", (scale) => {
    expect(
      of([1, 2, 4], [2 * scale, scale, scale])
        .median()
        .item(),
    ).toBeCloseTo(1.5, 12);
  });

  test("takes the lower sample at a tie that rounding would break", () => {
    const values = Array.from({ length: 1000 }, (_, i) => i);
    const x = of(
      values,
      values.map(() => 0.1),
    );
    expect(x.quantile([0.3, 0.5, 0.7], "x", { method: "inverted_cdf" }).values).toEqual([
      299, 499, 699,
    ]);
  });
});

describe("polyfit", () => {
  test("does not square the weights", () => {
    expect(of([0, 0, 3], [1, 1, 2]).polyfit("x", 0).values).toEqual([1.5]);
  });

  test("counts time in the unit asked for", () => {
    const time = dimwise.dateRange("1970-01-11", { periods: 4 });
    const y = dataArray([25, 27, 29, 31], { dims: "time", coords: { time } });
    const fit = y.weighted(y).polyfit("time", 1, { datetimeUnit: "day" });
    expect(fit.values).toEqual(close([2, 5], 10));
    expect(fit.coords.degree.values).toEqual([1, 0]);
  });

  test("is NaN where too few distinct samples fix the curve", () => {
    const y = along([1, 2, 3, 5, 7], { coords: { x: [0.1, 0.1, 0.7, 0.7, 0.7] } });
    expect(y.weighted(along([1, 2, 3, 4, 5])).polyfit("x", 2).values).toEqual([NaN, NaN, NaN]);
  });
});

describe("histogram", () => {
  test("closes the last bin on both sides and ignores what lies outside", () => {
    const counts = of([-1, 0, 1, 2, 3, NaN], [9, 1, 2, 4, 9, 9]).histogram([0, 1, 2]);
    expect([counts.values, counts.coords.bin.values]).toEqual([
      [1, 6],
      [0.5, 1.5],
    ]);
  });
});

describe("containers", () => {
  const w = along([1, 3]);
  const ds = dataset({ a: ["x", [1, 3]], b: 5, s: "text" });

  test("pass through variables that lack the dimension", () => {
    const expected = dataset({ a: 10, b: 5, s: "text" });
    expect(ds.weighted(w).sum("x").identical(expected)).toBe(true);
    expect(ds.weighted(w).sum().identical(expected)).toBe(true);
  });

  test.each([
    ["sum", "weightedSum", ["x"]],
    ["mean", "weightedMean", ["x"]],
    ["var", "weightedVariance", ["x", { ddof: 1 }]],
    ["std", "weightedStd", []],
    ["sumOfWeights", "weightedSumOfWeights", ["x"]],
    ["sumOfSquares", "weightedSumOfSquares", ["x"]],
    ["quantile", "weightedQuantile", [[0.2, 0.4], "x"]],
    ["median", "weightedMedian", ["x", { method: "inverted_cdf" }]],
    ["cov", "weightedCov", [w, "x"]],
    ["corr", "weightedCorr", [w, "x"]],
    ["polyfit", "weightedPolyfit", ["x", 1]],
    ["histogram", "weightedHistogram", [3, "x"]],
  ])("give one %s by accessor, pipe, apply and tree", (method, name, args) => {
    const run = (x) => x.weighted(w)[method](...args);
    const expected = run(ds);
    expect(expected.get("a").equals(run(ds.get("a")))).toBe(true);
    expect(expected.get("b").item()).toBe(5);
    expect(expected.identical(ds.pipe(dimwise[name], w, ...args))).toBe(true);
    expect(expected.identical(ds.apply(dimwise[name], w, ...args))).toBe(true);
    const tree = run(dataTree({ "/one": ds }));
    expect(expected.identical(tree.get("one").toDataset())).toBe(true);
  });

  test("of a tree find a name in each node", () => {
    const tree = dataTree({
      "/": dataset({}, { coords: { x: [10, 20] } }),
      "/a": dataset({ v: ["x", [1, 3]] }, { coords: { area: ["x", [1, 3]] } }),
      "/b": dataset({ v: ["x", [1, 3]] }, { coords: { area: ["x", [3, 1]] } }),
    });
    const means: any = tree.weighted("area").mean("x");
    expect([means.get("a/v").item(), means.get("b/v").item(), means.sizes]).toEqual([2.5, 1.5, {}]);
  });

  test("of a tree leave alone a node without the dimension or the weights", () => {
    const other = dataset({ u: ["y", [5, 7]] });
    const tree = dataTree({ "/a": ds.assign({ w }), "/b": other });
    const sums: any = tree.weighted("w").sum("x");
    expect(sums.get("a/a").item()).toBe(10);
    expect(sums.get("b").toDataset().identical(other)).toBe(true);
    expect(failure(() => tree.weighted("w").sum("y")).message).toMatch(/"w".*node "\/b"/);
    expect(failure(() => tree.weighted("w").sum("z")).code).toBe("UNKNOWN_DIMENSION");
  });

  test("match labels as the options say, also standalone", () => {
    const x = along([1, 2, 6], { coords: { x: [0, 1, 2] } });
    const near = along([1, 3], { coords: { x: [1.01, 2.01] } });
    expect(weightedMean(x, near, "x", { join: "inner", tolerance: 0.1 }).item()).toBe(5);
  });
});

describe("bad input", () => {
  const x: any = along([3, 5], { coords: { x: [0, 1] } });
  const w = along([1, 2]);

  test.each([
    ["no weights", () => x.weighted(), "INVALID_ARGUMENT", /got undefined/],
    ["a forgotten call", () => x.weighted.sum("x"), "INVALID_ARGUMENT", /x\.weighted\(w\)\.sum/],
    [
      "a forgotten call before groups",
      () => x.weighted.groupby("x"),
      "INVALID_ARGUMENT",
      /no weights/,
    ],
    ["a bare list", () => x.weighted([1, 2]), "INVALID_ARGUMENT", /dataArray\(list/],
    ["a Dataset", () => x.weighted(dataset({ w })), "INVALID_ARGUMENT", /a Dataset/],
    ["bare data", () => weighted([1, 2] as any, w), "INVALID_ARGUMENT", /dataArray\(data/],
    [
      "an unknown name",
      () => dataset({ x2: x, area: w }).weighted("aera"),
      "UNKNOWN_NAME",
      /"area"/,
    ],
    ["text", () => x.weighted(along(["a", "b"])), "WRONG_DTYPE", /string/],
    [
      "NaN",
      () => x.weighted(along([1, NaN], { coords: { x: [0, 1] } })),
      "INVALID_DATA",
      /NaN.*x = 1.*fillna/,
    ],
    ["Infinity", () => x.weighted(along([Infinity, 1])), "INVALID_DATA", /finite/],
    ["one NaN", () => x.weighted(dataArray(NaN)), "INVALID_DATA", /NaN/],
    ["another length", () => x.weighted(along([1, 2, 3])), "SHAPE_MISMATCH", /2 and 3/],
    [
      "other labels",
      () => x.weighted(along([1, 2], { coords: { x: [0, 2] } })),
      "MISALIGNED",
      /^weighted.*join/,
    ],
    [
      "another dimension",
      () => x.rename({ x: "lat" }).weighted(w.rename({ x: "latitude" })),
      "MISALIGNED",
      /"latitude".*"lat"/,
    ],
    [
      "a name along another dimension",
      () => dataset({ v: x, w: ["y", [1]] }).weighted("w"),
      "MISALIGNED",
      /"y".*"x"/,
    ],
    [
      "an option where there are none",
      () => dimwise.weightedSumOfWeights(x, w, "x", { skipna: true } as any),
      "INVALID_OPTION",
      /"skipna"/,
    ],
    ["an unknown dimension", () => x.weighted(w).mean("y"), "UNKNOWN_DIMENSION", /"y"/],
    ["an unknown option", () => x.weighted(w).var("x", { dof: 1 }), "INVALID_OPTION", /"ddof"/],
    ["a share above 1", () => x.weighted(w).quantile(50), "INVALID_ARGUMENT", /0 to 1/],
    ["falling edges", () => x.weighted(w).histogram([2, 1]), "INVALID_ARGUMENT", /rise/],
    ["a dimension for a variable", () => x.weighted(w).cov("x"), "INVALID_ARGUMENT", /second/],
    ["a negative degree", () => x.weighted(w).polyfit("x", -1), "INVALID_ARGUMENT", /degree/],
  ])("refuses %s", (_, call, code, pattern) => {
    expect(failure(call)).toMatchObject({ code, message: expect.stringMatching(pattern) });
  });

  test.each([
    ["var"],
    ["std"],
    ["median"],
    ["quantile", 0.5],
    ["cov", x],
    ["corr", x],
    ["polyfit", "x", 0],
  ])("refuses negative weights for %s", (name, ...args) => {
    const signed = of([3, 5], [2, -1]);
    expect(signed.mean().item()).toBe(1);
    expect(failure(() => signed[name](...args)).message).toMatch(/is -1.*0 or more/);
  });
});

import { dataArray, dataset, dataTree, dateRange, daysInMonth, setOptions, slice } from "dimwise";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { expectAgreement } from "../conformance/compare.js";

const check = (...args: [any, any]) => fc.assert(fc.property(...args), { seed: 7, numRuns: 40 });

/** Samples with ties, gaps and several scales, each with a whole number as its weight. */
const samples = fc.array(
  fc.tuple(
    fc.oneof(
      fc.integer({ min: -3, max: 3 }),
      fc.integer().map((n) => n / 1e7),
      fc.integer(),
      fc.constant(NaN),
    ),
    fc.integer({ min: 0, max: 4 }),
  ),
  { minLength: 1, maxLength: 400, size: "max" },
);
const along = (values) => dataArray(Float64Array.from(values), { dims: "x" });
const split = (pairs) => [0, 1].map((k) => along(pairs.map((pair) => pair[k])));

function noise(shape, dims, seed = 1) {
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const values = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, next);
  return dataArray(values, { dims, shape });
}

describe("weighted statistics", () => {
  test("are the plain ones with equal weights", () => {
    check(samples, (pairs) => {
      const [x] = split([[1], ...pairs]);
      const equal = x.weighted(along(Array.from(x.data, () => 0.3)));
      for (const name of ["mean", "var", "std", "median"])
        expectAgreement(equal[name](), x[name]());
      const shares = [0, 0.1, 0.5, 0.77, 1];
      expectAgreement(equal.quantile(shares), x.quantile(shares));
    });
  });

  test("are those of repeated samples with whole weights", () => {
    check(samples, (pairs) => {
      const [x, w] = split([[1, 2], ...pairs]);
      const repeats = [[1, 2], ...pairs].flatMap(([value, count]) => Array(count).fill(value));
      const repeated = along(repeats);
      for (const name of ["sum", "mean", "var"])
        expectAgreement(x.weighted(w)[name](), repeated[name]());
      expectAgreement(x.weighted(w).var("x", { ddof: 1 }), repeated.var("x", { ddof: 1 }));
      const sorted = Float64Array.from(repeats.filter((value) => !Number.isNaN(value))).sort();
      for (const q of [0, 0.125, 0.5, 1]) {
        const found = x.weighted(w).quantile(q, "x", { method: "inverted_cdf" }).item();
        expect(found).toBe(sorted[Math.max(0, Math.ceil(q * sorted.length) - 1)]);
      }
    });
  });

  test.each(["float64", "float32"] as const)(
    "of %s agree in every layout, and with the plain twin",
    (dtype) => {
      const all = noise([70, 3, 41], ["a", "b", "c"]);
      const x = all.where(all.gt(0.2)).astype(dtype);
      const reversed = { a: slice(undefined, undefined, -1) };
      const earlier = setOptions({});
      onTestFinished(() => void setOptions(earlier));
      for (const w of [noise([70], ["a"], 2), noise([41, 70], ["c", "a"], 3)]) {
        for (const dim of [["a"], ["c"], ["a", "c"], ["b", "c"]]) {
          const masked = w.where(x.notnull());
          const mean = x.multiply(w).sum(dim).divide(masked.sum(dim));
          const variance = x.subtract(mean).pow(2).multiply(w).sum(dim).divide(masked.sum(dim));
          for (const simd of [true, false]) {
            setOptions({ simd });
            const flipped = x.transpose().copy().weighted(w);
            for (const each of [x.weighted(w), flipped]) {
              expectAgreement(each.mean(dim), mean, { any_order: true });
              expectAgreement(each.var(dim), variance, { any_order: true });
            }
            expectAgreement(
              x.isel(reversed).weighted(w.isel(reversed)).mean(),
              x.weighted(w).mean(),
            );
          }
        }
      }
    },
  );
});

describe("groups", () => {
  const time = dateRange("2000-01-01", { periods: 24, freq: "MS" });
  const month = time.get("time.month").astype("float64");
  // The sums of each month's number times its days, in a leap year and in a common one.
  const annual = [2384 / 366, 2382 / 365].map((mean) => expect.closeTo(mean, 12));

  test("give an annual mean of monthly data in one line", () => {
    expect(month.weighted(daysInMonth(month)).groupby("time.year").mean().values).toEqual(annual);
    expect(month.weighted("time.daysInMonth").resample({ time: "YS" }).mean().values).toEqual(
      annual,
    );
    expect(month.weighted("time.daysInMonth").coarsen({ time: 12 }).mean().values).toEqual(annual);
  });

  test("take their options first", () => {
    const std = month.weighted(dataArray(1)).rolling({ time: 3 }).std({ ddof: 1 });
    expect(std.isel({ time: slice(0, 4) }).values).toEqual([NaN, NaN, 1, 1]);
  });

  test("form in each node of a tree that has the key", () => {
    const other = dataset({ u: ["y", [5, 7]] });
    const tree = dataTree({
      "/a": dataset({}, { coords: { time } }),
      "/a/b": dataset({ month }),
      "/c": other,
    });
    const days = tree.weighted("time.daysInMonth");
    for (const groups of [
      days.groupby("time.year"),
      days.resample({ time: "YS" }),
      days.coarsen({ time: 12 }),
    ]) {
      const means: any = (groups as any).mean();
      expect(means.get("a/b/month").values).toEqual(annual);
      expect(means.get("c").toDataset().identical(other)).toBe(true);
    }
  });
});

describe("chunked data", () => {
  const time = dateRange("2000-01-01", { periods: 14, freq: "MS" });
  const all = noise([14, 5], ["time", "x"]).assignCoords({ time });
  const x = all.where(all.gt(0.15));
  const [y, w] = [noise([14, 5], ["time", "x"], 5), noise([14], ["time"], 9)];
  const statistics = [
    ...["sum", "mean", "var", "sumOfWeights", "sumOfSquares", "median"].map((name) => [
      name,
      "time",
    ]),
    ["std", ["time", "x"]],
    ["quantile", [0.2, 0.9], "time"],
    ["cov", y, "time"],
    ["corr", y, "time"],
    ["polyfit", "time", 1],
    ["histogram", [0, 0.5, 1], "time"],
  ];

  test.each(statistics)("give the eager %s", async (name: any, ...args) => {
    const years = (each) => each.groupby("time.year");
    for (const chunks of [{ time: 1 }, { time: 5, x: 2 }]) {
      for (const weights of [w, w.chunk({ time: 3 })]) {
        for (const divide of [(each) => each, years]) {
          const lazy = divide(x.chunk(chunks).weighted(weights))[name](...args);
          expect(lazy.chunks).toBeDefined();
          expectAgreement(await lazy.compute(), divide(x.weighted(w))[name](...args));
        }
      }
    }
  });

  test.each([
    ["resample", { time: "QS" }],
    ["coarsen", { time: 2 }],
    ["rolling", { time: 4 }, { minPeriods: 2 }],
  ])("give the eager statistics of a %s", async (verb, ...args) => {
    for (const name of ["mean", "std", "median"]) {
      const divide = (data) => data.weighted(w)[verb](...args);
      const run = (data) => divide(data)[name]();
      expectAgreement(await run(x.chunk({ time: 3 })).compute(), run(x));
    }
  });

  test("have their weights checked when those are computed", async () => {
    const mean = y.weighted(x.chunk({ time: 4 })).mean();
    await expect(mean.compute()).rejects.toThrow(/a weight is NaN.*fillna/);
  });
});

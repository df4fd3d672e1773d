import { dataset, dataTree, dateRange } from "dimwise";
import fc from "fast-check";
import { expect, test } from "vitest";
import { noise, range } from "./oracle.js";

const NAMES = ["sum", "prod", "mean", "var", "std", "min", "max", "median", "count", "all", "any"];

/** Each takes an object, the name of a reduction, and a small number. */
const VERBS: Record<string, (x: any, name: string, n: number) => any> = {
  plain: (x, name) => x[name]("t"),
  "two dimensions": (x, name) => x[name](["t", "y"]),
  quantile: (x) => x.quantile([0.2, 0.9], "t"),
  idxmax: (x) => x.idxmax("t"),
  argmin: (x) => x.fillna(0).argmin("t"),
  cumsum: (x) => x.cumsum("t"),
  cumprod: (x) => x.cumprod("t"),
  groupby: (x, name) => x.groupby("t.month")[name](),
  "groupby with a further dimension": (x, name) => x.groupby("t.dayofweek")[name](["t", "y"]),
  "two keys": (x, name) => x.groupby(["t.month", "y"])[name](),
  anomaly: (x) => x.groupby("t.month").subtract(x.groupby("t.month").mean()),
  apply: (x) => x.groupby("t.dayofweek").apply((group) => group.cumsum("t")),
  resample: (x, name, n) => x.resample({ t: `${4 * n}D` })[name](),
  last: (x) => x.resample({ t: "MS" }).last(),
  ffill: (x) => x.resample({ t: "4D" }).ffill(),
  rolling: (x, name, n) => x.rolling({ t: n }, { center: n % 2 === 0, minPeriods: 1 })[name](),
  "rolling in two dimensions": (x, name, n) => x.rolling({ y: 2, t: n }, { minPeriods: 2 })[name](),
  coarsen: (x, name, n) => x.coarsen({ t: n, y: 2 }, { boundary: "pad" })[name](),
};

const size = (max) => fc.integer({ min: 1, max });
const draws = fc.record({
  sizes: fc.record({ t: size(14), y: size(3), x: size(3) }),
  chunks: fc.record({ t: size(6), y: size(3), x: size(3) }),
  order: fc.shuffledSubarray(["t", "y", "x"], { minLength: 3 }),
  dtype: fc.constantFrom("float64", "float32", "int16"),
  name: fc.constantFrom(...NAMES),
  n: size(7),
  seed: fc.nat(),
});

function sample(sizes, seed, dtype) {
  const t = dateRange("2000-01-20", { periods: sizes.t, freq: "9D", dim: "t" });
  return noise(sizes, seed, dtype).assignCoords({ t, y: range(sizes.y) });
}

function expectSame(actual, expected) {
  const rtol = expected.dtype === "float32" ? 2 ** -22 : 1e-12;
  expect(actual.dtype).toBe(expected.dtype);
  expect(actual.transpose(expected.dims).allClose(expected, { rtol, atol: 0 })).toBe(true);
}

test.each(Object.entries(VERBS))(
  "%s is the same in any order, container and chunks",
  async (_, verb) => {
    const property = fc.asyncProperty(
      draws,
      async ({ sizes, chunks, order, dtype, name, n, seed }) => {
        const run = (x) => verb(x, name, n);
        const a = sample(sizes, seed, dtype);
        const b = sample({ y: sizes.y, t: sizes.t }, seed + 1, "float64");
        const [ofA, ofB] = [run(a), run(b)];
        expectSame(run(a.transpose(order).copy()), ofA);
        const ds = run(dataset({ a, b }));
        expectSame(ds.get("a"), ofA);
        expectSame(ds.get("b"), ofB);
        const tree = run(dataTree({ "p/a": a, "q/b": b }));
        expectSame(tree.get("p/a"), ofA);
        expectSame(tree.get("q/b"), ofB);
        expectSame(await run(a.chunk({ ...chunks })).compute(), ofA);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 8 });
  },
);

import { concat, dataArray, setOptions, slice } from "dimwise";
import { expect, onTestFinished, test } from "vitest";
import { SparseArray } from "../../examples/sparse/index.js";
import { failure } from "../failure.js";

const isSparse = (x) => x.variable.array instanceof SparseArray;
const dense = dataArray(
  [
    [0, 2, 0, -1],
    [0, 0, 0, 0],
    [5, NaN, 0, 3],
  ],
  { dims: ["y", "x"], coords: { x: [10, 20, 30, 40] } },
);
const sparse = dense.copy({ data: SparseArray.fromDense(dense.variable.dense) });
const w = dataArray([2, 0, 3], { dims: "y" });

test.each([
  (x) => x.isel({ y: [2, 0, 2], x: slice(null, null, -2) }),
  (x) => x.sel({ x: 40 }),
  (x) => x.transpose().multiply(w).divide(4),
  (x) => x.sum("y"),
  (x) => x.sum("x", { skipna: false }),
  (x) => x.weighted(w).sum("y"),
  (x) => x.weighted(w).sum(),
  (x) => concat([dense, x, dense], "x"),
  (x) => concat([x, x], "run").sum("run"),
])("%s stays sparse, and gives the dense result", (verb) => {
  expect(isSparse(verb(sparse))).toBe(true);
  expect(verb(sparse).identical(verb(dense))).toBe(true);
});

test.each([(x) => x.add(1), (x) => x.mean("y"), (x) => x.multiply(x), (x) => x.cumsum("x")])(
  "%s falls back to dense",
  (verb) => {
    expect(verb(sparse).identical(verb(dense))).toBe(true);
  },
);

test("100,000 x 100,000 with a million entries never goes dense", () => {
  const n = 1e5;
  const earlier = setOptions({ denseLimit: 8 * n });
  onTestFinished(() => void setOptions(earlier));
  const bands = SparseArray.build([n, n], (add) => {
    for (let row = 0; row < n; row++)
      for (let k = 0; k < 10; k++) add(row * n + ((row + k) % n), 1);
  });
  const x = dataArray(bands, { dims: ["row", "column"] });
  const ones = dataArray(new Float64Array(n).fill(1), { dims: ["row", "column"], shape: [1, n] });
  const joined = concat([x.isel({ row: slice(0, null, 2) }).multiply(3), ones], "row");
  expect(joined.sum().item()).toBe(3 * 5 * n + n);
  const weights = dataArray(
    new Float64Array(n).map((_, i) => i),
    { dims: "column" },
  );
  expect(
    x
      .weighted(weights)
      .sum("column")
      .isel({ row: [0, 7] }).values,
  ).toEqual([45, 115]);
  expect(String(x)).toContain("<sparse, 1000000 entries>");
  expect(failure(() => x.add(1)).message).toMatch(
    /sparse array of shape \[100000, 100000\].*denseLimit/,
  );
});

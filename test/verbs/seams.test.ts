// Behaviour that several verbs must share, or that shows only where two of them meet.
import { arraySchema, dataArray, dataset, datasetSchema, dataTree, treeSchema } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const list = (data, units?) => dataArray(data, { dims: "x", attrs: { units, source: "a" } });
const ds = dataset({ u: ["x", [1, 2]] }, { coords: { x: [10, 20] } });
const grid = dataArray(
  [
    [1, 2, 3],
    [4, 5, 6],
  ],
  { dims: ["y", "x"], coords: { y: [7, 8], x: [10, 20, 30] } },
);

describe("a function among the inputs", () => {
  test("of assign gets the variables before it", () => {
    const result = ds.assign({
      k: 3,
      v: (d: any) => d.get("u").multiply(d.get("k")),
      w: (d: any) => d.get("v").add(1),
    });
    expect([...result]).toEqual(["u", "k", "v", "w"]);
    expect(result.get("w").values).toEqual([4, 7]);
  });

  test("of assignCoords gets an array, a Dataset or a tree", () => {
    for (const x of [ds.get("u"), ds, dataTree(ds)] as any[]) {
      expect(x.assignCoords({ x: (d) => d.coords.x.mod(15) }).coords.x.values).toEqual([10, 5]);
    }
  });
});

test("a tolerance for a dimension that is not there is refused wherever variables are added", () => {
  const options = { tolerance: { q: 1 } };
  for (const call of [
    () => ds.assign({ v: ds.get("u") }, options),
    () => ds.assignCoords({ v: ds.get("u") }, options),
    () => ds.update(ds, options),
    () => dataset({ v: ds.get("u") }, options),
  ]) {
    expect(failure(call).code).toBe("UNKNOWN_DIMENSION");
  }
});

describe("units", () => {
  const x = list([1, NaN], "K");
  const mixers = {
    where: (y) => x.where(x.gt(0), y),
    fillna: (y) => x.fillna(y),
    clip: (y) => x.clip(y),
    assignIsel: (y) => x.assignIsel({ x: [0, 1] }, y),
    combineFirst: (y) => x.combineFirst(y),
  };

  test.each(Object.entries(mixers))("go when %s mixes in values in others", (_, mix) => {
    expect(mix(list([5, 6], "m")).attrs).toEqual({ source: "a" });
    expect(mix(list([5, 6], "K")).attrs).toEqual({ units: "K", source: "a" });
    expect(mix(list([5, 6])).attrs).toEqual({ units: "K", source: "a" });
  });

  test("go after an unknown function, and from booleans", () => {
    expect(x.mapValues((v) => v * v).attrs).toEqual({ source: "a" });
    expect(list([0, 2], "K").astype("bool").attrs).toEqual({ source: "a" });
  });
});

test("a level that comes to label a dimension is no longer a level", () => {
  const cells: any = grid.stack({ cell: ["y", "x"] });
  expect(cells.groupby("x").sum().identical(grid.sum("y"))).toBe(true);
  expect(cells.swapDims({ cell: "x" }).coords.x.attrs).toEqual({});
  expect(cells.isel({ cell: 0 }).expandDims("x").coords.x.attrs).toEqual({});
});

test("transpose takes its dimensions one by one too", () => {
  expect(grid.transpose("x", "y").dims).toEqual(["x", "y"]);
  expect(grid.transpose("...", "y").dims).toEqual(["x", "y"]);
  expect(failure(() => grid.transpose(3 as any)).code).toBe("INVALID_ARGUMENT");
});

test("dot takes its dimensions in place of options", () => {
  expect(grid.dot(grid, "x").values).toEqual([14, 77]);
  expect(grid.dot(grid, ["y"]).values).toEqual([17, 29, 45]);
});

test("a schema with no spec checks the kind alone", () => {
  const schemas = [arraySchema, datasetSchema, treeSchema].map((make: any) => make());
  expect(schemas.map((schema) => schema.is(ds))).toEqual([false, true, false]);
});

describe("a tree whose root holds the labels", () => {
  const root = dataset({ h: 5 }, { coords: { x: [0, 1, 2, 3] } });

  test("is cut into groups by a child's key", () => {
    const child = dataset({ v: ["x", [1, 2, 4, 8]] }, { coords: { k: ["x", [0, 1, 0, 1]] } });
    const groups = dataTree({ "/": root, a: child }).groupby("k");
    const sums = groups.apply((group) => group.sum("x"));
    expect(sums.getArray("a/v").values).toEqual([5, 10]);
    expect(sums.toDataset().identical(root)).toBe(true);
    const centred = groups.apply((group) => group.subtract(group.min("x")));
    expect(centred.getArray("a/v").values).toEqual([0, 0, 3, 6]);
    expect([...groups].map(([, group]) => group.getArray("a/x").values)).toEqual([
      [0, 2],
      [1, 3],
    ]);
  });

  test("lets a function of each variable change them", () => {
    const tree = dataTree({ "/": root, "a/b": dataset({ v: ["x", [1, 2, 4, 8]] }) });
    const result = tree.apply((v) => (v.ndim > 0 ? v.isel({ x: [3, 1] }) : v));
    expect(result.getArray("a/b/v").values).toEqual([8, 2]);
    expect(result.getArray("a/b/x").values).toEqual([3, 1]);
    expect(tree.apply((v) => v).identical(tree)).toBe(true);
  });

  test("has two-sided spectra throughout if one node is complex", () => {
    const turns = [1, 0, -1, 0].map((re, i) => ({ re, im: [0, 1, 0, -1][i] }));
    const tree = dataTree({ "/": root, a: dataset({ z: ["x", turns] }) });
    const spectra = tree.dsp.periodogram();
    expect(spectra.coords.frequency.values).toEqual([0, 0.25, -0.5, -0.25]);
    [0, 4, 0, 0].forEach((power, k) =>
      expect(spectra.getArray("a/z").data[k]).toBeCloseTo(power, 12),
    );
  });
});

import { dataArray, dataset, dataTree } from "dimwise";
import { expect, test } from "vitest";
import { failure } from "../failure.js";

const line = (values, dim = "x", coords = {}) =>
  dataArray(values, { dims: dim, name: "original", coords });
const root = dataset({}, { coords: { x: [10, 20] } });
const tree = dataTree({ "/": root, "a/v": line([1, 3]), "a/b/u": line([5, 7], "y") });

test("paths build in any order, and keep it", () => {
  const built = dataTree({
    "/z/c": dataset({ v: 1 }),
    "/z": dataset({ v: 2 }),
    "/a": dataset({ v: 3 }),
  });
  expect(Object.keys(built.toPaths())).toEqual(["/", "/z", "/z/c", "/a"]);
  expect(["z/c/v", "z/v"].map((path) => built.getArray(path).item())).toEqual([1, 2]);
  expect([
    ...dataTree({ "a/v": line([1]), a: dataset({ u: 2 }) })
      .getNode("a")
      .toDataset(),
  ]).toEqual(["u", "v"]);
  expect(failure(() => dataTree({ a: root, "/a/": root })).code).toBe("NAME_CONFLICT");
});

test("paths may be absolute or relative", () => {
  const b = tree.getNode("a/b");
  expect([b.name, b.path, b.parent.path, b.root]).toEqual(["b", "/a/b", "/a", tree]);
  expect([b.getArray("../v").values, b.getArray("/a/./b/u").values]).toEqual([
    [1, 3],
    [5, 7],
  ]);
  expect(failure(() => tree.get("a/bb")).message).toContain('Did you mean "/a/b"');
  expect(failure(() => tree.get("..")).message).toContain("above the root");
});

test("children inherit indexed coordinates and must agree with them", () => {
  expect(tree.getArray("a/v").sel({ x: 20 }).item()).toBe(3);
  expect(tree.set("c/w", line([2, 1], "x", { x: [20, 10] })).getArray("c/w").values).toEqual([
    1, 2,
  ]);
  expect(failure(() => tree.set("c/w", line([1, 2], "x", { x: [10, 30] }))).message).toMatch(
    /"\/c".*inherits/,
  );
  expect(failure(() => tree.set("c/w", line([1, 2, 3]))).code).toBe("SHAPE_MISMATCH");
  expect(
    tree.set("/", dataset({}, { coords: { x: [1, 2] } })).getNode("a/b").coords.x.values,
  ).toEqual([1, 2]);
});

test("a verb passes through the nodes that lack its dimension", () => {
  const mean = dataTree({ "a/v": line([1, 3]), "b/u": line([5, 7], "y") }).mean("x");
  expect([mean.getArray("a/v").item(), mean.getArray("b/u").values]).toEqual([2, [5, 7]]);
  expect(failure(() => tree.mean("z")).code).toBe("UNKNOWN_DIMENSION");
  expect(tree.getNode("a").isel({ x: 1 }).getArray("v").coords.x.item()).toBe(20);
});

test("two trees of one shape combine node by node", () => {
  expect(tree.add(tree).identical(tree.multiply(2))).toBe(true);
  expect(failure(() => tree.add(tree.set("c", null))).message).toContain('only one has "/c"');
});

test("putting something under another name never renames the original", () => {
  const [array, subtree] = [line([1, 2]), tree.getNode("a")];
  const next = tree.set("w", array).set("copy", subtree);
  expect([array.name, subtree.name, tree.has("w")]).toEqual(["original", "a", false]);
  expect([next.get("w").name, next.get("copy").name, next.getArray("copy/b/u").values]).toEqual([
    "w",
    "copy",
    [5, 7],
  ]);
});

test("a variable and a child cannot share a name, whichever comes first", () => {
  expect(failure(() => tree.set("a/v", dataset({}))).code).toBe("NAME_CONFLICT");
  expect(failure(() => tree.set("a/b", line([1, 2]))).code).toBe("NAME_CONFLICT");
  expect(failure(() => tree.assign({ a: 1 })).code).toBe("NAME_CONFLICT");
});

test("a Dataset with slashes in its names is refused, and any other comes back identical", () => {
  expect(failure(() => dataTree(dataset({ "a/b": 1, ok: 2, "c/d": 3 }))).message).toMatch(
    /"a\/b", "c\/d".*from paths/,
  );
  const ds = dataset(
    { v: line([1, 2]), ".": 1, "": "text" },
    { coords: { x: [1, 2], k: 3 }, attrs: { a: 1 } },
  );
  expect(dataTree(ds).toDataset().identical(ds)).toBe(true);
});

test("mapDatasets visits each node that holds something", () => {
  const seen = [];
  const result = tree.mapDatasets(
    (ds, by) => (seen.push([...ds]), ds.assignCoords({ x: ds.coords.x.add(by) })),
    1,
  );
  expect(seen).toEqual([[], ["v"], ["u"]]);
  expect(result.getArray("a/v").coords.x.values).toEqual([11, 21]);
  expect(failure(() => tree.mapDatasets((() => 3) as any)).message).toContain(
    "must give a Dataset",
  );
});

import { dataArray, dataset, dataTree } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const list = (data, dtype?) => dataArray(data, { dims: "x", dtype });
const ds = dataset(
  { u: ["x", [1, 2]], v: ["y", [3]] },
  { coords: { x: [10, 20] }, attrs: { a: 1 } },
);

describe("assign", () => {
  test("keeps a replaced variable in its place, and aligns the new one", () => {
    const result = ds.assign({ u: list([5, 6]).assignCoords({ x: [20, 10] }) });
    expect([...result]).toEqual(["u", "v"]);
    expect(result.get("u").values).toEqual([6, 5]);
  });

  test("refuses labels that differ, and a length that does", () => {
    expect(failure(() => ds.assign({ w: list([5]).assignCoords({ x: [10] }) })).code).toBe(
      "MISALIGNED",
    );
    expect(failure(() => ds.assign({ w: ["x", [5]] })).code).toBe("SHAPE_MISMATCH");
  });

  test("lets an array take a coordinate of its own name", () => {
    const source = list([1, 2]).assignCoords({ h: ["x", [5, 6]] });
    expect(list([0, 0]).rename("h").assignCoords({ g: source }).coords.h.values).toEqual([5, 6]);
  });
});

describe("on a tree", () => {
  const tree = dataTree({ a: ds, "a/b/w": list([7, 8]), "c/z": dataArray(1) });

  test("assignCoords relabels a node and those that inherit from it", () => {
    const result = tree.assignCoords({ x: [1, 2], height: ["y", [9]] });
    expect(result.getArray("a/b/w").sel({ x: 2 }).item()).toBe(8);
    expect(result.getArray("a/v").coords.height.values).toEqual([9]);
    expect([result.sizes, result.getNode("c").sizes]).toEqual([{}, {}]);
  });

  test("names may lie in any node", () => {
    expect(tree.rename({ x: "p", z: "k" }).getArray("a/b/w").dims).toEqual(["p"]);
    expect(tree.select("w").has("a/u")).toBe(false);
    expect(tree.dropVars("w").has("a/b/w")).toBe(false);
    expect(failure(() => tree.dropVars("ww")).message).toContain('Did you mean "w"?');
  });
});

test("assignAttrs and assignEncoding add keys, and remove those that are undefined", () => {
  expect(ds.assignAttrs({ a: undefined, b: 2 }).attrs).toEqual({ b: 2 });
  const packed = ds.assignEncoding({ u: { dtype: "int16" }, x: { zlib: true } });
  expect(packed.get("u").assignEncoding({ scale_factor: 2 }).encoding).toEqual({
    dtype: "int16",
    scale_factor: 2,
  });
  expect(packed.coords.x.encoding).toEqual({ zlib: true });
  expect(failure(() => ds.assignEncoding({ dtype: "int16" })).code).toBe("UNKNOWN_NAME");
});

test("rename swaps names, and never lets one overwrite another", () => {
  expect(ds.rename({ u: "v", v: "u" }).get("u").values).toEqual([3]);
  expect(failure(() => ds.rename({ u: "v" })).code).toBe("NAME_CONFLICT");
  expect(failure(() => ds.rename({ y: "x" })).code).toBe("NAME_CONFLICT");
  expect(failure(() => ds.swapDims({ x: "v" })).code).toBe("SHAPE_MISMATCH");
});

test("copy shares no memory, and takes other values", () => {
  const u = ds.get("u");
  expect(u.copy().data.buffer).not.toBe(u.data.buffer);
  expect(
    u
      .copy({ data: ["a", "b"] })
      .sel({ x: 20 })
      .item(),
  ).toBe("b");
  expect(failure(() => u.copy({ data: [[1], [2]] })).code).toBe("SHAPE_MISMATCH");
});

test("toDataset needs a name for each variable", () => {
  expect(failure(() => list([1]).toDataset()).code).toBe("INVALID_ARGUMENT");
  const twice = list([1, 2]).assignCoords({ x: ["a", "a"] });
  expect(failure(() => twice.toDataset({ dim: "x" })).code).toBe("DUPLICATE_LABELS");
});

describe("astype", () => {
  test.each([
    [list([1.9, -1.9]), "int8", [1, -1]],
    [list([2n ** 53n + 1n]), "float64", [2 ** 53]],
    [list(["9007199254740993"]), "int64", [2n ** 53n + 1n]],
    [list([" 1e3", "-inf", null]), "float64", [1000, -Infinity, NaN]],
    [list([0.1, NaN], "float32"), "string", ["0.1", null]],
    [list(["1970-01-02"]), "datetime", [new Date(86_400_000)]],
    [list([new Date(1500)]), "string", ["1970-01-01T00:00:01.500"]],
    [list(["2 s"], "timedelta"), "float64", [2000]],
    [list(["True", "false", "1"]), "bool", [true, false, true]],
  ])("converts case %#", (x, dtype, expected) => {
    expect(x.astype(dtype).values).toEqual(expected);
  });

  test.each([
    [[128], "int8"],
    [[-1], "uint64"],
    [[NaN], "int32"],
    [[1e39], "float32"],
    [["1,5"], "float64"],
    [[""], "float64"],
    [[{ re: 1, im: 1 }], "float64"],
  ])("refuses %o as %s", (data, dtype) => {
    expect(failure(() => list(data).astype(dtype)).code).toBe("WRONG_DTYPE");
  });

  test("suggests the dtype that was meant", () => {
    expect(failure(() => list([1]).astype("flaot32")).message).toContain('Did you mean "float32"?');
  });

  test("leaves a Dataset's text alone", () => {
    const result = ds.assign({ note: "a" }).astype("int8");
    expect([result.get("u").dtype, result.get("note").item()]).toEqual(["int8", "a"]);
  });
});

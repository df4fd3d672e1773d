import { align, concat, DataArray, dataArray, dataset, dataTree, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

describe("a stacked dimension", () => {
  const grid = dataArray(
    [
      [1, 2],
      [3, 4],
    ],
    { dims: ["y", "x"], coords: { y: [0, 1], x: [0, 1] } },
  );
  const [rows, columns] = [grid.stack({ z: ["y", "x"] }), grid.stack({ z: ["x", "y"] })];

  test("is matched by its levels, in whichever order it was stacked", () => {
    expect(columns.values).toEqual([1, 3, 2, 4]);
    expect(rows.subtract(columns).values).toEqual([0, 0, 0, 0]);
    expect(dataset({ rows, columns }).get("columns").values).toEqual([1, 2, 3, 4]);
    expect(concat([rows, columns], "k").values).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 4],
    ]);
    expect(rows.reindexLike(columns).values).toEqual([1, 3, 2, 4]);
    const coords = { x: rows.coords.x.variable, y: rows.coords.y.variable };
    expect(dataset({ columns }, { coords }).get("columns").values).toEqual([1, 2, 3, 4]);
  });

  test("is never combined with other cells, or other levels", () => {
    const [a, b] = [rows.isel({ z: [0, 1] }), rows.isel({ z: [1, 2] })];
    expect(failure(() => a.add(b)).code).toBe("MISALIGNED");
    expect(failure(() => rows.add(columns.rename({ x: "p" }))).code).toBe("MISALIGNED");
    expect(a.add(b, { join: "inner" }).values).toEqual([4]);
    expect(align([a, b], { join: "outer" })[1].unstack().values).toEqual([
      [NaN, 2],
      [3, NaN],
    ]);
  });

  test("survives selection, arithmetic, renaming and JSON", () => {
    const shuffled = rows
      .isel({ z: [3, 0, 2, 1] })
      .multiply(1)
      .rename({ z: "cell" });
    expect(DataArray.fromJSON(JSON.stringify(shuffled)).unstack("cell").identical(grid)).toBe(true);
    expect(shuffled.sortby("cell").values).toEqual([1, 2, 3, 4]);
  });

  test("does not take a coordinate computed from a level for one", () => {
    const result = rows.assignCoords({ twice: rows.coords.x.multiply(2) }).unstack();
    expect(result.dims).toEqual(["y", "x"]);
  });

  test("is selected, dropped and assigned by level", () => {
    expect(rows.sel({ x: [1] }).values).toEqual([2, 4]);
    expect(rows.sel({ y: slice(1, 5) }).values).toEqual([3, 4]);
    expect(rows.sel({ x: 0.8 }, { method: "nearest" }).sel({ y: 1 }).item()).toBe(4);
    expect(rows.dropSel({ x: 0 }).values).toEqual([2, 4]);
    expect(rows.assignSel({ x: 0 }, 9).values).toEqual([9, 2, 9, 4]);
    expect(failure(() => rows.isel({ z: [0, 3] }).sel({ x: 0, y: 1 })).code).toBe(
      "LABEL_NOT_FOUND",
    );
  });

  test("keeps falling labels falling when cells are absent", () => {
    const falling = grid.assignCoords({ y: [60, 40], x: [9, 8] });
    const result = falling
      .stack({ z: ["..."] })
      .dropIsel({ z: 0 })
      .unstack();
    expect(result.equals(falling.assignIsel({ y: 0, x: 0 }, null))).toBe(true);
  });

  test("cannot be unstacked with a cell twice, or with no levels", () => {
    expect(failure(() => rows.isel({ z: [1, 1] }).unstack()).message).toContain("(0, 1) twice");
    expect(failure(() => grid.unstack("x")).message).toContain("setIndex");
  });

  test("is a view both ways", () => {
    expect(rows.unstack().data.buffer).toBe(grid.data.buffer);
  });

  test("may take its dimensions from several nodes of a tree", () => {
    const tree = dataTree({ "/": dataset({}, { coords: { y: [0, 1] } }), "a/v": grid });
    expect(tree.stack({ z: ["x", "y"] }).getArray("a/v").values).toEqual([1, 3, 2, 4]);
  });
});

test("sortby moves the nodes that share labels together", () => {
  const tree = dataTree({
    "/": dataset({}, { coords: { x: [1, 2, 3] } }),
    a: dataset({ rank: ["x", [9, 7, 8]] }),
    b: dataset({ v: ["x", [10, 20, 30]] }),
  });
  expect(tree.sortby("rank").getArray("b/v").values).toEqual([20, 30, 10]);
});

test("shift, pad and diff keep text and times in a Dataset sensible", () => {
  const ds = dataset({ note: ["x", ["a", "b"]], at: ["x", [new Date(0), new Date(5)]] });
  const { note, at } = ds.shift({ x: 1 }, { fillValue: 0 }).dataVars;
  expect([note.values, at.values]).toEqual([
    [null, "a"],
    [null, new Date(0)],
  ]);
  expect(ds.pad({ x: [0, 1] }).get("note").values).toEqual(["a", "b", null]);
  expect([...ds.diff("x")]).toEqual(["at"]);
});

test("diff of unsigned integers does not wrap", () => {
  expect(dataArray(Uint8Array.of(5, 3), { dims: "x" }).diff("x").values).toEqual([-2]);
});

test.each([
  ["squeeze", ["x"], "SHAPE_MISMATCH"],
  ["expandDims", ["x"], "NAME_CONFLICT"],
  ["expandDims", [{ y: -1 }], "INVALID_ARGUMENT"],
  ["expandDims", ["y", { axis: 2 }], "OUT_OF_RANGE"],
  ["transpose", [[]], "INVALID_ARGUMENT"],
  ["shift", [{ x: 0.5 }], "INVALID_ARGUMENT"],
  ["roll", [{ y: 1 }], "UNKNOWN_DIMENSION"],
  ["pad", [{ x: -1 }], "INVALID_ARGUMENT"],
  ["pad", [{ x: 1e13 }], "LIMIT_EXCEEDED"],
  ["pad", [{ x: 1 }, { mode: "edge", constantValues: 0 }], "INVALID_OPTION"],
  ["sortby", ["y"], "UNKNOWN_NAME"],
  ["stack", [{ x: ["x"] }], "NAME_CONFLICT"],
])("%s refuses %j", (verb, args, code) => {
  expect(failure(() => dataArray([1, 2], { dims: "x" })[verb](...args)).code).toBe(code);
});

import { align, concat, dataArray, dataset, dataTree, merge } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const on = (x, data = Array.from(x, (_, i) => i + 1)) =>
  dataArray(data, { dims: "x", coords: { x } });

describe("align", () => {
  test("matches the same labels in another order, and refuses any other difference", () => {
    expect(align([on([1, 2]), on([2, 1])])[1].values).toEqual([2, 1]);
    expect(failure(() => align([on([1, 2]), on([1, 3])])).message).toContain("join");
    expect(failure(() => align([on([1, 1, 2]), on([1, 2, 1])])).code).toBe("DUPLICATE_LABELS");
    expect(failure(() => align([on([1]), on(["1"])], { join: "outer" })).code).toBe("MISALIGNED");
  });

  test("joins float32 labels with float64 ones, whichever comes first", () => {
    const [narrow, wide] = [on(Float32Array.of(0.1, 0.2)), on([0.2, 0.3])];
    const expected = [
      [1, 2, NaN],
      [NaN, 1, 2],
    ];
    expect(align([narrow, wide], { join: "outer" }).map((x) => x.values)).toEqual(expected);
    expect(align([wide, narrow], { join: "outer" }).map((x) => x.values)).toEqual(
      expected.reverse(),
    );
  });

  test("keeps 64-bit labels apart, and falling labels falling", () => {
    const big = 2n ** 53n;
    const [x] = align([on([big + 1n, 5n]), on([big, 5n])], { join: "outer" });
    expect(x.coords.x.values).toEqual([big + 1n, big, 5n]);
  });

  test("refuses a tolerance that lets one label match two", () => {
    expect(
      failure(() => align([on([1, 1.1]), on([1.05, 9])], { join: "left", tolerance: 0.1 })).code,
    ).toBe("MISALIGNED");
  });

  test("refuses a tolerance for a dimension that is not there", () => {
    const options = { join: "outer", tolerance: { y: 1 } } as const;
    expect(failure(() => align([on([1]), on([2])], options)).code).toBe("UNKNOWN_DIMENSION");
  });

  test("aligns trees node by node", () => {
    const trees = [dataTree({ "a/v": on([1, 2]) }), dataTree({ "a/v": on([2, 3]) })];
    expect(align(trees, { join: "inner" }).map((tree) => tree.getArray("a/v").values)).toEqual([
      [2],
      [1],
    ]);
  });
});

describe("concat", () => {
  test("needs a tolerance for labels that differ by rounding", () => {
    const pieces = [on([0.1, 0.3]), on([0.1, 0.1 + 0.2])];
    expect(failure(() => concat(pieces, "run")).code).toBe("MISALIGNED");
    expect(concat(pieces, "run", { tolerance: 1e-9 }).shape).toEqual([2, 2]);
  });

  test("leaves a variable that lacks the dimension unstretched, if the pieces agree on it", () => {
    const ds = dataset({ v: ["t", [1, 2]], h: 9 });
    expect(concat([ds, ds], "t").get("h").values).toBe(9);
    const pieces = [ds, ds.assign({ h: 8 })];
    expect(failure(() => concat(pieces, "t")).code).toBe("MERGE_CONFLICT");
    expect(concat(pieces, "t", { dataVars: "different" }).get("h").values).toEqual([9, 9, 8, 8]);
    expect(concat(pieces, "t", { compat: "override" }).get("h").values).toBe(9);
  });

  test("drops units on which the pieces differ", () => {
    const [a, b] = ["K", "degC"].map((units) => on([1]).assignAttrs({ units, source: "s" }));
    expect([concat([a, a], "x").attrs.units, concat([a, b], "x").attrs]).toEqual([
      "K",
      { source: "s" },
    ]);
  });

  test("refuses coordinates in different units, which no attrs could describe", () => {
    const [a, b] = ["days since 2000-01-01", "days since 2001-01-01"].map((units) =>
      on([0]).assignCoords({ x: ["x", [0], { units }] }),
    );
    expect(failure(() => concat([a, b], "x")).code).toBe("MISALIGNED");
  });

  test("makes labels of a variable that has the new dimension's name", () => {
    const pieces = [5, 6].map((run) => dataset({ run, v: -run }));
    expect(concat(pieces, "run").sel({ run: 6 }).get("v").item()).toBe(-6);
  });

  test("lets an empty piece change nothing", () => {
    const x = on(["a"], Int8Array.of(1));
    expect(concat([on([]), x], "x").identical(x)).toBe(true);
  });

  test("refuses nothing at all, mixed kinds, and labels on only some pieces", () => {
    expect(failure(() => concat([], "x")).code).toBe("INVALID_ARGUMENT");
    expect(failure(() => concat([on([1]), dataset()], "x")).code).toBe("INVALID_ARGUMENT");
    expect(failure(() => concat([on([1]), on([2]).dropVars("x")], "x")).code).toBe("MISALIGNED");
  });

  test("passes over the nodes of a tree that lack the dimension", () => {
    const tree = dataTree({ "a/v": on([1]), "b/h": dataArray(9) });
    const joined = concat([tree, tree], "x");
    expect([joined.getArray("a/v").values, joined.getArray("b/h").values]).toEqual([[1, 1], 9]);
    const other = tree.set("b", dataset({ h: 8 }));
    expect(failure(() => concat([tree, other], "x", { dataVars: "all" })).code).toBe(
      "MERGE_CONFLICT",
    );
    expect(concat([tree, tree], "run").getArray("b/h").values).toEqual([9, 9]);
  });
});

describe("merge", () => {
  const [a, b] = [on([1, 2], [5, NaN]).rename("v"), on([1, 2], [5, 6]).rename("v")];

  test("checks variables of one name as strictly as it is told to", () => {
    expect(merge([a, b]).get("v").values).toEqual([5, 6]);
    expect(failure(() => merge([a, b], { compat: "equals" })).code).toBe("MERGE_CONFLICT");
    expect(failure(() => merge([a, b.add(1)])).code).toBe("MERGE_CONFLICT");
    expect(merge([a, b.add(1)], { compat: "override" }).get("v").values).toEqual([5, NaN]);
  });

  test("drops units on which equal values differ", () => {
    const both = ["K", "degC"].map((units) => b.assignAttrs({ units }));
    expect(merge(both).get("v").attrs).toEqual({});
  });

  test("checks coordinates too", () => {
    expect(failure(() => merge([a.assignCoords({ h: 1 }), b.assignCoords({ h: 2 })])).code).toBe(
      "MERGE_CONFLICT",
    );
  });

  test("loses no array for want of a name", () => {
    expect(failure(() => merge([on([1])])).code).toBe("INVALID_ARGUMENT");
    expect(failure(() => merge([a.coords.x.multiply(2)])).code).toBe("NAME_CONFLICT");
    expect([...merge([a.coords.x, b])]).toEqual(["v"]);
  });

  test("gives a tree the nodes of all, on the joined labels", () => {
    const tree = (x, path) => dataTree({ "/": dataset({}, { coords: { x } }), [path]: on(x) });
    const merged = merge([tree([1], "a/v"), tree([2], "b/u")], { join: "outer" });
    expect([merged.getArray("a/v").values, merged.getArray("b/u").values]).toEqual([
      [1, NaN],
      [NaN, 1],
    ]);
  });
});

test("combineFirst and reindex take a tolerance", () => {
  expect(on([1, 2], [NaN, 5]).combineFirst(on([1.01, 3]), { tolerance: 0.1 }).values).toEqual([
    1, 5, 2,
  ]);
  expect(on([1, 2]).reindex({ x: [1.01, 1.5] }, { tolerance: 0.1 }).values).toEqual([1, NaN]);
});

test("reindex reads dates in the calendar of the labels", () => {
  const x = on([0]).assignCoords({
    x: dataArray(["2000-02-30"], { dims: "x", calendar: "360_day" }),
  });
  const result = x.reindex({ x: ["2000-02-29", "2000-02-30"] });
  expect([result.values, result.coords.x.calendar]).toEqual([[NaN, 1], "360_day"]);
});

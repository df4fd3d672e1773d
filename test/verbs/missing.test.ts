import { dataArray, dataset, dataTree } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const on = (x, data) => dataArray(data, { dims: "x", coords: x && { x } });

test("text, times and complex numbers have missing values too", () => {
  const z = { re: 1, im: 2 };
  for (const value of ["a", new Date(5), z]) {
    const x = on(undefined, [null, value, null, null]);
    expect(x.isnull().values).toEqual([true, false, true, true]);
    expect(x.fillna(value).values).toEqual([value, value, value, value]);
    expect(x.ffill("x", { limit: 1 }).notnull().values).toEqual([false, true, true, false]);
    expect(x.bfill("x").dropna("x").values).toEqual([value, value]);
  }
});

test("fillna with a Dataset keeps the variables that it lacks", () => {
  const ds = dataset({
    a: ["x", [NaN, 1]],
    n: ["x", Int8Array.of(1, 2)],
    note: ["x", [null, "b"]],
  });
  expect(ds.fillna(dataset({ a: 5 })).identical(ds.assign({ a: ["x", [5, 1]] }))).toBe(true);
  expect(failure(() => ds.fillna({ b: 0 })).code).toBe("UNKNOWN_NAME");
});

test("dropna decides once for the nodes that share labels, and apart for those that do not", () => {
  const nodes = { "a/v": on(undefined, [NaN, 2, 3]), "b/u": on(undefined, [4, 5, NaN]) };
  const shared = dataTree({ "/": dataset({}, { coords: { x: [1, 2, 3] } }), ...nodes });
  expect(shared.dropna("x").getArray("a/v").values).toEqual([2]);
  expect(dataTree(nodes).dropna("x").getArray("a/v").values).toEqual([2, 3]);
});

test("clip keeps 64-bit integers exact", () => {
  const big = 2n ** 53n;
  expect(on(undefined, [0n, big + 1n, big + 5n]).clip(1, big + 3n).values).toEqual([
    1n,
    big + 1n,
    big + 3n,
  ]);
});

describe("interpolateNa", () => {
  test("goes by the labels, rising or falling", () => {
    expect(on([0, 1, 4], [0, NaN, 8]).interpolateNa("x").values).toEqual([0, 2, 8]);
    expect(on([4, 1, 0], [8, NaN, 0]).interpolateNa("x", { maxGap: 4 }).values).toEqual([8, 2, 0]);
    const big = 2n ** 60n;
    expect(on([big, big + 1n, big + 4n], [0, NaN, 8]).interpolateNa("x").values).toEqual([0, 2, 8]);
  });

  test("fills a gap as wide as maxGap, whatever the rounding of the labels", () => {
    const x = on([0.1, 0.25, 0.4], [0, NaN, 0]);
    expect(x.interpolateNa("x", { maxGap: 0.3 }).values).toEqual([0, 0, 0]);
    expect(x.interpolateNa("x", { maxGap: 0.299 }).values).toEqual([0, NaN, 0]);
  });

  test("gives times to the microsecond", () => {
    const x = on(undefined, [new Date(0), null, null, new Date(1)]);
    expect([...x.interpolateNa("x").data]).toEqual([0, 0.333, 0.667, 1]);
  });

  test("refuses unsorted labels, and a bare number as a gap in time", () => {
    expect(failure(() => on([0, 2, 1], [0, NaN, 8]).interpolateNa("x")).code).toBe(
      "UNSORTED_LABELS",
    );
    const timed = on([new Date(0)], [1]);
    expect(failure(() => timed.interpolateNa("x", { maxGap: 2 })).message).toContain("duration");
  });
});

import { concat, dataArray, dataset, dataTree, merge, slice } from "dimwise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const DIMS = ["t", "y", "x"];
const DTYPES = ["float64", "float32", "int16", "int64", "bool", "string", "complex128", "datetime"];
const valueAs = {
  bool: (v) => v > 0,
  int16: (v) => v ?? 0,
  int64: (v) => 2n ** 40n + BigInt(v ?? 0),
  string: (v) => v?.toString() ?? null,
  complex128: (v) => (v === null ? null : { re: v, im: -v }),
};

const labels = fc.uniqueArray(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 4 });

/** Arrays of every dtype with gaps and unsorted labels, as reversed and transposed views. */
const arrays = fc.record({ t: labels, y: labels, x: labels }).chain((coords) => {
  const shape = DIMS.map((dim) => coords[dim].length);
  const size = shape[0] * shape[1] * shape[2];
  const values = fc.array(fc.option(fc.integer({ min: -5, max: 5 })), {
    minLength: size,
    maxLength: size,
  });
  return fc
    .tuple(values, fc.constantFrom(...DTYPES), fc.constantFrom(1, -1))
    .map(([data, dtype, step]) =>
      dataArray(data.map(valueAs[dtype] ?? ((v) => v)), {
        dims: DIMS,
        shape,
        dtype,
        coords: { ...coords },
        name: "v",
      }).isel({ y: slice(null, null, step) }),
    );
});
const orders = fc.shuffledSubarray(DIMS, { minLength: 3 });

const holds = (...args) => fc.assert(fc.property(...args), { seed: 3, numRuns: 12 });
const expectSame = (a, b) => void expect(a.transpose(b.dims).toDict()).toEqual(b.toDict());
const points = dataArray([0, -1, 0], { dims: "p" });

describe("round trips", () => {
  test("unstack undoes stack", () =>
    holds(arrays, orders, (x, order) => expectSame(x.stack({ z: order.slice(1) }).unstack(), x)));

  test("concat undoes a split", () =>
    holds(arrays, fc.constantFrom(...DIMS), fc.nat(4), (x, dim, cut) => {
      const halves = [slice(null, cut), slice(cut, null)].map((part) => x.isel({ [dim]: part }));
      expectSame(concat(halves, dim), x);
      expectSame(
        concat(
          x.coords[dim].values.map((label) => x.sel({ [dim]: label })),
          dim,
        ),
        x,
      );
    }));

  test("reindexLike undoes sortby, roll and pad", () =>
    holds(arrays, fc.integer(), (x, by) => {
      expectSame(x.sortby(["x", "t"]).roll({ y: by }, { rollCoords: true }).reindexLike(x), x);
      expectSame(x.pad({ x: 5 }, { mode: "reflect" }).isel({ x: slice(5, -5) }), x);
    }));

  test("assigning a selection to itself changes nothing", () =>
    holds(arrays, (x) => {
      const indexers = { t: points, x: points, y: slice(null, null, -2) };
      expectSame(x.assignIsel(indexers, x.isel(indexers)), x);
    }));

  test("toDataset undoes toDataArray, and merge undoes select", () =>
    holds(arrays, (x) => {
      const ds = dataset({ a: x, b: x.roll({ t: 1 }) });
      expect(ds.toDataArray().toDataset({ dim: "variable" }).identical(ds)).toBe(true);
      expect(merge([ds.select("a"), ds.select("b"), ds]).identical(ds)).toBe(true);
    }));
});

/** Each verb as a function of an object and of the array that it was made from. */
const verbs = {
  isel: (o) => o.isel({ x: [0, -1], t: 0 }),
  "pointwise isel": (o) => o.isel({ x: points, t: points }),
  sel: (o, x) => o.sel({ x: x.coords.x.values.slice(1) }),
  dropIsel: (o) => o.dropIsel({ x: 0 }),
  thin: (o) => o.thin({ x: 2 }),
  where: (o, x) => o.where(x.coords.x.gt(0)),
  "where with drop": (o, x) => o.where(x.notnull(), { drop: true }),
  assignIsel: (o) => o.assignIsel({ x: [0], t: -1 }, null),
  astype: (o) => o.astype("string"),
  expandDims: (o) => o.expandDims({ k: [1, 2] }),
  stack: (o) => o.stack({ z: ["x", "t"] }),
  unstack: (o) =>
    o
      .stack({ z: ["x", "t"] })
      .thin({ z: 2 })
      .unstack(),
  sortby: (o) => o.sortby("x", { ascending: false }),
  shift: (o) => o.shift({ x: 1, t: -2 }),
  roll: (o) => o.roll({ x: 1 }),
  pad: (o) => o.pad({ x: [1, 2] }),
  diff: (o) => o.notnull().diff("x"),
  dropna: (o) => o.dropna("x", { thresh: 2 }),
  ffill: (o) => o.ffill("x", { limit: 1 }),
  bfill: (o) => o.bfill("t"),
  interpolateNa: (o, x) => (/string|complex/.test(x.dtype) ? o : o.sortby("x").interpolateNa("x")),
  reindex: (o) => o.reindex({ x: [3, -20, 0] }, { method: "pad" }),
  combineFirst: (o) => o.combineFirst(o.roll({ x: 1 })),
  concat: (o) => concat([o, o.isel({ x: [0] })], "x"),
};

describe.each(Object.entries(verbs))("%s", (name, verb) => {
  test("gives one result in any order of dimensions, in a Dataset and in a tree", () =>
    holds(arrays, orders, (x, order) => {
      const expected = verb(x, x);
      const turned = x.transpose(order);
      expectSame(verb(turned, x), expected);
      expectSame(verb(dataset({ v: turned }), x).get("v"), expected);
      expectSame(verb(dataTree({ "a/b/v": turned }), x).getArray("a/b/v"), expected);
    }));

  const needsValues = name === "dropna";
  if (!needsValues)
    test("gives the same in chunks", () =>
      fc.assert(
        fc.asyncProperty(arrays, fc.integer({ min: 1, max: 3 }), async (x, length) => {
          const lazy = verb(x.chunk({ t: length, y: 2, x: length }), x);
          expectSame(await lazy.compute(), verb(x, x));
        }),
        { seed: 3, numRuns: 6 },
      ));

  test("takes an empty array", () => {
    const x = dataArray([], { dims: DIMS, shape: [2, 0, 1], coords: { t: [1, 2], y: [], x: [0] } });
    expect(verb(x, x).size, name).toBe(0);
  });
});

test("gaps are filled across any number of chunks", async () => {
  const gaps = fc.array(fc.option(fc.integer({ min: -9, max: 9 }), { freq: 2 }), {
    minLength: 1,
    maxLength: 24,
  });
  const limits = fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined });
  const property = fc.asyncProperty(
    gaps,
    fc.integer({ min: 1, max: 5 }),
    limits,
    async (data, length, limit) => {
      const x = dataArray(data, {
        dims: "t",
        dtype: "float64",
        coords: { t: data.map((_, i) => i * i) },
      });
      for (const [verb, options] of [
        ["ffill", { limit }],
        ["bfill", { limit }],
        ["interpolateNa", { limit, maxGap: 60 }],
      ] as const) {
        expectSame(
          await x.chunk({ t: length })[verb]("t", options).compute(),
          x[verb]("t", options),
        );
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test.each([
  ["dropna", (x) => x.dropna("t")],
  ["where with drop", (x) => x.where(x.gt(0), { drop: true })],
  ["sortby", (x) => x.sortby(x)],
  ["isel", (x) => x.isel({ t: x.gt(0) })],
  ["merge", (x) => merge([x, x.add(1)])],
])("%s says that it needs the values of chunked data", (name, verb) => {
  const x = dataArray([1, 2], { dims: "t", name: "v" }).chunk({ t: 1 });
  const { code, message } = failure(() => verb(x));
  expect(code).toBe("NOT_COMPUTED");
  expect(message).toMatch(new RegExp(`^${name} needs the values.*compute\\(\\)`));
});

test("chunked values cannot become the labels of a dimension", () => {
  const ds = dataset({ v: ["t", [1, 2]] }).chunk({ t: 1 });
  expect(failure(() => ds.swapDims({ t: "v" })).code).toBe("NOT_COMPUTED");
  expect(failure(() => ds.assignCoords({ t: ds.get("v") })).code).toBe("NOT_COMPUTED");
});

import { DataArray, dataArray, Dataset, dataset, DataTree, dataTree } from "dimwise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const throughJson = (x) => x.constructor.fromJSON(JSON.stringify(x));
const line = (values, options = {}) => dataArray(values, { dims: "x", ...options });

describe("through JSON", () => {
  test.each([
    ["shape (0, 3)", dataArray([], { dims: ["a", "b"], shape: [0, 3] })],
    ["0-d int16", dataArray(-7, { dtype: "int16" })],
    ["uint8", line(Uint8Array.of(0, 255))],
    ["float32 0.1", line(Float32Array.of(0.1))],
    ["NaN, infinities and -0", line([NaN, Infinity, -Infinity, -0, 1e20, 2 ** 60])],
    ["all-missing times", line([null, null], { dtype: "datetime" })],
    ["int64 2^53 + 1", line([2n ** 53n + 1n, -(2n ** 63n), 5n])],
    [
      "microseconds",
      line(["1700-01-01T00:00:00.000001", "2239-12-31T23:59:59.999999"], { dtype: "datetime" }),
    ],
    ["a 360-day calendar", line(["2000-02-30", "-000044-03-15"], { calendar: "360_day" })],
    ["durations", line(["36 h", "-1500.001 ms", null], { dtype: "timedelta" })],
    ["text that looks like numbers", line(["NaN", "-0", null, "", '"[{'])],
    [
      "complex numbers",
      line([
        { re: -0, im: Infinity },
        { re: NaN, im: 2 },
      ]),
    ],
  ])("%s comes back identical", (_, x: any) => {
    for (const each of [x, dataset({ v: x }), dataTree({ "a/v": x })])
      expect(throughJson(each).identical(each)).toBe(true);
    expect(throughJson(x).data).toEqual(x.data);
  });

  test("attrs keep typed arrays, dates and numbers that JSON lacks", () => {
    const attrs = {
      range: Float32Array.of(0.1, NaN),
      ids: BigUint64Array.of(2n ** 64n - 1n),
      made: new Date(5),
      deep: [{ n: 7n, z: -0, big: 2 ** 60 }, "NaN", null],
    };
    expect(throughJson(line([1], { attrs })).attrs).toStrictEqual(attrs);
    expect(failure(() => line([1], { attrs: { m: new Map() } }).toDict()).message).toContain(
      "attrs.m is a Map",
    );
  });

  test("__proto__ and constructor are ordinary names", () => {
    const odd = dataArray([1], { dims: "constructor", attrs: { ["__proto__"]: { a: NaN } } });
    const tree = dataTree({ "__proto__/constructor/__proto__": odd }, { name: "root" });
    const back = throughJson(tree);
    expect([back.identical(tree), back.name]).toEqual([true, "root"]);
    expect(Object.keys(back.getArray("__proto__/constructor/__proto__").attrs)).toEqual([
      "__proto__",
    ]);
  });

  test("any numbers in any shape come back", () => {
    const arrays = fc.array(fc.nat(3), { maxLength: 3 }).chain((shape) => {
      const length = shape.reduce((a, b) => a * b, 1);
      const size = { minLength: length, maxLength: length };
      return fc
        .oneof(
          fc.float64Array(size),
          fc.float32Array(size),
          fc.bigInt64Array(size),
          fc.uint32Array(size),
        )
        .map((data) => dataArray(data, { shape, dims: shape.map((_, i) => `d${i}`) }).transpose());
    });
    fc.assert(
      fc.property(arrays, (x) => {
        const back = throughJson(x);
        expect([back.shape, back.data]).toEqual([x.shape, x.data]);
      }),
      { seed: 1 },
    );
  });
});

test("the stored layout stays as it is", () => {
  const ds = dataset(
    { v: ["t", Int16Array.of(1), { fill: NaN }] },
    { coords: { t: [new Date(0)] }, attrs: { title: "a" } },
  );
  const stored = {
    dims: { t: 1 },
    coords: {
      t: { dims: ["t"], shape: [1], dtype: "datetime", attrs: {}, data: ["1970-01-01T00:00:00Z"] },
    },
    data_vars: {
      v: {
        dims: ["t"],
        shape: [1],
        dtype: "int16",
        attrs: { fill: null },
        attrs_types: { fill: "float64" },
        data: [1],
      },
    },
    attrs: { title: "a" },
  };
  expect(ds.toDict()).toStrictEqual(stored);
  expect(Dataset.fromDict(stored).identical(ds)).toBe(true);
  expect(JSON.stringify(ds.toDict({ data: false }))).not.toContain('"data"');
});

test("fromJSON reads what Python writes", () => {
  const ds =
    Dataset.fromJSON(`{"coords": {"x": {"dims": ["x"], "attrs": {}, "data": [9007199254740993, 2, 3]}}, "attrs": {"note": "NaN"},
    "dims": {"x": 3, "e": 0}, "data_vars": {"a": {"dims": ["x"], "attrs": {"fill": NaN}, "data": [NaN, -Infinity, 0.12345678901234567]},
    "none": {"dims": ["e", "x"], "attrs": {}, "data": []}}}`);
  expect(ds.get("a").values).toEqual([NaN, -Infinity, Number("0.12345678901234567")]);
  expect(ds.coords.x.values).toEqual([9007199254740993n, 2n, 3n]);
  expect([ds.attrs.note, ds.get("a").attrs.fill, ds.get("none").shape]).toEqual([
    "NaN",
    NaN,
    [0, 3],
  ]);
});

test("a dict typed by hand may leave out the optional keys", () => {
  const expected = dataset({ a: ["t", [1, 2]] }, { coords: { t: [0, 1] } });
  expect(
    Dataset.fromDict({ t: { dims: "t", data: [0, 1] }, a: { dims: "t", data: [1, 2] } }).identical(
      expected,
    ),
  ).toBe(true);
  expect(
    Dataset.fromDict({
      coords: { t: [0, 1] },
      data_vars: { a: { dims: "t", data: [1, 2] } },
    }).identical(expected),
  ).toBe(true);
  expect(
    DataArray.fromDict({ dims: "t", data: ["2000-01-01 06:00:00"], dtype: "datetime64[ns]" })
      .values,
  ).toEqual([new Date("2000-01-01T06:00Z")]);
  expect(DataTree.fromDict({ children: { a: {} } }).has("a")).toBe(true);
});

describe("a malformed dict", () => {
  test.each([
    [{ dims: 3, data: [1] }, "data_vars.t.dims"],
    [{ dims: ["a", "b"], data: [1] }, "data_vars.t.dims"],
    [{ dims: ["a", "b"], data: [[1], [2, 3]] }, "data_vars.t.data"],
    [{ dims: ["a", "b"], data: [[1, 2]], shape: [2, 1] }, "data_vars.t.data"],
    [{ dims: "a", data: [1], shape: [1e12] }, "data_vars.t.data"],
    [{ dims: "a", data: [300], dtype: "uint8" }, "data_vars.t.data"],
    [{ dims: "a" }, "data_vars.t.data"],
    [{ dims: "a", data: [1], dtype: "float" }, "data_vars.t.dtype"],
    [{ dims: "a", data: [1], atrs: {} }, "data_vars.t.atrs"],
  ])("%j is refused with its path", (t, path) => {
    expect(
      failure(() => Dataset.fromDict({ data_vars: { t } })).issues.map((issue) =>
        issue.path.join("."),
      ),
    ).toEqual([path]);
  });

  test("is refused at once if it nests absurdly", () => {
    const nest = (wrap, seed) => Array.from({ length: 1e5 }).reduce(wrap, seed);
    for (const dtype of [undefined, "int8"]) {
      expect(
        failure(() => DataArray.fromDict({ data: nest((inner) => [inner], 1), dtype })).message,
      ).toContain("deep");
    }
    expect(
      failure(() => Dataset.fromDict({ coords: {}, attrs: nest((a) => ({ a }), 1) })).message,
    ).toContain("deep");
    expect(
      failure(() => DataTree.fromDict(nest((a) => ({ children: { a } }), {}))).message,
    ).toContain("levels");
    expect(failure(() => Dataset.fromJSON("[".repeat(1e5))).code).toBe("LIMIT_EXCEEDED");
  });

  test("as text gets the line of the fault", () => {
    expect(failure(() => Dataset.fromJSON('{"a": NaN,\n"b": 1\n"c": 2}')).message).toContain(
      "line 3",
    );
  });
});

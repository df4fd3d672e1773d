import { inspect } from "node:util";
import { DataArray, dataArray, dataset, dataTree, fromMatrix, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { collectWarnings, failure } from "../failure.js";

const line = (values, options = {}) => dataArray(values, { dims: "x", ...options });

describe("building", () => {
  test.each([
    [[1, null], "float64", [1, NaN]],
    [[true, false], "bool", [true, false]],
    [[true, null], "float64", [1, NaN]],
    [["a", null], "string", ["a", null]],
    [[1n, 2n ** 63n], "uint64", [1n, 2n ** 63n]],
    [[new Date(5), null], "datetime", [new Date(5), null]],
    [
      [1, { re: 0, im: 2 }],
      "complex128",
      [
        { re: 1, im: 0 },
        { re: 0, im: 2 },
      ],
    ],
    [Int8Array.of(-1), "int8", [-1]],
  ])("%o gives its own dtype", (data, dtype, values) => {
    expect([line(data).dtype, line(data).values]).toEqual([dtype, values]);
  });

  test("a typed array is adopted, and slices and transposes are views of it", () => {
    const data = Float32Array.of(1, 2, 3, 4, 5, 6);
    const x = dataArray(data, { dims: ["y", "x"], shape: [2, 3] });
    expect(x.data).toBe(data);
    const view = x.transpose().isel({ x: slice(null, null, -2) });
    expect(view.variable.dense.storage).toBe(data);
    expect([...view.data]).toEqual([3, 6, 1, 4]);
  });

  test.each([
    [() => line([[1], [2, 3]]), /ragged/],
    [() => line([1, [2]]), /ragged/],
    [() => line([1, "2"]), /mixes 1 and "2"/],
    [() => line([1, undefined]), /null for a missing value/],
    [() => line([128], { dtype: "int8" }), /-128 to 127/],
    [() => line([1e39], { dtype: "float32" }), /float32 cannot hold/],
    [() => line(Uint8Array.of(2), { dtype: "bool" }), /bool cannot hold 2/],
    [() => line([2n ** 53n + 1n, 0.5]), /rounded/],
    [() => line(["2001-02-29"], { dtype: "datetime" }), /not a time/],
    [() => line([1, 2], { shape: [3] }), /holds 3 values/],
    [() => line([1, 2], { coords: { x: [1] } }), /"x"/],
    [() => line([1], { coords: { y: [1] } }), /"y"/],
    [() => line([1], { cords: {} }), /Did you mean "coords"/],
    [() => dataArray([[1]], { dims: ["x", "x"] }), /repeat/],
    [() => dataset({ a: ["x", [1]], b: ["x", [1, 2]] }), /"x"/],
    [() => dataset({ a: [1, 2] as any }), /\[dims, data\]/],
    [() => new DataArray([1] as any), /Call dataArray/],
    [() => line([1, 2]).item(), /has 2/],
  ])("%s is refused", (build, message) => {
    expect(failure(build).message).toMatch(message);
  });

  test("dropping nanoseconds warns", () => {
    const warnings = collectWarnings();
    expect([...line(["1970-01-01T00:00:00.000001499"], { dtype: "datetime" }).data]).toEqual([
      0.001,
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(["NANOSECONDS_DROPPED"]);
  });

  test("nothing that was passed in or handed out can change the object", () => {
    const [dims, attrs, labels] = [["x"], { history: ["made"] }, [5]];
    const x = dataArray([1], { dims, attrs, coords: { x: labels } });
    dims[0] = "y";
    labels[0] = 6;
    attrs.history.push("changed");
    (x.dims as string[]).push("z");
    expect([x.dims, x.attrs, x.coords.x.values]).toEqual([["x"], { history: ["made"] }, [5]]);
    expect(() => ((x.attrs as any).units = "K")).toThrow(TypeError);
  });
});

describe("comparing", () => {
  const x = line([1, NaN], { coords: { x: [0, 1] }, name: "a" });
  test.each([
    ["the same", line([1, NaN], { coords: { x: [0, 1] }, name: "a" }), [true, true, true]],
    ["another name", x.rename("b"), [false, true, true]],
    ["other attrs", x.assignAttrs({ a: 1 }), [false, true, true]],
    ["another dtype", x.astype("float32"), [false, true, true]],
    ["a rounding error", x.add(1e-9), [false, false, true]],
    ["other labels", x.assignCoords({ x: [0, 2] }), [false, false, false]],
    ["a filled gap", x.fillna(0), [false, false, false]],
    ["another container", dataset({ a: x }), [false, false, false]],
  ])("with %s", (_, y, expected) => {
    expect([x.identical(y), x.equals(y), x.allClose(y)]).toEqual(expected);
  });

  test("64-bit integers exactly, and infinities by sign", () => {
    expect(line([2n ** 53n + 1n]).equals(line([2 ** 53]))).toBe(false);
    expect(line([Infinity]).allClose(line([Infinity]))).toBe(true);
    expect(line([1]).allClose(line([Infinity]))).toBe(false);
  });
});

test("a matrix round trip keeps rows and columns", () => {
  const x = dataArray(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    { dims: ["a", "b"], dtype: "int16" },
  );
  const product = x.toMatrix().mmul(x.transpose().toMatrix());
  expect(fromMatrix(product, { dims: ["a", "c"] }).values).toEqual([
    [14, 32],
    [32, 77],
  ]);
  expect(fromMatrix(x.isel({ a: 1 }).toMatrix(), { dims: "b" }).values).toEqual([4, 5, 6]);
  expect(failure(() => x.expandDims("c").toMatrix()).message).toContain("one or two dimensions");
});

describe("printing", () => {
  const ds = dataset(
    {
      v: [
        ["time", "x"],
        [
          [1.5, 2],
          [30, NaN],
        ],
        { units: "K" },
      ],
    },
    { coords: { time: [new Date(0), new Date(864e5)] }, attrs: { title: "a\nb" } },
  );

  test("a Dataset lists its parts, also under console.log", () => {
    expect(inspect(ds).split("\n")).toEqual([
      "<Dataset> 48 B",
      "Dimensions: (time: 2, x: 2)",
      "Coordinates:",
      "  * time  (time)    datetime 1970-01-01 1970-01-02",
      "Dimensions without coordinates: x",
      "Data variables:",
      "    v     (time, x) float64 1.5 2 30 NaN",
      "Attributes:",
      "    title: a\\nb",
    ]);
  });

  test("an array shows aligned values, and a tree its groups", () => {
    expect(String(ds.get("v"))).toContain(
      '<DataArray "v" (time: 2, x: 2)> float64, 48 B\n[[1.5,   2],\n [ 30, NaN]]',
    );
    expect(String(dataTree({ "a/b": ds, c: null }))).toMatch(
      /├── Group: \/a\n│ {3}└── Group: \/a\/b\n[^]*\n└── Group: \/c$/,
    );
  });

  test("a huge view prints its edges without being copied", () => {
    const lines = String(dataArray(1).expandDims({ a: 1e5, b: 1e5, c: 1e5 })).split("\n");
    expect(lines[0]).toContain("8 PB");
    expect(lines.length).toBeLessThan(25);
  });
});

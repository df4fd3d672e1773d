import { dataArray, dataset, dataTree, slice } from "dimwise";
import { encode, openDataset, openDataTree } from "dimwise/io";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";
import { rejection } from "./rejection.js";

const FORMATS: [string, any][] = [
  ["netcdf3", {}],
  ["netcdf3", { version: 5 }],
  ["netcdf4", {}],
  ["zarr", { zarrFormat: 2 }],
  ["zarr", {}],
];

const along = (values, options = {}) => dataArray(values, { dims: "x", ...options });
const times = ["1700-01-01T00:00:00.000001", null, "1970-01-01"];
const ARRAYS = {
  float64: along([-0, NaN, -Infinity]),
  float32: along(Float32Array.of(0.1, NaN, 3e38)),
  int8: along(Int8Array.of(-128, 0, 127)),
  int16: along(Int16Array.of(-32768, 0, 32767)),
  int32: along(Int32Array.of(-(2 ** 31), 0, 2 ** 31 - 1)),
  int64: along(BigInt64Array.of(-(2n ** 63n), 0n, 2n ** 53n + 1n)),
  uint8: along(Uint8Array.of(0, 128, 255)),
  uint16: along(Uint16Array.of(0, 1, 65535)),
  uint32: along(Uint32Array.of(0, 1, 2 ** 32 - 1)),
  uint64: along(BigUint64Array.of(0n, 1n, 2n ** 64n - 1n)),
  bool: along([true, false, true]),
  string: along(["\ufeff é🌊 ", null, ""]),
  marks: along(["NA", null, "NA_"]),
  complex128: along([
    { re: 1, im: -2 },
    { re: NaN, im: 0 },
    { re: 0, im: 3 },
  ]),
  timedelta: along([0.001, NaN, -86_400_000], { dtype: "timedelta" }),
  never: along([null, null, null], { dtype: "datetime" }),
  ancient: along(["-004000-01-01", "0000-06-01", "+012000-01-01"], { dtype: "datetime" }),
  ...Object.fromEntries(
    ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"].map(
      (calendar) => [calendar, along(times, { calendar })],
    ),
  ),
};

describe.each(FORMATS)("%s %j", (format, options) => {
  const classic = format === "netcdf3";
  const through = async (x, more = {}) =>
    openDataset(await encode(x, format, { ...options, ...more }));
  const refused = async (x) => {
    const error = await rejection(encode(x, format, options));
    expect(error.code, error.message).toBe("UNSTORABLE");
    return error.message;
  };
  const lacks = classic ? ["complex128", ...(options.version ? [] : ["int64", "uint64"])] : [];
  const all = dataset(ARRAYS).dropVars(lacks);

  it.each([
    ["whole", all],
    ["empty", all.isel({ x: slice(0, 0) })],
    ["single values", all.isel({ x: 0 })],
    [
      "reversed and stretched",
      all
        .isel({ x: slice(undefined, undefined, -1) })
        .expandDims({ y: 2 })
        .transpose(["x", "y"]),
    ],
    ["as coordinates", all.setCoords(Object.keys(all.dataVars))],
    ["with nothing", dataset()],
  ])("gives back every dtype and calendar that it takes: %s", async (_, ds) => {
    const back = await through(ds);
    for (const name of Object.keys(ds.variables)) {
      expect([name, back.get(name).dtype, back.get(name).data]).toEqual([
        name,
        ds.get(name).dtype,
        ds.get(name).data,
      ]);
    }
    expect(back.identical(ds)).toBe(true);
  });

  it("gives the same lazily, in and out", async () => {
    const bytes = await encode(all.chunk({ x: 2 }), format, options);
    expect((await (await openDataset(bytes, { chunks: 1 })).compute()).identical(all)).toBe(true);
  });

  it.each(lacks)("refuses %s", async (name) => {
    expect(await refused(ARRAYS[name].rename("v"))).toContain(`no ${name} for "v"`);
  });

  it("gives back attrs", async () => {
    const attrs = Object.fromEntries([
      ...Object.entries({
        text: "é\n",
        blank: "",
        whole: -3,
        wide: 2 ** 40,
        huge: 1e19,
        zero: -0,
        nan: NaN,
        list: [1.5, Infinity],
        none: [],
      }),
      ["__proto__", "plain"],
      ["long", "x".repeat(70_000)],
      ...(lacks.includes("int64") ? [] : [["big", 2n ** 63n + 1n]]),
      ...(classic ? [] : [["texts", ["a", ""]]]),
      ...(format === "zarr" ? [["nested", { on: true, off: null, rows: [[1], ["a"]] }]] : []),
    ]);
    const back = await through(dataset({ v: ["x", [1], attrs] }, { attrs }));
    for (const each of [back.attrs, back.get("v").attrs])
      expect(Object.entries(each)).toEqual(Object.entries(attrs));
  });

  it("refuses attrs that would come back changed", async () => {
    const inNetcdf = [true, null, { a: 1 }, [1, "a"], [[1]], "a\0b"];
    for (const odd of [
      new Date(0),
      new Map(),
      2n ** 70n + 1n,
      ...(format === "zarr" ? [] : inNetcdf),
    ]) {
      expect(await refused(dataset({ v: ["x", [1], { odd }] }))).toMatch(/odd/);
    }
  });

  it("takes awkward names, and refuses those that it cannot hold", async () => {
    const names = ["__proto__", "constructor", "é 100% #1?", "c", "x.y"];
    const ds = dataset(
      Object.fromEntries(names.map((name) => [name, [[`${name} dim`], [1]]])) as any,
    );
    expect((await through(ds)).identical(ds)).toBe(true);
    for (const name of ["../up", "/root", "a/b", "..", "a\0"])
      expect(await refused(dataset({ [name]: 1 }))).toMatch(/Rename/);
    expect(await refused(dataset({ v: 1 }, { coords: { "a b": 1 } }))).toMatch(/"a b"/);
    expect(await refused(along(["\ud800"]))).toMatch(/not valid Unicode/);
  });

  it("keeps a variable that has a dimension's name but does not label it", async () => {
    const ds = dataset({ x: 5, v: ["x", [1, 2]] });
    expect((await through(ds)).identical(ds)).toBe(true);
  });

  it("reads any box of any layout", async () => {
    const shape = [5, 4, 3];
    const v = dataArray(
      Int16Array.from({ length: 60 }, (_, i) => i),
      { dims: ["t", "y", "x"], shape },
    );
    const ds = dataset({ v, w: v.astype("float64"), odd: v.astype("int8").isel({ y: 0 }) });
    const layout =
      format === "zarr"
        ? { encoding: { v: { chunks: [2, 3, 2] }, w: { chunks: [2, 1, 2], shards: [4, 2, 2] } } }
        : { unlimitedDims: "t" };
    const lazy = await openDataset(
      await encode(ds.chunk({ t: 2, x: 2 }), format, { ...options, ...layout }),
      { chunks: -1 },
    );
    const range = (n) =>
      fc.tuple(fc.nat(n), fc.nat(n)).map(([a, b]) => slice(Math.min(a, b), Math.max(a, b)));
    const property = fc.asyncProperty(
      fc.record({ t: range(5), y: range(4), x: range(3) }),
      async (box) => {
        expect((await lazy.isel({ ...box }).compute()).identical(ds.isel({ ...box }))).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it(classic ? "refuses a tree" : "gives back a tree, or one of its groups", async () => {
    const tree = dataTree({
      "/": dataset({}, { coords: { x: [1, 2] } }),
      "/a/b": dataset({ v: ["x", [3, 4]] }, { attrs: { deep: 1 } }),
      "/c/d": dataset({ w: ["y", [5]] }),
      "/c/e": dataset({ w: ["y", [6, 7]] }),
    });
    if (classic) return expect(await refused(tree)).toMatch(/no groups/);
    const bytes = await encode(tree, format, options);
    expect((await openDataTree(bytes)).identical(tree)).toBe(true);
    expect(Object.keys((await openDataTree(bytes, { group: "c" })).children)).toEqual(["d", "e"]);
    expect((await openDataset(bytes, { group: "a/b" })).get("v").values).toEqual([3, 4]);
    expect((await rejection(openDataset(bytes, { group: "a/bb" }))).message).toMatch(
      /mean "\/a\/b"/,
    );
    const warnings = collectWarnings();
    await openDataset(bytes, { group: "c" });
    expect(warnings).toMatchObject([{ code: "EMPTY_GROUP" }]);
  });
});

describe("netCDF-3", () => {
  it("lays out the specification's smallest file with data", async () => {
    const bytes = await encode(dataset({ vx: ["dim", Int16Array.of(3, 1, 4, 1, 5)] }), "netcdf3", {
      version: 1,
    });
    const words = [
      "43444601 00000000 0000000a 00000001 00000003 64696d00 00000005 00000000 00000000",
      "0000000b 00000001 00000002 76780000 00000001 00000000 00000000 00000000 00000003 0000000c 00000050",
      "00030001 00040001 0005",
    ];
    expect(Buffer.from(bytes.subarray(0, 90)).toString("hex")).toBe(
      words.join("").replaceAll(" ", ""),
    );
  });

  it("counts the records of a streamed file from its size", async () => {
    for (const variables of [
      { a: ["t", Int16Array.of(1, 2, 3)] },
      { a: ["t", Int8Array.of(1, 2, 3)], b: ["t", [4, 5, 6]] },
    ]) {
      const ds = dataset(variables as any);
      const bytes = await encode(ds, "netcdf3", { unlimitedDims: "t" });
      expect((await openDataset(bytes.fill(255, 4, 8))).identical(ds)).toBe(true);
    }
  });

  it("keeps a dimension unlimited while it can, and refuses only when asked for the impossible", async () => {
    const ds = await openDataset(
      await encode(dataset({ v: [["t", "x"], [[1, 2]]] }), "netcdf3", { unlimitedDims: "t" }),
    );
    expect((await openDataset(await encode(ds, "netcdf4"))).encoding).toEqual({
      unlimitedDims: ["t"],
    });
    expect((await openDataset(await encode(ds.transpose(["x", "t"]), "netcdf3"))).encoding).toEqual(
      {},
    );
    expect((await rejection(encode(ds, "netcdf3", { unlimitedDims: "x" }))).code).toBe(
      "UNSTORABLE",
    );
    expect((await rejection(encode(ds, "netcdf3", { unlimitedDims: "z" }))).code).toBe(
      "UNKNOWN_DIMENSION",
    );
  });
});

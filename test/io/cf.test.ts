import { dataArray, dataset, setOptions } from "dimwise";
import { encode, openDataset } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";
import { rejection } from "./rejection.js";

/** A file that holds exactly these stored values and attributes. */
const fileOf = (data, attrs) =>
  encode(dataset({ v: ["x", data, attrs] }), "netcdf3", { version: 5 });
const decoded = async (data, attrs, options?) =>
  (await openDataset(await fileOf(data, attrs), options)).get("v");
const stored = async (x, options?) =>
  (
    await openDataset(await encode(x.rename("v"), "netcdf3", { version: 5, ...options }), {
      decodeCf: false,
    })
  ).get("v");
const dates = (texts, calendar?) => dataArray(texts, { dims: "x", dtype: "datetime", calendar });

describe("decoding numbers", () => {
  it.each([
    [Int16Array.of(10, -99), { _FillValue: -99, scale_factor: 0.5, add_offset: 100 }, [105, NaN]],
    [
      Int8Array.of(-1, -2, 5),
      { _Unsigned: "true", _FillValue: -1, scale_factor: 0.5 },
      [NaN, 127, 2.5],
    ],
    [Uint8Array.of(255, 3), { _Unsigned: "false" }, [-1, 3]],
    [BigInt64Array.of(-1n), { _Unsigned: "true" }, [2n ** 64n - 1n]],
    [Int32Array.of(1, 2, 3, 4), { _FillValue: 1, missing_value: [2, 3] }, [NaN, NaN, NaN, 4]],
    [Float32Array.of(1e20, 2), { missing_value: 1e20 }, [NaN, 2]],
    [Int16Array.of(10, -99), { missing_value: "-99", scale_factor: 0.5 }, [5, NaN]],
    [Int16Array.of(0, 7), { missing_value: 0.5 }, [0, 7]],
    [Int32Array.of(3, 12), { units: "days" }, [3, 12]],
  ])("%s with %j", async (data, attrs, expected) => {
    expect((await decoded(data, attrs)).values).toEqual(expected);
    expect((await (await decoded(data, attrs, { chunks: 1 })).compute()).values).toEqual(expected);
  });

  it("keeps the attributes in the encoding, and writes the same numbers back", async () => {
    const attrs = {
      _Unsigned: "true",
      _FillValue: -1,
      scale_factor: 0.5,
      add_offset: 3,
      long_name: "v",
    };
    const v = await decoded(Int8Array.of(-1, -2, 5), attrs);
    expect(v.attrs).toEqual({ long_name: "v" });
    expect(v.encoding).toMatchObject({ dtype: "int8", scale_factor: 0.5, add_offset: 3 });
    const back = await stored(v);
    expect([back.data, back.attrs]).toEqual([Int8Array.of(-1, -2, 5), attrs]);
  });

  it("leaves 64-bit integers whole where masking would round them, and says so", async () => {
    const warnings = collectWarnings();
    const v = await decoded(BigInt64Array.of(2n ** 53n + 1n, -1n), { _FillValue: -1n });
    expect([v.values, v.attrs]).toEqual([[2n ** 53n + 1n, -1n], { _FillValue: -1 }]);
    expect(warnings).toMatchObject([{ code: "NOT_DECODED" }]);
  });

  it("does not take a Zarr v3 fill value of 0 for missing", async () => {
    const x = dataArray(Int32Array.of(0, 7), { dims: "x", name: "v" });
    expect((await openDataset(await encode(x, "zarr"))).get("v").data).toEqual(Int32Array.of(0, 7));
  });
});

describe("decoding times", () => {
  it.each([
    [730121, "days since 1-1-1", "standard", "2000-01-01"],
    [730121, "days since 1-1-1", "proleptic_gregorian", "2000-01-03"],
    [59, "days since 2000-01-01", "standard", "2000-02-29"],
    [59, "days since 2000-01-01", "noleap", "2000-03-01"],
    [59, "days since 2000-01-01", "360_day", "2000-02-30"],
    [59, "days since 2001-01-01", "all_leap", "2001-02-29"],
    [59, "days since 1900-01-01", "julian", "1900-02-29"],
    [1, "days since 1582-10-04", "standard", "1582-10-15"],
    [0, "hours since 2000-01-01 03:00:00 0:00", "standard", "2000-01-01T03:00"],
    [0, "hours since 2000-01-01 00:00:00 -6:00", "standard", "2000-01-01T06:00"],
    [0, "s since 2000-01-01T00:00:00.25+0530", "standard", "1999-12-31T18:30:00.25"],
    [1.5, "Days since 2000-1-1 0:0:0.0 UTC", "standard", "2000-01-02T12:00"],
    [2, "days since 20000101", "standard", "2000-01-03"],
    [2451545, "days since -4713-01-01 12:00", "standard", "2000-01-01T12:00"],
    [13, "months since 2000-01-01", "360_day", "2001-02-01"],
    [-1, "microseconds since 2000-01-01", "standard", "1999-12-31T23:59:59.999999"],
  ])("%d %s, %s", async (count, units, calendar, expected) => {
    const v = await decoded([count], { units, calendar });
    expect([v.calendar, v.data]).toEqual([calendar, dates([expected], calendar).data]);
    expect((await stored(v)).values).toEqual([count]);
  });

  it("counts nanoseconds exactly, and warns once if it must round them", async () => {
    const warnings = collectWarnings();
    const attrs = { units: "nanoseconds since 1970-01-01" };
    const whole = await decoded(BigInt64Array.of(1_700_000_000_000_001_000n, -(2n ** 63n)), attrs);
    expect([whole.data, warnings]).toEqual([dates(["2023-11-14T22:13:20.000001", null]).data, []]);
    await decoded(BigInt64Array.of(1n, 2n), attrs);
    expect(warnings).toMatchObject([{ code: "NANOSECONDS_DROPPED" }]);
  });

  it.each([
    [1, { units: "months since 1960-01-01" }],
    [1, { units: "days since 0000-01-01" }],
    [1, { units: "days since 2001-02-30" }],
    [1, { units: "days since the flood" }],
    [1, { units: "days since 2000-01-01", calendar: "martian" }],
    [9.97e36, { units: "days since 2000-01-01" }],
  ])("leaves %d with %j numeric, with a warning", async (count, attrs) => {
    const warnings = collectWarnings();
    const v = await decoded([count], attrs);
    expect([v.values, v.attrs]).toEqual([[count], attrs]);
    expect(warnings).toMatchObject([
      { code: "NOT_DECODED", message: expect.stringContaining('"v" stays numeric') },
    ]);
  });

  it("can be turned off alone", async () => {
    const attrs = { units: "days since 2000-01-01", _FillValue: -1 };
    expect((await decoded(Int32Array.of(-1, 2), attrs, { decodeTimes: false })).values).toEqual([
      NaN,
      2,
    ]);
  });
});

describe("coordinates", () => {
  const raw = dataset({
    v: ["time", [1, 2], { coordinates: "height gone", grid_mapping: "crs: time" }],
    time: [
      "time",
      [0.5, 1.5],
      { units: "days since 2000-02-29", calendar: "360_day", bounds: "edges" },
    ],
    edges: [
      ["time", "side"],
      [
        [0, 1],
        [1, 2],
      ],
    ],
    crs: 0,
    height: 2,
  });

  it("include bounds, which take their owner's units, and grid mappings", async () => {
    const ds = await openDataset(await encode(raw, "netcdf3"));
    expect(Object.keys(ds.dataVars)).toEqual(["v"]);
    expect(ds.get("edges").isel({ time: 1 }).values).toEqual([
      "2000-02-30T00:00:00",
      "2000-03-01T00:00:00",
    ]);
    expect((await openDataset(await encode(ds, "netcdf3"))).identical(ds)).toBe(true);
  });

  it("are only the labels of dimensions without decoding", async () => {
    expect((await openDataset(await encode(raw, "netcdf3"), { decodeCf: false })).equals(raw)).toBe(
      true,
    );
  });

  it("share units with their bounds, fine enough for both", async () => {
    const time = dataArray(["2000-01-02"], {
      dims: "time",
      dtype: "datetime",
      attrs: { bounds: "edges" },
    });
    const edges = dataArray([["2000-01-01T12:00", "2000-01-02T12:00"]], {
      dims: ["time", "side"],
      dtype: "datetime",
    });
    const ds = await openDataset(
      await encode(dataset({}, { coords: { edges, time } }), "netcdf3"),
      { decodeCf: false },
    );
    expect(ds.get("edges").values).toEqual([[-12, 12]]);
    for (const name of ["time", "edges"])
      expect(ds.get(name).attrs.units).toBe("hours since 2000-01-02 00:00:00");
  });
});

describe("an encoding that cannot hold a value", () => {
  const numbers = (values) => dataArray(values, { dims: "x" });
  it.each([
    [
      numbers([300, 400]),
      { dtype: "int16", scale_factor: 0.01 },
      /hold 400: as int16 it runs from -327.68 to 327.67/,
    ],
    [numbers([1, NaN]), { dtype: "int16" }, /needs a _FillValue/],
    [numbers([1.5]), { dtype: "int16" }, /needs a scale_factor/],
    [numbers([Infinity]), { dtype: "int16", _FillValue: 0 }, /hold Infinity/],
    [
      numbers([-0.99]),
      { dtype: "int16", scale_factor: 0.01, _FillValue: -99 },
      /stored as -99, which means missing/,
    ],
    [numbers([1e20]), { _FillValue: 1e20 }, /means missing/],
    [numbers([1e39]), { dtype: "float32" }, /float32 ends/],
    [numbers([2 ** 63]), { dtype: "int64" }, /as int64 it runs/],
    [numbers([-1]), { dtype: "int8", _Unsigned: "true" }, /from 0 to 255/],
    [numbers([1]), { dtype: "int8", _FillValue: 999 }, /its own _FillValue/],
    [numbers(BigInt64Array.of(2n ** 31n)), { dtype: "int32" }, /hold 2147483648/],
    [
      dates(["2000-01-01T12:00"]),
      { dtype: "int32", units: "days since 2000-01-01" },
      /2000-01-01T12:00:00/,
    ],
    [
      dates(["2000-01-01T00:00:01"]),
      { dtype: "float32", units: "seconds since 1970-01-01" },
      /exactly/,
    ],
    [dates([null]), { dtype: "int32" }, /a missing time/],
    [dates(["2000-01-01"]), { calendar: "noleap" }, /proleptic_gregorian/],
    [dates(["2000-01-01"]), { units: "m" }, /do not read like/],
    [numbers(["n/a", null]), { missing_value: "n/a" }, /means missing/],
  ])("is an error: %#", async (x, encoding, message) => {
    const error = await rejection(encode(x.rename("v").assignEncoding(encoding), "zarr"));
    expect([error.code, error.message]).toEqual(["UNSTORABLE", expect.stringMatching(message)]);
  });

  it("can be dropped as the message says", async () => {
    const x = dataArray([300, 400], {
      dims: "x",
      encoding: { dtype: "int16", scale_factor: 0.01 },
    });
    expect((await stored(x, { encoding: { v: {} } })).values).toEqual([300, 400]);
  });

  it("is not applied to values that are still packed", async () => {
    const x = dataArray([2], {
      dims: "x",
      attrs: { scale_factor: 2 },
      encoding: { scale_factor: 2 },
    });
    expect((await rejection(stored(x))).message).toMatch(/has scale_factor 2 in its attrs/);
  });

  it("must name a variable and known keys", async () => {
    const x = dataArray([1], { dims: "x" });
    expect((await rejection(stored(x, { encoding: { w: {} } }))).message).toMatch(
      /"w", but no such variable/,
    );
    expect((await rejection(stored(x, { encoding: { v: { scaleFactor: 2 } } }))).message).toMatch(
      /mean "scale_factor"/,
    );
  });
});

describe("long arrays", () => {
  it.each([
    [Float32Array, true],
    [Float32Array, false],
    [Float64Array, true],
    [Float64Array, false],
  ])("of %o are masked at every place, with simd %s", async (Typed, simd) => {
    const marks = new Map([
      [0, -9],
      [7, 1e20],
      [2047, -9],
      [2048, -9],
      [4095, 1e20],
      [4096, -9],
      [12_290, 1e20],
    ]);
    const values = Typed.from({ length: 12_291 }, (_, i) => marks.get(i) ?? i);
    setOptions({ simd });
    const read = await decoded(values, { _FillValue: -9, missing_value: 1e20 }).finally(() =>
      setOptions({ simd: true }),
    );
    expect(read.data).toEqual(values.map((value, i) => (marks.has(i) ? NaN : value)));
  });

  it.each([Int16Array, Uint16Array])("of %o are unpacked at every value", async (Typed) => {
    const codes = Typed.from({ length: 140_003 }, (_, i) => 7 * i);
    const { data } = await decoded(codes, { _FillValue: 21, scale_factor: 0.01, add_offset: 280 });
    const wrong = codes.findIndex(
      (code, i) => !Object.is(data[i], code === 21 ? NaN : code * 0.01 + 280),
    );
    expect([data.length, wrong]).toEqual([codes.length, -1]);
  });
});

describe("64-bit integers in netCDF-3", () => {
  const ds = dataset(
    {
      n: ["x", BigInt64Array.of(-(2n ** 31n), 2n ** 31n - 1n)],
      u: ["x", BigUint64Array.of(0n, 5n)],
    },
    { coords: { x: BigInt64Array.of(1n, 2n) } },
  );

  it("are stored in 32 bits if they fit, and get their dtype back", async () => {
    const modern = await openDataset(await encode(ds, "netcdf4"));
    for (const bytes of [await encode(ds, "netcdf3"), await encode(modern, "netcdf3")]) {
      expect((await openDataset(bytes)).toDict()).toEqual(ds.toDict());
      expect((await (await openDataset(bytes, { chunks: { x: 1 } })).compute()).toDict()).toEqual(
        ds.toDict(),
      );
      const raw = (await openDataset(bytes, { decodeCf: false })).get("n");
      expect([raw.data, raw.attrs]).toEqual([
        Int32Array.of(-(2 ** 31), 2 ** 31 - 1),
        { dtype: "int64" },
      ]);
    }
  });

  it.each([2n ** 31n, -(2n ** 31n) - 1n])("are refused if one is %s", async (value) => {
    const error = await rejection(
      encode(dataset({ n: ["x", BigInt64Array.of(0n, value)] }), "netcdf3"),
    );
    expect(error.code).toBe("UNSTORABLE");
  });
});

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dataArray, dataset, DimwiseError, setOptions } from "dimwise";
import { encode, FileError, openDataset, openDataTree, save } from "dimwise/io";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";
import { mutations, RUNS } from "./mutations.js";
import { rejection } from "./rejection.js";

const time = dataArray(["2000-01-01", "2000-01-02", "2000-01-03"], {
  dims: "time",
  dtype: "datetime",
});
const ds = dataset(
  {
    v: [
      ["time", "x"],
      [
        [1, 2],
        [3, NaN],
        [5, 6],
      ],
      { units: "K", range: [1, 6] },
    ],
    name: ["x", ["a", "bc"]],
  },
  { coords: { time }, attrs: { title: "t" } },
);

/** Opening gives a result or a considered error, never one that only escaped. */
async function expectNoCrash(source) {
  try {
    await openDataTree(source);
  } catch (error) {
    expect(error).toBeInstanceOf(FileError);
    for (let { cause } = error; cause; cause = cause.cause) {
      if (!(cause instanceof DimwiseError))
        expect(String(cause), cause.stack).not.toMatch(/^(Type|Range|Reference)Error/);
    }
  }
}

describe("a truncated file", () => {
  it.each([
    ["netcdf3", {}, 3],
    ["netcdf3", { unlimitedDims: "time", version: 5 }, 5],
    ["netcdf4", {}, 701],
    ["zarr", {}, 211],
  ])("of %s %j is an error wherever it ends", async (format, options, step) => {
    const bytes = await encode(ds, format, options);
    for (let length = bytes.length - 4; length > 8; length -= step) {
      expect(
        (await rejection(openDataset(bytes.subarray(0, length), { chunks: "auto" }))).code,
      ).toBe("CORRUPT_FILE");
    }
  });

  it("is named, with the place", async () => {
    const path = scratch()("cut.nc");
    writeFileSync(path, (await encode(ds.dropVars("name"), "netcdf3")).subarray(0, -8));
    expect(await rejection(openDataset(path))).toMatchObject({
      file: path,
      place: 'variable "v"',
      message: expect.stringContaining(path),
    });
  });
});

describe("seeded mutations", () => {
  it.each([
    ["netcdf3", { version: 1, unlimitedDims: "time" }, 200],
    ["netcdf3", { version: 5 }, 100],
    ["netcdf4", { compression: "zlib" }, 10],
    ["zarr", { zarrFormat: 2 }, 30],
  ])("of %s %j never crash the reader", async (format, options, runs) => {
    collectWarnings();
    const property = fc.asyncProperty(mutations(await encode(ds, format, options)), expectNoCrash);
    await fc.assert(property, { seed: 1, numRuns: runs * RUNS });
  });

  it.each([
    [{ zarrFormat: 2 }, "v/.zarray"],
    [{}, "v/zarr.json"],
    [{ compression: "none" }, "name/c/0"],
    [{ compression: "blosc", encoding: { v: { chunks: [100, 20] } } }, "v/c/0/0"],
    [{ encoding: { v: { chunks: [100, 20] } } }, "v/c/0/0"],
    [{ encoding: { v: { chunks: [1, 2], shards: [3, 2] } } }, "v/c/0/0"],
  ])("of a Zarr store %j at %s never crash the reader", async (options, key) => {
    collectWarnings();
    const at = scratch();
    await save(ds.select(key.split("/")[0]).dropVars("time", { errors: "ignore" }), at("a.zarr"), {
      ...options,
      consolidated: false,
    } as any);
    const property = fc.asyncProperty(mutations(readFileSync(at("a.zarr", key))), (bytes) => {
      writeFileSync(at("a.zarr", key), bytes);
      return expectNoCrash(at("a.zarr"));
    });
    await fc.assert(property, { seed: 1, numRuns: 15 * RUNS });
  });
});

describe("a netCDF-4 file whose heap of strings has an object of no size", () => {
  it("is an error, where HDF5 would loop for ever", async () => {
    const bytes = Buffer.from(await encode(ds, "netcdf4"));
    const heap = bytes.indexOf("GCOL");
    expect((await rejection(openDataset(bytes.fill(0, heap + 16, heap + 32)))).message).toMatch(
      `the heap at byte ${heap} is malformed`,
    );
  });
});

describe("Blosc", () => {
  const values = Float32Array.from({ length: 5001 }, (_, i) => (i % 300) * (i % 7));
  const x = dataArray(values, { dims: "x", name: "v" });
  const reading = async (path, simd) => {
    const earlier = setOptions({ simd });
    return openDataset(path)
      .then(
        (read) => read.get("v").data,
        ({ code }) => code,
      )
      .finally(() => setOptions(earlier));
  };

  it("reads what the library packed, and judges damage alike with and without SIMD", async () => {
    const at = scratch();
    await save(x, at("a.zarr"), { compression: "blosc" });
    for (const simd of [true, false]) expect(await reading(at("a.zarr"), simd)).toEqual(values);
    const property = fc.asyncProperty(
      mutations(readFileSync(at("a.zarr/v/c/0"))),
      async (bytes) => {
        writeFileSync(at("a.zarr/v/c/0"), bytes);
        const [fast, plain] = [
          await reading(at("a.zarr"), true),
          await reading(at("a.zarr"), false),
        ];
        expect(String(fast)).toBe(String(plain));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 * RUNS });
  });
});

describe("a damaged Zarr store", () => {
  const ramp = dataset({ v: ["x", Float64Array.from({ length: 500 }, (_, i) => i % 50)] });
  const storeWith = async (options = {}) => {
    const at = scratch();
    await save(ramp, at(), { format: "zarr", consolidated: false, ...options });
    const edit = (key, change) => writeFileSync(at(key), change(readFileSync(at(key))));
    const declare = (changes, key = "v/zarr.json") =>
      edit(key, (text) => JSON.stringify({ ...JSON.parse(text), ...changes }));
    return { path: at(), at, edit, declare };
  };

  it.each(["none", "zstd", "gzip", "blosc"])(
    "with a cut or empty chunk of %s is an error that names it",
    async (compression) => {
      const { path, edit } = await storeWith({ compression });
      for (const end of [-8, 20, 0]) {
        edit("v/c/0", (bytes) => bytes.subarray(0, end));
        expect(await rejection(openDataset(path))).toMatchObject({
          code: "CORRUPT_FILE",
          place: 'chunk "v/c/0"',
        });
      }
    },
  );

  it.each(["zstd", "gzip", "blosc"])(
    "with garbage after the header of a chunk of %s is an error",
    async (compression) => {
      const { path, edit } = await storeWith({ compression });
      await openDataset(path);
      edit("v/c/0", (bytes) => bytes.fill(255, 24));
      expect((await rejection(openDataset(path))).code).toBe("CORRUPT_FILE");
    },
  );

  it("does not believe a chunk's claim to a huge size", async () => {
    const { path, edit } = await storeWith({ compression: "blosc" });
    edit("v/c/0", (bytes) => bytes.fill(127, 4, 8));
    expect((await rejection(openDataset(path))).message).toMatch(
      /claims to unpack to 2139062143 bytes/,
    );
  });

  it("checks a shard's index against its checksum", async () => {
    const { path, edit } = await storeWith({ encoding: { v: { chunks: [100], shards: [500] } } });
    edit("v/c/0", (bytes) => bytes.fill(255, bytes.length - 20, bytes.length - 4));
    expect((await rejection(openDataset(path))).message).toMatch(/checksum is wrong/);
  });

  it("refuses a huge shape before allocating, and opens it in chunks", async () => {
    const { path, declare } = await storeWith();
    declare({ shape: [1e12] });
    expect(await rejection(openDataset(path))).toMatchObject({
      code: "LIMIT_EXCEEDED",
      message: expect.stringContaining("chunks"),
    });
    const lazy = await openDataset(path, { chunks: { x: 1e9 } });
    expect(
      (
        await lazy
          .get("v")
          .isel({ x: [7, 507] })
          .compute()
      ).values,
    ).toEqual([7, NaN]);
  });

  it("does not follow a name out of the store", async () => {
    const { path, at, declare } = await storeWith();
    const metadata = { "../v": JSON.parse(readFileSync(at("v/zarr.json"), "utf8")) };
    declare({ consolidated_metadata: { kind: "inline", metadata } }, "zarr.json");
    expect((await rejection(openDataset(path))).message).toMatch(/leads out of the store/);
  });

  it("does not take an array whose folder is gone for an unwritten one", async () => {
    const { path, at } = await storeWith({ consolidated: true });
    rmSync(at("v"), { recursive: true });
    expect((await rejection(openDataset(path))).message).toMatch(/its folder is missing/);
  });

  it("names a codec that it lacks, and leaves out an array that no dtype holds", async () => {
    const { path, declare } = await storeWith();
    declare({ codecs: ["bytes", "numcodecs.lzma"] });
    expect(await rejection(openDataset(path))).toMatchObject({
      code: "UNSUPPORTED_FILE",
      message: expect.stringContaining('"lzma"'),
    });
    declare({ data_type: "r24" });
    const warnings = collectWarnings();
    expect((await openDataset(path)).has("v")).toBe(false);
    expect(warnings).toMatchObject([
      { code: "NOT_READ", message: expect.stringContaining('"r24"') },
    ]);
  });
});

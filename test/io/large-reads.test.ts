import { readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { dataArray, dataset, DenseArray, setOptions, slice } from "dimwise";
import { encode, openDataset } from "dimwise/io";
import { ready } from "h5wasm";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { unpack } from "../../src/io/cf/unpack.js";
import { swapBytes, unshuffle } from "../../src/io/reorder/bytes.js";
import { promptly } from "../../src/io/source/promptly.js";
import { rejection } from "./rejection.js";

const firstWrong = (got, want) =>
  got.length === want.length ? want.findIndex((value, i) => !Object.is(got[i], value)) : NaN;
const counting = (Typed, length) => new Typed(length).map((_, i) => (i * 7) % 65_521);
const field = (data, shape, attrs = {}) =>
  dataset({ v: dataArray(data, { dims: ["t", "x"], shape, attrs }) });

describe.each([true, false])("with simd %s", (simd) => {
  beforeEach(() => void setOptions({ simd }));
  afterEach(() => void setOptions({ simd: true }));

  it.each([2, 4, 8])("numbers of %i bytes are swapped, and nothing beside them", (width) => {
    for (const count of [0, 1, 5, 8195]) {
      const bytes = counting(Uint8Array, count * width + 2);
      const want = Buffer.from(bytes);
      want.subarray(1, -1)[`swap${8 * width}`]();
      swapBytes(bytes.subarray(1, -1), width);
      expect(want.equals(bytes)).toBe(true);
    }
  });

  it.each([1, 2, 3, 4, 8, 16, 32])("elements of %i bytes are unshuffled", (width) => {
    for (const count of [0, 3, 9001]) {
      const plain = new Uint8Array((count + 1) * width - 1).map((_, i) => i % 251);
      const planes = plain.map((byte, i) =>
        i < count * width ? plain[(i % count) * width + Math.floor(i / count)] : byte,
      );
      expect(firstWrong(unshuffle(planes, width, new Uint8Array(plain.length)), plain)).toBe(-1);
    }
  });

  it("16-bit integers are unpacked to float32 with each step rounded, as NumPy does it", () => {
    const single = Math.fround;
    const [codes, scale, offset] = [counting(Int16Array, 9363), single(0.01), single(0.3)];
    const packing = { dtype: "float32", fills: ["21"], scale, offset } as const;
    const { storage } = unpack(new DenseArray("int16", [codes.length], codes), packing) as any;
    const want = Float32Array.from(codes, (code: number) =>
      code === 21 ? NaN : single(code * scale) + offset,
    );
    expect(firstWrong(storage, want)).toBe(-1);
  });

  it.each([
    [Float32Array, { _FillValue: 21, missing_value: 700 }, (code) => code],
    [Int16Array, { _FillValue: 21, missing_value: 700 }, (code) => code],
    [
      Uint16Array,
      { missing_value: [21, 700], scale_factor: 0.01, add_offset: 280 },
      (code) => code * 0.01 + 280,
    ],
  ])("several slabs of %o with %j are decoded as chunks are", async (Typed, attrs, meaning) => {
    const shape = [Typed === Float32Array ? 55 : 107, 10_007];
    const codes = counting(Typed, shape[0] * shape[1]);
    const options = { version: 5, unlimitedDims: "t" } as const;
    const bytes = await encode(field(codes, shape, attrs), "netcdf3", options);
    const whole = (await openDataset(bytes)).get("v");
    const want = Float64Array.from(codes).map((code) =>
      code === 21 || code === 700 ? NaN : meaning(code),
    );
    expect(firstWrong(whole.data, want)).toBe(-1);
    const lazy = (await openDataset(bytes, { chunks: "auto" })).get("v");
    expect([whole.dtype, whole.attrs, whole.encoding]).toEqual([lazy.dtype, {}, lazy.encoding]);
  });
});

describe("large chunks of netCDF-4", () => {
  /** How often HDF5 itself is asked for values. */
  async function watchLibrary() {
    const spy = vi.spyOn(await ready, "get_dataset_data");
    onTestFinished(() => spy.mockRestore());
    return () => spy.mock.calls.length;
  }

  it.each([
    ["none", [2, 8500]],
    ["none", [3, 3000]],
    ["zlib", [2, 8500]],
    ["zlib", [3, 3000]],
  ])("in %s, of %j, are found through an index of two levels", async (compression, chunks) => {
    const values = counting(Float64Array, 141 * 8500);
    const ds = field(values, [141, 8500]);
    const encoding = { v: { compression, level: 1, chunks, _FillValue: -1 } };
    const bytes = await encode(ds, "netcdf4", { encoding } as any);
    const calls = await watchLibrary();
    expect(firstWrong((await openDataset(bytes)).get("v").data, values)).toBe(-1);
    expect(calls()).toBe(0);
    const box = { t: slice(129, 134), x: slice(2990, 3020) };
    const lazy = await openDataset(bytes, { chunks: {} });
    expect((await lazy.isel(box).compute()).equals(ds.isel(box))).toBe(true);
  });

  it("are left to HDF5 if they are damaged, and it says so", async () => {
    const ds = field(counting(Float64Array, 40_000), [4, 10_000]);
    const encoding = { v: { compression: "zlib", chunks: [1, 10_000] } };
    const bytes = Buffer.from(await encode(ds, "netcdf4", { encoding } as any));
    const index = bytes.indexOf("TREE\x01");
    const firstChunk = Number(bytes.readBigUint64LE(index + 56));
    for (const at of [index, index + 24, index + 56, index + 62, firstChunk + 100]) {
      const damaged = Buffer.from(bytes).fill(bytes[at] ^ 0x55, at, at + 1);
      if (at === index + 24) damaged.writeUInt32LE(50, at);
      expect((await rejection(openDataset(damaged))).code).toBe("CORRUPT_FILE");
    }
  });
});

it("lets the event loop turn among calls to the file system that are made at once", async () => {
  const [block, wait] = [() => void readFileSync(new URL(import.meta.url)), () => nextTurn()];
  let turned = false;
  setImmediate(() => (turned = true));
  for (let call = 0; call < 1e5 && !turned; call++) await promptly(block, wait);
  expect(turned).toBe(true);
});

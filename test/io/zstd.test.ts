import { readFileSync } from "node:fs";
import { setOptions } from "dimwise";
import fc from "fast-check";
import { registry } from "zarrita";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { unpackZstd } from "../../src/io/compression/zstd.js";
import { mutations, RUNS } from "./mutations.js";

/** Packs with the reference library. */
async function pack(bytes, level): Promise<Uint8Array> {
  const Zstd: any = await registry.get("zstd")?.();
  return Zstd.fromConfig({ level }).encode(bytes);
}

let seed = 1;
const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
const bytesOf = (length, make) => new Uint8Array(length).map((_, i) => make(i));
const join = (...parts) => Buffer.concat(parts.map((part) => Uint8Array.from(part)));
const little = (value, length) => bytesOf(length, (i) => value / 256 ** i);
const unpack = (bytes) => Buffer.from(unpackZstd(bytes, 1 << 24));

const prose = readFileSync(new URL("../../docs/files.md", import.meta.url));
const noise = bytesOf(140_000, () => random(256));
const SAMPLES = {
  nothing: new Uint8Array(),
  "a line": prose.subarray(0, 200),
  prose,
  noise,
  zeros: new Uint8Array(300_000),
  "a few symbols": bytesOf(20_003, () => random(1 + random(9))),
  "every short period": bytesOf(30_000, (i) => noise[i % (1 + Math.floor(i / 300))]),
  "long runs and far matches": join(noise, prose, noise.subarray(5, 70_000), prose),
  measurements: new Uint8Array(
    new Float32Array(70_000).map((_, i) => Math.round(i / 99 + random(30)) / 100).buffer,
  ),
};

const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const block = (last, kind, size, contents) =>
  join(little(Number(last) + 2 * kind + 8 * size, 3), contents);
/** A frame with a window of 128 kB and no size. */
const frame = (...blocks) => join(MAGIC, [0, 0x38], ...blocks);
const compressed = (...contents) => block(true, 2, contents.length, contents);

describe.each([true, false])("Zstandard with simd %s", (simd) => {
  beforeEach(() => void setOptions({ simd }));
  afterEach(() => void setOptions({ simd: true }));

  it.each(Object.keys(SAMPLES))("unpacks %s at low and high levels", async (name) => {
    for (const level of [1, 5, 16])
      expect(unpack(await pack(SAMPLES[name], level)).equals(SAMPLES[name])).toBe(true);
  });

  it("keeps the window of a frame that is several times longer", async () => {
    const long = join(...Array.from({ length: 14 }, (_, k) => noise.subarray(k * 97)));
    expect(unpack(await pack(long, 1)).equals(long)).toBe(true);
  });

  it("joins frames, and passes over those that say so", async () => {
    const skipped = join([0x53, 0x2a, 0x4d, 0x18], little(2, 4), [9, 9]);
    const runs = frame(block(false, 1, 3, [65]), block(false, 0, 0, []), block(true, 0, 1, [66]));
    const bytes = join(skipped, runs, await pack(prose, 3), skipped);
    expect(unpack(bytes).toString()).toBe(`AAAB${prose}`);
  });

  it("follows tables of one symbol, also in the most sequences that a block counts in three bytes", () => {
    // Each takes one of the repeated literals, and a match of three at the last distance, 1.
    const count = 0x7f00 + 5;
    const literals = [...little(13 + 16 * count, 3), 7];
    const bytes = frame(compressed(...literals, 255, 5, 0, 0b01010100, 1, 0, 0, 1));
    expect(unpack(bytes).equals(Buffer.alloc(4 * count, 7))).toBe(true);
  });

  // As the zstd command gives them.
  it.each([
    [0, 0x51d8e999],
    [1, 0xdb052768],
    [31, 0xe7e12fa9],
    [32, 0x16e5ed4d],
    [45, 0x6fe9c24c],
    [300_001, 0xbf996e96],
  ])("checks the checksum of %i bytes", async (length, checksum) => {
    const squares = bytesOf(length, (i) => (i * i) % 251);
    const bytes = join(await pack(squares, 3), little(checksum, 4));
    bytes[4] |= 4;
    expect(unpack(bytes).equals(squares)).toBe(true);
    bytes[bytes.length - 1] ^= 1;
    expect(() => unpack(bytes)).toThrow("its checksum is wrong");
  });

  it.each([
    ["other bytes", prose, /not a frame of Zstandard/],
    ["a dictionary", join(MAGIC, [1, 0, 7]), /with a dictionary is not supported/],
    ["a false size", join(MAGIC, [32, 5], block(true, 1, 4, [0])), /4 bytes, but claims 5/],
    ["a huge size", join(MAGIC, [0xe0], little(2 ** 40, 8)), /more than 16777216 bytes/],
    ["endless runs", frame(...Array(200).fill(block(false, 1, 2 ** 17, [0]))), /more than/],
    ["a reserved block", frame(block(true, 3, 0, [])), /malformed/],
    ["a match before the start", frame(compressed(0, 1, 0b01010100, 0, 0, 0, 1)), /malformed/],
    ["tables that were never given", frame(compressed(8, 7, 1, 0b11111100, 1)), /malformed/],
  ])("refuses %s", (_, bytes, message) => {
    expect(() => unpack(bytes)).toThrow(message);
  });

  it("refuses a frame that is cut short, wherever it ends", async () => {
    const bytes = await pack(prose.subarray(0, 600), 3);
    for (let end = 0; end < bytes.length; end++)
      expect(() => unpack(bytes.subarray(0, end))).toThrow("ends within");
  });
});

it("judges damage to Zstandard alike with and without SIMD, and never crashes", async () => {
  const outcome = (bytes, simd) => {
    setOptions({ simd });
    try {
      return unpack(bytes).toString("hex");
    } catch (error: any) {
      expect(error.name).toMatch(/^(Dimwise)?Error$/);
      return error.message;
    } finally {
      setOptions({ simd: true });
    }
  };
  for (const name of ["a line", "prose", "a few symbols", "measurements"]) {
    const bytes = await pack(SAMPLES[name].subarray(0, 2000), 16);
    const property = fc.property(mutations(bytes), (damaged) => {
      expect(outcome(damaged, true)).toBe(outcome(damaged, false));
    });
    fc.assert(property, { seed: 1, numRuns: 150 * RUNS });
  }
});

import { dataset, DimwiseError } from "dimwise";
import { encode, openDataset } from "dimwise/io";
import fc from "fast-check";
import { expect, it } from "vitest";
import { unpackLz4Frame } from "../../src/io/compression/lz4.js";
import { parseDas } from "../../src/io/dap/das.js";
import { collectWarnings } from "../failure.js";
import { DAS, DODS } from "./dap-response.js";

const RUNS = Number(process.env.DIMWISE_FUZZ_RUNS ?? 150);

const ds = dataset(
  { v: ["time", [0.5, -0.25, 0.125]], note: ["time", ["=a", 'b,"c"', null]] },
  { coords: { time: [new Date(0), new Date(10), new Date(20)] } },
);

/** Seeded copies of some bytes, each with a few changed, dropped or repeated, or cut short. */
function mutants(bytes: Uint8Array) {
  const byte = fc.oneof(
    fc.nat(255),
    fc.constantFrom(0, 255, 127, ...Buffer.from('\n\r",;\t #.-:{}[]9')),
  );
  const edit = fc.tuple(
    fc.constantFrom("set", "set", "drop", "repeat", "cut"),
    fc.nat(bytes.length - 1),
    byte,
  );
  return fc
    .sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { numRuns: RUNS, seed: 6 })
    .map((edits) => {
      const copy = [...bytes];
      for (const [kind, at, value] of edits) {
        if (kind === "set") copy.splice(at, 1, value);
        else if (kind === "repeat") copy.splice(at, 0, ...copy.slice(at, at + (value % 16)));
        else copy.splice(at, kind === "cut" ? Infinity : 1);
      }
      return Uint8Array.from(copy);
    });
}

/** An error that a parser raised on purpose, and not one that it let escape. */
function expectDeliberate(error, input) {
  const note = `${JSON.stringify(Buffer.from(input).toString("latin1"))}: ${error.cause?.stack}`;
  expect(error, note).toBeInstanceOf(DimwiseError);
  expect(error.cause instanceof TypeError || error.cause instanceof RangeError, note).toBe(false);
}

it.each([
  ["csv", () => encode(ds, "csv")],
  [
    "tsv",
    async () => Buffer.from("Title\nd  t (s)  v\n13/01/20  1:00 PM  1,5\n14/01/20  2:00 PM  2,5\n"),
  ],
  ["json", () => encode(ds, "json")],
  ["wav", () => encode(ds.get("v").expandDims({ channel: 3 }), "wav")],
  ["arrow", () => encode(ds, "arrow")],
  ["opendap", async () => DODS],
])(
  "opens or clearly refuses a damaged %s file",
  async (format, make) => {
    collectWarnings();
    let refused = 0;
    for (const bytes of mutants(await make())) {
      await openDataset(bytes, { format }).catch((error) => {
        expectDeliberate(error, bytes);
        expect(error.message).toMatch(/^the given bytes/);
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(0);
  },
  1000 * RUNS,
);

it("parses or clearly refuses a damaged DAS", () => {
  for (const bytes of mutants(Buffer.from(DAS))) {
    try {
      expect(parseDas("a.das", Buffer.from(bytes).toString()).children.size).toBeLessThan(8);
    } catch (error) {
      expectDeliberate(error, bytes);
    }
  }
});

it("expands damaged LZ4 to its stated length or not at all", () => {
  const frame = Uint8Array.of(
    4,
    0x22,
    0x4d,
    0x18,
    0x60,
    0x40,
    0x82,
    8,
    0,
    0,
    0,
    0x2f,
    97,
    98,
    2,
    0,
    1,
    0x10,
    99,
    0,
    0,
    0,
    0,
  );
  const lengths = mutants(frame).map((bytes) => {
    try {
      return unpackLz4Frame(bytes, 23).length;
    } catch {
      return "refused";
    }
  });
  expect(new Set(lengths)).toEqual(new Set([23, "refused"]));
});

it.each(["wav", "json", "arrow"])(
  "refuses a %s file that is cut short anywhere",
  async (format) => {
    const bytes = await encode(ds.get("v"), format);
    for (let length = 1; length < bytes.length - 1; length += format === "wav" ? 1 : 13) {
      await expect(
        openDataset(bytes.subarray(0, length), { format }),
        `at ${length}`,
      ).rejects.toThrow(DimwiseError);
    }
  },
);

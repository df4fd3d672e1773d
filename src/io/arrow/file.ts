import { type Table, tableToIPC } from "@uwdata/flechette";
import { DimwiseError } from "../../errors/error.js";
import type { Reader, Writer } from "../format.js";
import { indexShape, type TableOptions } from "../table/grid.js";
import { decodeTable, tableToDataset } from "./decode.js";
import { buildTable } from "./build.js";

/** No byte of zstd stands for more than this many. */
const MAX_ZSTD_RATIO = 2 ** 15;

const damaged = (): DimwiseError =>
  new DimwiseError("CORRUPT_FILE", "its zstd data is damaged. Get a fresh copy.");

/** flechette cannot wait for a codec, so a first pass only finds the buffers that are in zstd. */
async function decodeAnyTable(bytes: Uint8Array): Promise<Table> {
  const packed: [buffer: Uint8Array, length: number][] = [];
  const table = decodeTable(bytes, (buffer, length) => {
    if (length > MAX_ZSTD_RATIO * buffer.length) throw damaged();
    packed.push([buffer, length]);
    return new Uint8Array(length);
  });
  if (packed.length === 0) return table;
  const entry = await (await import("zarrita")).registry.get("zstd")?.();
  const codec = entry?.fromConfig({}, {} as never) as {
    decode(buffer: Uint8Array): Promise<Uint8Array>;
  };
  const expanded: Uint8Array[] = [];
  for (const [buffer, length] of packed) {
    const plain = await codec.decode(buffer);
    if (plain.length !== length) throw damaged();
    expanded.push(plain);
  }
  let next = 0;
  return decodeTable(bytes, () => expanded[next++]);
}

export const reader: Reader<TableOptions> = {
  options: indexShape,
  read: async (source, options) =>
    tableToDataset(await decodeAnyTable(await source.readAll()), options),
};

export const writer: Writer = {
  write: (x, target) => target.write(tableToIPC(buildTable(x), { format: "file" }) as Uint8Array),
};

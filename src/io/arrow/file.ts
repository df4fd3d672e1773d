import { type Table, tableToIPC } from "@uwdata/flechette";
import type { Reader, Writer } from "../format.js";
import { indexShape, type TableOptions } from "../table/grid.js";
import { damaged } from "./damaged.js";
import { decodeTable, tableToDataset } from "./decode.js";
import { buildTable } from "./build.js";

/** flechette cannot wait for a codec, so a first pass only finds the buffers that are in zstd. */
async function decodeAnyTable(bytes: Uint8Array): Promise<Table> {
  const packed: [buffer: Uint8Array, length: number][] = [];
  const table = decodeTable(bytes, (buffer, length) => {
    packed.push([buffer, length]);
    return new Uint8Array(length);
  });
  if (packed.length === 0) return table;
  const { compressor } = await import("../zarr/compressors.js");
  const codec = await compressor({ name: "zstd", configuration: {} });
  const expanded: Uint8Array[] = [];
  for (const [buffer, length] of packed) {
    try {
      const plain = await codec.decode(buffer, length);
      if (plain.length !== length) throw new Error(`it holds ${plain.length} bytes, not ${length}`);
      expanded.push(plain.byteOffset % 8 === 0 ? plain : plain.slice());
    } catch (cause) {
      throw damaged(`a zstd buffer of ${buffer.length} bytes does not unpack`, cause);
    }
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

import { tableToIPC } from "@uwdata/flechette";
import { DimwiseError } from "../../errors/error.js";
import type { Reader, Writer } from "../format.js";
import { indexShape, type TableOptions } from "../table/grid.js";
import { decodeTable, tableToDataset } from "./decode.js";
import { buildTable } from "./build.js";

/** No byte of zstd stands for more than this many. */
const MAX_ZSTD_RATIO = 2 ** 15;

async function expandZstd(
  buffers: readonly [packed: Uint8Array, out: Uint8Array][],
): Promise<void> {
  const { registry } = await import("zarrita");
  const entry = await registry.get("zstd")?.();
  const codec = entry?.fromConfig({}, {} as never) as {
    decode(bytes: Uint8Array): Promise<Uint8Array>;
  };
  for (const [packed, out] of buffers) {
    const bytes = await codec.decode(packed);
    if (bytes.length !== out.length)
      throw new DimwiseError("CORRUPT_FILE", "its zstd data is damaged. Get a fresh copy.");
    out.set(bytes);
  }
}

export const reader: Reader<TableOptions> = {
  options: indexShape,
  async read(source, options) {
    // flechette cannot wait for a codec, so it gets empty buffers, which are filled before they are read.
    const pending: [Uint8Array, Uint8Array][] = [];
    const table = decodeTable(await source.readAll(), (packed, length) => {
      if (length > MAX_ZSTD_RATIO * packed.length) throw new Error("its zstd data is damaged");
      return pending[pending.push([packed, new Uint8Array(length)]) - 1][1];
    });
    if (pending.length > 0) await expandZstd(pending);
    return tableToDataset(table, options);
  },
};

export const writer: Writer = {
  write: (x, target) => target.write(tableToIPC(buildTable(x), { format: "file" }) as Uint8Array),
};

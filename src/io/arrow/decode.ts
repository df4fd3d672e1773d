import {
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  type Table,
  tableFromIPC,
} from "@uwdata/flechette";
import type { Dataset } from "../../containers/dataset.js";
import { parseJson } from "../../containers/dict/json.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import type { Variables } from "../../labels/frame.js";
import { Variable } from "../../labels/variable.js";
import { messageOf } from "../file-error.js";
import { datasetOf, freeName, ROW, type TableOptions, toGrid } from "../table/grid.js";
import { fromColumn } from "./columns.js";
import { damaged } from "./damaged.js";
import { unpackLz4Frame } from "../compression/lz4.js";
import { describe, parseLayout, restore } from "./restore.js";
import { LAYOUT_KEY } from "./build.js";
import { verifyFraming } from "./verify.js";

/** Expands a buffer to a known length. */
export type Decompress = (bytes: Uint8Array, length: number) => Uint8Array;

const needsAwait: Decompress = () => {
  throw new DimwiseError(
    "INVALID_ARGUMENT",
    "fromArrow: these bytes are compressed with zstd. Await openDataset on them.",
  );
};

/** Decodes Arrow's bytes, with exact integers. flechette's codecs are global, so ours are only lent. */
export function decodeTable(given: Uint8Array, zstd = needsAwait): Table {
  const codecs = [
    [CompressionType.LZ4_FRAME, unpackLz4Frame] as const,
    [CompressionType.ZSTD, zstd] as const,
  ];
  const lent = codecs.filter(([type]) => !getCompressionCodec(type));
  for (const [type, decode] of lent)
    setCompressionCodec(type, { decode, encode: (bytes) => bytes });
  try {
    const rows = String(verifyFraming(given).filter((count) => count !== 0));
    const bytes = given.byteOffset % 8 === 0 ? given : given.slice();
    const table = tableFromIPC(bytes, { useBigInt: true, useBigIntTimestamp: true });
    table.children.forEach(({ data }, k) => {
      if (String(data.map(({ length }) => length)) !== rows)
        throw new Error(`the column ${show(table.names[k])} differs in length from its table`);
    });
    return table;
  } catch (cause) {
    if (cause instanceof DimwiseError) throw cause;
    const tripped = cause instanceof TypeError || cause instanceof RangeError;
    throw damaged(tripped ? "a batch does not match the schema" : messageOf(cause), cause);
  } finally {
    for (const [type] of lent) setCompressionCodec(type, null as never);
  }
}

/** The columns that pandas had as its index. A plain range of rows is described, not named. */
function pandasIndex(metadata: string | undefined, columns: Variables): string[] | undefined {
  const { index_columns: listed } = Object(
    parseJson("the table's pandas metadata", metadata ?? "{}"),
  ) as { index_columns?: unknown };
  const index = [listed].flat().filter((name): name is string => columns.has(name as string));
  return index.length > 0 ? index : undefined;
}

export function tableToDataset(table: Table, { index }: TableOptions): Dataset {
  const read = new Map<string, Variable>();
  table.schema.fields.forEach((field, k) => {
    const name = field.name ?? "";
    const array = fromColumn(name, table.getChildAt(k));
    if (array) read.set(freeName(name, read), new Variable([ROW], array));
    else
      warn("NOT_READ", `The column ${show(name)} holds lists, structs or bytes, and is left out.`);
  });
  const { metadata } = table.schema;
  const recorded = metadata?.get(LAYOUT_KEY);
  const layout = recorded === undefined ? undefined : parseLayout(recorded);
  const columns = layout ? describe(read, layout) : read;
  const dims = layout && [...layout.sizes.keys()];
  const asRecorded = layout && (index === undefined || String(index) === String(dims));
  const usual =
    dims?.filter((dim) => columns.has(dim)) ?? pandasIndex(metadata?.get("pandas"), columns);
  return datasetOf(
    (asRecorded ? restore(columns, layout) : undefined) ??
      toGrid(columns, { index: index ?? usual }, (row) => `row ${row}`).with({
        attrs: layout?.attrs,
      }),
  );
}

import { type Table, tableToIPC } from "@uwdata/flechette";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import type { Container } from "../../labels/container.js";
import { viewBytes } from "../source/bytes.js";
import { indexShape, type TableOptions } from "../table/grid.js";
import { buildTable } from "./build.js";
import { decodeTable, tableToDataset } from "./decode.js";

/** A `Table` of @uwdata/flechette. It is described here, so that no program needs that package's types. */
export interface ArrowTable {
  readonly numRows: number;
  readonly names: readonly PropertyKey[];
  getChild(
    name: string,
  ): Iterable<unknown> & { at(row: number): unknown; toArray(): ArrayLike<unknown> };
  toArray(): Record<string, unknown>[];
}

/**
 * Makes a long Arrow table of a Dataset or a DataArray, with a row for each cell of its grid. The
 * table's metadata lets `fromArrow` restore the dimensions and attrs.
 *
 * @example
 * toArrow(ds).getChild("rain").toArray();
 */
export function toArrow(x: Container): ArrowTable {
  return buildTable(x);
}

const readOptions = defineOptions(indexShape);

function bytesOfTable(table: unknown): Uint8Array {
  if (ArrayBuffer.isView(table)) return viewBytes(table);
  if (table instanceof ArrayBuffer) return new Uint8Array(table);
  // How a table gives its values depends on how it was made; its bytes do not.
  if (Array.isArray((table as Table | undefined)?.children))
    return tableToIPC(table as Table, {}) as Uint8Array;
  throw new DimwiseError(
    "INVALID_ARGUMENT",
    `fromArrow: expected a table of @uwdata/flechette or Arrow's bytes, but got ${show(table)}. ` +
      `For a table of another library, pass what its tableToIPC gives.`,
  );
}

/**
 * Builds a Dataset from an Arrow table, file or stream. Several index columns make it a grid.
 *
 * @example
 * fromArrow(await response.arrayBuffer(), { index: ["city", "year"] });
 */
export function fromArrow(
  table: ArrowTable | ArrayBuffer | Uint8Array,
  options?: TableOptions,
): Dataset {
  const chosen = readOptions("fromArrow", options);
  return tableToDataset(decodeTable(bytesOfTable(table)), chosen);
}

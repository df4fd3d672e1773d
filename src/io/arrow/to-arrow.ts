import { type Table, tableFromColumns } from "@uwdata/flechette";
import { datasetToDict } from "../../containers/dict/write.js";
import type { Container } from "../../labels/container.js";
import { VERSION, VERSION_KEY } from "../json/version.js";
import { tableFrame, toColumns } from "../table/long.js";
import { toColumn } from "./columns.js";

/** The key, in a schema's metadata, of the dict layout without its data. */
export const LAYOUT_KEY = "dimwise";

/**
 * Makes a long Arrow table of a Dataset or a DataArray, with a row for each cell of its grid. The
 * table's metadata lets `fromArrow` restore the dimensions and attrs.
 *
 * @example
 * toArrow(ds).getChild("rain").toArray();
 */
export function toArrow(x: Container): Table {
  const frame = tableFrame("toArrow", x);
  const table = tableFromColumns(
    [...toColumns(frame)].map(([name, each]) => [name, toColumn(name, each)]),
  );
  const layout = { [VERSION_KEY]: VERSION, ...datasetToDict(frame, { data: false }) };
  table.schema.metadata = new Map([[LAYOUT_KEY, JSON.stringify(layout)]]);
  return table;
}

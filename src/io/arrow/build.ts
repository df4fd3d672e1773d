import { type Table, tableFromColumns } from "@uwdata/flechette";
import { datasetToDict } from "../../containers/dict/write.js";
import type { Container } from "../../labels/container.js";
import { VERSION, VERSION_KEY } from "../json/version.js";
import { tableFrame, toColumns } from "../table/long.js";
import { toColumn } from "./columns.js";

/** The key, in a schema's metadata, of the dict layout without its data. */
export const LAYOUT_KEY = "dimwise";

export function buildTable(x: Container): Table {
  const frame = tableFrame("toArrow", x);
  const table = tableFromColumns(
    [...toColumns(frame)].map(([name, each]) => [name, toColumn(name, each)]),
  );
  const layout = { [VERSION_KEY]: VERSION, ...datasetToDict(frame, { data: false }) };
  table.schema.metadata = new Map([[LAYOUT_KEY, JSON.stringify(layout)]]);
  return table;
}

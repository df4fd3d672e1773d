import { DataArray } from "../../containers/data-array.js";
import { DataTree } from "../../containers/data-tree.js";
import { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show, showNames } from "../../errors/show.js";
import type { Container } from "../../labels/container.js";
import type { Reader } from "../format.js";
import { datasetOf } from "../table/grid.js";
import { openText } from "../text/charset.js";
import { type CellOptions, cellShape } from "../text/options.js";
import { findTables } from "./find-tables.js";
import { asText, tableToFrame } from "./frame.js";
import { lineOf } from "./lines.js";
import { parseLeniently } from "./parse.js";
import { requireKnownVersion, VERSION_KEY } from "./version.js";

/** The container that a dict stands for; `undefined` if it has none of the layout's keys. */
function containerIn({
  [VERSION_KEY]: version,
  ...dict
}: Record<string, unknown>): Container | undefined {
  requireKnownVersion(version);
  if (isPlainObject(dict.children)) return DataTree.fromDict(dict);
  if ("data" in dict && ("dims" in dict || "coords" in dict)) return DataArray.fromDict(dict);
  const isVariable = (value: unknown): boolean =>
    isPlainObject(value) && "data" in value && "dims" in value;
  const isDataset =
    "data_vars" in dict || isPlainObject(dict.coords) || Object.values(dict).some(isVariable);
  return isDataset ? Dataset.fromDict(dict) : undefined;
}

/** The one table in some JSON, with whatever stands beside it as a preamble. */
function readTable(file: string, json: unknown, text: string, options: CellOptions): Dataset {
  const found = findTables(json);
  if (found.length !== 1) {
    const message =
      found.length > 1
        ? `it holds several tables, under ${showNames(found.map(({ path }) => path.join(".")))}. Parse it with JSON.parse, and give one to fromRecords or dataset().`
        : `expected the layout of toDict, a list of records, or columns of one length by name, but got ${show(json, 1)}. Parse it with JSON.parse, and give its parts to dataset().`;
    throw new DimwiseError("INVALID_DATA", message);
  }
  const [{ table, path, rest }] = found;
  const frame = tableToFrame(file, table, (cell) => lineOf(text, [...path, ...cell]), options);
  const encoding = Object.keys(rest).length > 0 ? { preamble: [asText(rest)] } : {};
  return datasetOf(frame.with({ encoding }));
}

export const reader: Reader<CellOptions> = {
  options: cellShape,
  async read(source, options) {
    const bytes = await openText(source, options.charset);
    const [json, text] = parseLeniently(
      new TextDecoder().decode(await bytes.read(0, bytes.size, source.signal)),
      /\.(jsonl|ndjson)(\.gz)?$/i.test(source.name),
    );
    const container = isPlainObject(json) ? containerIn(json) : undefined;
    const unused = Object.entries(options).find(
      ([key, value]) => key !== "charset" && value !== undefined,
    );
    if (container && unused) {
      const message = `the option ${unused[0]} is for tables, but this is a ${container.kind} with its own layout. Leave it out.`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    return container ?? readTable(source.name, json, text, options);
  },
};

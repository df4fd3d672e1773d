import { DataArray } from "../../containers/data-array.js";
import { DataTree } from "../../containers/data-tree.js";
import { Dataset } from "../../containers/dataset.js";
import { parseJson } from "../../containers/dict/json.js";
import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show, showNames } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Container } from "../../labels/container.js";
import type { Reader } from "../format.js";
import { datasetOf } from "../table/grid.js";
import { openText } from "../text/charset.js";
import { type CellOptions, cellShape } from "../text/options.js";
import { type JsonPath, lineOf } from "./lines.js";
import { asText, keysOfTables, tableIn, tableToFrame } from "./tables.js";
import { requireKnownVersion, VERSION_KEY } from "./version.js";

/** A string, which is passed over; or a code fence, a comment, or a comma with nothing after it. */
const SLACK = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|^```\w*$|\/\/.*|,(?=\s*[\]}])/gm;

/**
 * Parses JSON, also as people edit it and as loggers write it, with a record to each line. It also gives the
 * strict text that it took, whose lines are the same.
 */
function parseLeniently(text: string): [json: unknown, strict: string] {
  try {
    return [parseJson("JSON", text), text];
  } catch (error) {
    if (!(error instanceof DimwiseError) || error.code !== "INVALID_DATA") throw error;
  }
  const tidy = text
    .replace(/\r\n?/g, "\n")
    .replace(SLACK, (match) => (match.startsWith('"') ? match : " ".repeat(match.length)));
  const isLines = /^\s*\{.*\}[ \t]*\n\s*\{/.test(tidy);
  const strict = isLines ? `[${tidy.replace(/\}(?=[ \t]*\n\s*\{)/g, "},")}]` : tidy;
  return [parseJson("JSON", strict), strict];
}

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

/** The one table within an object, and as a preamble whatever stands beside it. */
function unwrap(json: unknown): [inner: unknown, path: JsonPath, encoding: Attrs] {
  const keys = keysOfTables(json);
  if (keys.length === 0) return [json, [], {}];
  if (keys.length > 1) {
    const message = `it holds several tables, under ${showNames(keys)}. Parse it with JSON.parse, and give one to fromRecords or dataset().`;
    throw new DimwiseError("INVALID_DATA", message);
  }
  const { [keys[0]]: inner, ...rest } = json as Record<string, unknown>;
  return [inner, keys, Object.keys(rest).length > 0 ? { preamble: [asText(rest)] } : {}];
}

export const reader: Reader<CellOptions> = {
  options: cellShape,
  async read(source, options) {
    const bytes = await openText(source, options.charset);
    const [json, text] = parseLeniently(
      new TextDecoder().decode(await bytes.read(0, bytes.size, source.signal)),
    );
    const container = isPlainObject(json) ? containerIn(json) : undefined;
    const unused = Object.entries(options).find(
      ([key, value]) => key !== "charset" && value !== undefined,
    );
    if (container && unused) {
      const message = `the option ${unused[0]} is for tables, but this is a ${container.kind} with its own layout. Leave it out.`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    if (container) return container;
    const [inner, outerPath, encoding] = unwrap(json);
    const table = tableIn(inner);
    const lineIn = (path: JsonPath): number => lineOf(text, [...outerPath, ...path]);
    if (table)
      return datasetOf(tableToFrame(source.name, table, lineIn, options).with({ encoding }));
    throw new DimwiseError(
      "INVALID_DATA",
      `expected the layout of toDict, a list of records, or columns of one length by name, but got ` +
        `${show(json, 1)}. Parse it with JSON.parse, and give its parts to dataset().`,
    );
  },
};

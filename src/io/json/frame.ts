import type { Frame } from "../../labels/frame.js";
import { toGrid } from "../table/grid.js";
import { columnOf, placeOfRecord } from "../table/records.js";
import { Interpreter } from "../text/interpret.js";
import { type CellOptions, dtypeAskedFor } from "../text/options.js";
import { settle } from "../text/settle.js";
import type { TextColumn } from "../text/survey.js";
import type { JsonPath } from "./lines.js";
import type { Table } from "./tables.js";

export function asText(value: unknown): string | null {
  if (value === null || Number.isNaN(value)) return null;
  if (typeof value !== "object") return String(value);
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === "bigint" ? String(item) : item,
  );
}

/** A table's frame. JSON has no dates, so text is understood as it is in a CSV file. */
export function tableToFrame(
  file: string,
  { fields, pathOf }: Table,
  lineOf: (path: JsonPath) => number,
  options: CellOptions,
): Frame {
  const placeOf = (row: number, name = [...fields.keys()][0]): string =>
    `line ${lineOf(pathOf(row, name))}, ${placeOfRecord(row)}`;
  const texts = new Map<string, TextColumn>();
  for (const [name, values] of fields) {
    const asked = dtypeAskedFor(options, name);
    const types = new Set(values.filter((value) => value !== null).map((value) => typeof value));
    const textual =
      types.size > 1 || [...types].some((type) => type !== "number" && type !== "boolean");
    if (!textual && asked !== "string" && asked !== "datetime") continue;
    const guarded = !types.has("number") && !types.has("bigint");
    texts.set(name, { name, cells: values.map(asText), guarded });
  }
  const origin = {
    file,
    placeOf,
    likelyMark: (cell: string) => (cell.includes(".") ? ("." as const) : undefined),
  };
  const interpreter = new Interpreter([...texts.values()], origin, options);
  const columns = [...fields].map(([name, values]) => {
    const text = texts.get(name);
    return [name, text ? interpreter.read(text) : columnOf("JSON", name, values)] as const;
  });
  return toGrid(settle(file, new Map(columns), options), options, placeOf);
}

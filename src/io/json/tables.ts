import { isPlainObject } from "../../errors/show.js";
import type { Frame } from "../../labels/frame.js";
import { freeName, toGrid } from "../table/grid.js";
import { columnOf, fieldsOf, placeOfRecord } from "../table/records.js";
import { Interpreter } from "../text/interpret.js";
import { type CellOptions, dtypeAskedFor } from "../text/options.js";
import { settle } from "../text/settle.js";
import { kindOf, type TextColumn } from "../text/survey.js";
import type { JsonPath } from "./lines.js";

type Fields = Map<string, unknown[]>;

export interface Table {
  readonly fields: Fields;
  /** Where a cell lies within the table's JSON. */
  pathOf(row: number, name: string): JsonPath;
}

/** A record's values, with those of an object within it under names such as "wind.speed". */
function flatEntries(record: object, prefix = ""): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isPlainObject(value) ? flatEntries(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

function tableOfRecords(records: readonly unknown[]): Table {
  const isNested = (record: unknown): record is object =>
    isPlainObject(record) && Object.values(record).some(isPlainObject);
  const flat = records.map((record) =>
    isNested(record) ? Object.fromEntries(flatEntries(record)) : record,
  );
  return {
    fields: fieldsOf("JSON", flat),
    pathOf: (row, name) => [
      row,
      ...(Object.hasOwn(records[row] as object, name) ? [name] : name.split(".")),
    ],
  };
}

const isColumn = (value: unknown): value is unknown[] =>
  Array.isArray(value) && !value.some(isPlainObject);

/** Rows as lists of one length. The first names the columns if it holds only words. */
function tableOfRows(rows: readonly unknown[]): Table | undefined {
  const [first] = rows;
  if (!isColumn(first) || !rows.every((row) => isColumn(row) && row.length === first.length))
    return undefined;
  const named = first.every((cell) => typeof cell === "string" && kindOf(cell) === "string");
  const body = rows.slice(Number(named)) as unknown[][];
  const fields: Fields = new Map();
  first.forEach((cell, k) => {
    const name = freeName(named ? String(cell) : `column${k + 1}`, fields);
    fields.set(
      name,
      body.map((row) => row[k]),
    );
  });
  return { fields, pathOf: (row, name) => [row + Number(named), [...fields.keys()].indexOf(name)] };
}

function tableOfList(list: readonly unknown[]): Table | undefined {
  if (list.some(Array.isArray)) return tableOfRows(list);
  if (list.length === 0 || !isColumn(list)) return tableOfRecords(list);
  return { fields: new Map([["column1", list]]), pathOf: (row) => [row] };
}

function tableOfColumns(json: Record<string, unknown>): Table | undefined {
  const entries = Object.entries(json);
  const [first] = Object.values(json);
  const alike =
    isColumn(first) && entries.every(([, each]) => isColumn(each) && each.length === first.length);
  if (!alike) return undefined;
  return { fields: new Map(entries as [string, unknown[]][]), pathOf: (row, name) => [name, row] };
}

const isRecords = (value: unknown): value is object[] =>
  Array.isArray(value) && value.length > 0 && value.every(isPlainObject);

/** The keys under which an object, such as a web service's answer, holds tables. */
export function keysOfTables(json: unknown): string[] {
  if (!isPlainObject(json)) return [];
  if (isRecords(json.data)) return ["data"];
  return Object.keys(json).filter((key) => {
    const value = json[key];
    return isRecords(value) || (isPlainObject(value) && tableOfColumns(value) !== undefined);
  });
}

/** The columns of JSON that is a table: a list, lists by name, or one of pandas' orientations. */
export function tableIn(json: unknown): Table | undefined {
  if (Array.isArray(json)) return tableOfList(json);
  if (!isPlainObject(json)) return undefined;
  const { columns, index, data } = json;
  if (
    isColumn(columns) &&
    Array.isArray(data) &&
    data.every((row) => row?.length === columns.length)
  ) {
    const fields = columns.map(
      (name, k) => [String(name), data.map((row: unknown[]) => row[k])] as const,
    );
    const labelled =
      isColumn(index) && index.length === data.length && index.some((label, row) => label !== row);
    return {
      fields: new Map([...(labelled ? [["index", index] as const] : []), ...fields]),
      pathOf(row, name) {
        const k = columns.map(String).lastIndexOf(name);
        return k < 0 ? ["index", row] : ["data", row, k];
      },
    };
  }
  const entries = Object.entries(json);
  const [first] = Object.values(json);
  if (Array.isArray(first)) return tableOfColumns(json);
  if (!isPlainObject(first) || Object.values(first).some(isPlainObject)) return undefined;
  const labels = Object.keys(first);
  const isKeyed = (each: unknown): boolean =>
    isPlainObject(each) && String(Object.keys(each)) === String(labels);
  if (!entries.every(([, each]) => isKeyed(each))) return undefined;
  const keyed = entries.map(([name, each]) => [name, Object.values(each as object)] as const);
  const labelled = labels.some((label, row) => label !== String(row));
  return {
    fields: new Map([...(labelled ? [["index", labels] as const] : []), ...keyed]),
    pathOf: (row, name) => [Object.hasOwn(json, name) ? name : entries[0][0], labels[row]],
  };
}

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
    const textual = values.some(
      (value) => value !== null && !["number", "boolean"].includes(typeof value),
    );
    if (!textual && asked !== "string" && asked !== "datetime") continue;
    const guarded = values.every((value) => typeof value !== "number" && typeof value !== "bigint");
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

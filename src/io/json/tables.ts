import { isPlainObject } from "../../errors/show.js";
import type { Frame } from "../../labels/frame.js";
import { freeName, toGrid } from "../table/grid.js";
import { columnOf, fieldsOf, placeOfRecord } from "../table/records.js";
import { Interpreter } from "../text/interpret.js";
import { type CellOptions, dtypeAskedFor } from "../text/options.js";
import { settle } from "../text/settle.js";
import { kindOf, type TextColumn } from "../text/survey.js";

type Fields = Map<string, unknown[]>;

/** A record's values, with those of an object within it under names such as "wind.speed". */
function flatEntries(record: object, prefix = ""): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isPlainObject(value) ? flatEntries(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

function fieldsOfRecords(records: readonly unknown[]): Fields {
  const isNested = (record: unknown): record is object =>
    isPlainObject(record) && Object.values(record).some(isPlainObject);
  return fieldsOf(
    "JSON",
    records.map((record) => (isNested(record) ? Object.fromEntries(flatEntries(record)) : record)),
  );
}

const isColumn = (value: unknown): value is unknown[] =>
  Array.isArray(value) && !value.some(isPlainObject);

/** Rows as lists of one length. The first names the columns if it holds only words. */
function fieldsOfRows(rows: readonly unknown[]): Fields | undefined {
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
  return fields;
}

function fieldsOfList(list: readonly unknown[]): Fields | undefined {
  if (list.some(Array.isArray)) return fieldsOfRows(list);
  return list.length > 0 && isColumn(list) ? new Map([["column1", list]]) : fieldsOfRecords(list);
}

function fieldsOfColumns(json: Record<string, unknown>): Fields | undefined {
  const entries = Object.entries(json);
  const [first] = Object.values(json);
  const alike =
    isColumn(first) && entries.every(([, each]) => isColumn(each) && each.length === first.length);
  return alike ? new Map(entries as [string, unknown[]][]) : undefined;
}

const isRecords = (value: unknown): value is object[] =>
  Array.isArray(value) && value.length > 0 && value.every(isPlainObject);

/** The keys under which an object, such as a web service's answer, holds tables. */
export function keysOfTables(json: unknown): string[] {
  if (!isPlainObject(json)) return [];
  if (isRecords(json.data)) return ["data"];
  return Object.keys(json).filter((key) => {
    const value = json[key];
    return isRecords(value) || (isPlainObject(value) && fieldsOfColumns(value) !== undefined);
  });
}

/** The columns of JSON that is a table: a list, lists by name, or one of pandas' orientations. */
export function tableIn(json: unknown): Fields | undefined {
  if (Array.isArray(json)) return fieldsOfList(json);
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
    return new Map([...(labelled ? [["index", index] as const] : []), ...fields]);
  }
  const entries = Object.entries(json);
  const [first] = Object.values(json);
  if (Array.isArray(first)) return fieldsOfColumns(json);
  if (!isPlainObject(first) || Object.values(first).some(isPlainObject)) return undefined;
  const labels = Object.keys(first);
  const isKeyed = (each: unknown): boolean =>
    isPlainObject(each) && String(Object.keys(each)) === String(labels);
  if (!entries.every(([, each]) => isKeyed(each))) return undefined;
  const keyed = entries.map(([name, each]) => [name, Object.values(each as object)] as const);
  return new Map([
    ...(labels.some((label, row) => label !== String(row)) ? [["index", labels] as const] : []),
    ...keyed,
  ]);
}

export function asText(value: unknown): string | null {
  if (value === null || Number.isNaN(value)) return null;
  if (typeof value !== "object") return String(value);
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === "bigint" ? String(item) : item,
  );
}

/** A table's frame. JSON has no dates, so text is understood as it is in a CSV file. */
export function tableToFrame(file: string, fields: Fields, options: CellOptions): Frame {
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
    placeOf: placeOfRecord,
    likelyMark: (cell: string) => (cell.includes(".") ? ("." as const) : undefined),
  };
  const interpreter = new Interpreter([...texts.values()], origin, options);
  const columns = [...fields].map(([name, values]) => {
    const text = texts.get(name);
    return [name, text ? interpreter.read(text) : columnOf("JSON", name, values)] as const;
  });
  return toGrid(settle(file, new Map(columns), options), options, placeOfRecord);
}

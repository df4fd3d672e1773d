import { isPlainObject } from "../../errors/show.js";
import { freeName } from "../table/grid.js";
import { fieldsOf } from "../table/records.js";
import { kindOf } from "../text/survey.js";
import type { JsonPath } from "./lines.js";

type Fields = Map<string, unknown[]>;

export interface Table {
  readonly fields: Fields;
  /** Where a cell lies within the table's JSON. */
  pathOf(row: number, name: string): JsonPath;
}

/** A record's values, with those of an object within it under names such as "wind.speed". */
function flatten(
  record: object,
  prefix = "",
  flat = new Map<string, unknown>(),
): Map<string, unknown> {
  for (const [key, value] of Object.entries(record)) {
    if (isPlainObject(value)) flatten(value, `${prefix}${key}.`, flat);
    else flat.set(freeName(prefix + key, flat), value);
  }
  return flat;
}

function tableOfRecords(records: readonly unknown[]): Table {
  const isNested = (record: unknown): record is object =>
    isPlainObject(record) && Object.values(record).some(isPlainObject);
  const flat = records.map((record) =>
    isNested(record) ? Object.fromEntries(flatten(record)) : record,
  );
  const fields = fieldsOf("JSON", flat);
  // Where an object is null, so are its members, and it is no column itself.
  const parents = new Set(
    [...fields.keys()].flatMap((name) =>
      Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index)),
    ),
  );
  for (const name of parents)
    if (fields.get(name)?.every((value) => value === null)) fields.delete(name);
  return {
    fields,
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

/** Lists of one length, by name. */
export function tableOfColumns(json: Record<string, unknown>): Table | undefined {
  const entries = Object.entries(json);
  const [first] = Object.values(json);
  const alike =
    isColumn(first) && entries.every(([, each]) => isColumn(each) && each.length === first.length);
  if (!alike) return undefined;
  return { fields: new Map(entries as [string, unknown[]][]), pathOf: (row, name) => [name, row] };
}

/** Values or records under their dates, or values under numbers: a Series of pandas, or its `index` form. */
function tableOfLabelled(json: Record<string, unknown>): Table | undefined {
  const [labels, values] = [Object.keys(json), Object.values(json)];
  const areAll = (kind: string): boolean =>
    labels.length > 0 && labels.every((label) => kindOf(label) === kind);
  let inner: Table;
  if (values.every((value) => typeof value !== "object" || value === null)) {
    if (!areAll("datetime") && !areAll("number")) return undefined;
    inner = { fields: new Map([["column1", values]]), pathOf: (row) => [row] };
  } else if (
    values.every(isPlainObject) &&
    Object.keys(values[0]).every((key) => kindOf(key) === "string") &&
    areAll("datetime")
  ) {
    inner = tableOfRecords(values);
  } else return undefined;
  return {
    fields: new Map([[freeName("index", inner.fields), labels], ...inner.fields]),
    pathOf: (row, name) => inner.pathOf(row, name).with(0, labels[row]),
  };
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
  const byLabel = tableOfLabelled(json);
  if (byLabel) return byLabel;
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

// A web service wraps its table in an object, perhaps several deep, among other members.
import { isPlainObject } from "../../errors/show.js";
import { omit } from "../cf/attributes.js";
import { type Table, tableIn, tableOfColumns } from "./tables.js";

export interface Found {
  readonly table: Table;
  /** The keys that lead to it. */
  readonly path: readonly string[];
  /** All else that the JSON holds. */
  readonly rest: Readonly<Record<string, unknown>>;
}

const isListOf = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length > 0 && value.every(isItem);

const cellsIn = ({ table }: Found): number =>
  [...table.fields.values()].reduce((sum, { length }) => sum + length, 0);

const alone = (table: Table | undefined, rest = {}): Found[] =>
  table ? [{ table, path: [], rest }] : [];

/** The tables in some JSON. Those nearest the top hide any that lie deeper. */
export function findTables(json: unknown): Found[] {
  if (!isPlainObject(json)) return alone(tableIn(json));
  const under = (key: string, found: Found[]): Found[] =>
    found.map(({ table, path, rest }) => ({
      table,
      path: [key, ...path],
      rest: Object.keys(rest).length > 0 ? { ...json, [key]: rest } : omit(json, [key]),
    }));
  if (isListOf(json.data, isPlainObject)) return under("data", alone(tableIn(json.data)));

  const entries = Object.entries(json);
  const lists = entries.filter(([, value]) => Array.isArray(value));
  // Beside a plain list, a list of lists is one column of a table, or pandas' `data`.
  const holdsRows = lists.every(([, list]) => isListOf(list, Array.isArray));
  const members = entries.flatMap(([key, value]) => {
    if (isPlainObject(value)) return under(key, alone(tableOfColumns(value)));
    return isListOf(value, holdsRows ? Array.isArray : isPlainObject)
      ? under(key, alone(tableIn(value)))
      : [];
  });
  const whole = members.length === 0 && tableIn(json);
  if (whole) return alone(whole);

  const others = omit(
    json,
    lists.map(([key]) => key),
  );
  const own =
    lists.length > 1 && !holdsRows ? alone(tableOfColumns(Object.fromEntries(lists)), others) : [];
  if (own.length > 0 && members.every((each) => cellsIn(each) < cellsIn(own[0]))) return own;
  if (members.length > 0 || lists.some(([, list]) => isListOf(list, () => true))) return members;
  return entries.flatMap(([key, value]) =>
    isPlainObject(value) ? under(key, findTables(value)) : [],
  );
}

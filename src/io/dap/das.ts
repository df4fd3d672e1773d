// The Dataset Attribute Structure of DAP 2.0 (NASA ESE-RFC-004).
import { type DType, isInteger } from "../../array/dtype.js";
import { decodeText } from "../binary.js";
import { ATOMIC_TYPES } from "./dds.js";
import { MAX_NESTING, plainName, Tokens } from "./tokens.js";

/** The attributes of one variable, or of a group of them. */
export interface AttributeTable {
  readonly values: Map<string, unknown>;
  readonly dtypes: Map<string, DType>;
  readonly children: Map<string, AttributeTable>;
}

export const emptyTable = (): AttributeTable => ({
  values: new Map(),
  dtypes: new Map(),
  children: new Map(),
});

function unescape(token: string): string {
  if (!token.startsWith('"')) return token;
  // Servers write a byte that does not print as its octal code, some with the backslash doubled.
  return token
    .slice(1, -1)
    .replace(
      /(?:\\{1,2}[0-3][0-7]{2})+|\\(["\\])/g,
      (run, char?: string) =>
        char ?? decodeText(Uint8Array.from(run.match(/\d+/g) ?? [], (code) => parseInt(code, 8))),
    );
}

function parseValue(tokens: Tokens, dtype: DType | undefined): unknown {
  const text = unescape(tokens.word("a value"));
  if (dtype === undefined || dtype === "string") return text;
  const value = Number(text.replace(/inf(inity)?\.?$/i, "Infinity"));
  // What is not a number stays as it was sent, since an attribute should not keep a dataset shut.
  if (Number.isNaN(value) || text === "")
    return /^[+-]?nan\.?$/i.test(text) && !isInteger(dtype) ? NaN : text;
  return dtype === "float32" ? Math.fround(value) : value;
}

function parseTable(tokens: Tokens, table: AttributeTable, depth: number): void {
  if (depth > MAX_NESTING) tokens.fail(`at most ${MAX_NESTING} levels of nesting`);
  while (!tokens.accept("}")) {
    let first = tokens.word("a type or a name");
    while (tokens.accept(":")) first += `:${tokens.word("a name")}`;
    if (tokens.accept("{")) {
      const child = table.children.get(plainName(first)) ?? emptyTable();
      table.children.set(plainName(first), child);
      parseTable(tokens, child, depth + 1);
      continue;
    }
    let name = plainName(tokens.word("a name"));
    while (tokens.accept(":")) name += `:${plainName(tokens.word("a name"))}`;
    const dtype = ATOMIC_TYPES.get(first.toLowerCase());
    const values = table.values.has(name) ? [table.values.get(name)].flat() : [];
    if (tokens.peek() !== ";") {
      do values.push(parseValue(tokens, dtype));
      while (tokens.accept(","));
    }
    tokens.expect(";");
    table.values.set(name, values.length === 1 ? values[0] : values);
    if (dtype) table.dtypes.set(name, dtype);
  }
}

export function parseDas(file: string, text: string): AttributeTable {
  const [tokens, table] = [new Tokens(file, "DAS", text), emptyTable()];
  tokens.expect("Attributes", "{");
  parseTable(tokens, table, 0);
  return table;
}

/** A table's values, with those of the tables within it under names such as "Facility.DataCenter". */
export function flatEntries(
  { values, children }: AttributeTable,
  prefix = "",
): [string, unknown][] {
  return [
    ...[...values].map(([name, value]): [string, unknown] => [prefix + name, value]),
    ...[...children].flatMap(([name, child]) => flatEntries(child, `${prefix}${name}.`)),
  ];
}

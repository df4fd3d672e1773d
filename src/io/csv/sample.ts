import { type Kind, kindOf } from "../text/survey.js";
import { type Dialect, Scanner } from "./scanner.js";

/** One record near the top of a file. */
export interface Row {
  readonly cells: readonly string[];
  readonly kinds: readonly (Kind | "missing")[];
  readonly quoted: readonly boolean[];
  readonly spans: readonly (readonly [from: number, to: number])[];
  readonly source: string;
  readonly line: number;
  /** The byte at which it starts. */
  readonly offset: number;
  /** Whether it starts with # or %. */
  readonly marked: boolean;
}

/** The top of a file, from some line on. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly line: number;
  /** Whether the bytes run to the end of the file. */
  readonly final: boolean;
}

/** Sampling ends after this many rows, or once enough in a run have had the same width. */
const MAX_ROWS = 5000;
const ENOUGH = 30;

export const isValue = (kind: Kind | "missing" | undefined): boolean =>
  kind !== undefined && kind !== "string" && kind !== "missing";

/** How many cells a row has, less the empty ones at its end. */
export const filled = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** Whether a row has the cells of a table of this width, and no others. */
export const spansTable = (row: Row, width: number): boolean =>
  row.cells.length >= width && filled(row) <= width;

/** A line that only decorates: a rule, a code fence, or a heading such as [Data]. */
export const isDecoration = (source: string): boolean =>
  /^(?:```\w*|\[\w{4,}\])[,;\t]*$/.test(source) ||
  (/[-=_*]{3}/.test(source) && /^[-=_*+|:,; \t]+$/.test(source));

/** Whether a marked line is a comment whatever the table holds, unlike "#1" or "#N/A". */
export const isPlainComment = (source: string): boolean => /^\s*[#%]+(?:\s|$)/.test(source);

export function rowOf(scanner: Scanner, offset: number): Row {
  const cells = scanner.cells();
  return {
    cells,
    kinds: cells.map(kindOf),
    quoted: scanner.quoted.slice(0, scanner.count),
    spans: scanner.spans(),
    source: scanner.source(),
    line: scanner.line,
    offset: offset + scanner.start,
    marked: scanner.marked,
  };
}

/** The first rows that hold anything, as far as some way into the data. */
export function sampleRows(head: Head, dialect: Dialect, most = MAX_ROWS): Row[] {
  const scanner = new Scanner(dialect, head.line).feed(head.bytes, head.final);
  const rows: Row[] = [];
  for (let run = 0; run < ENOUGH && rows.length < Math.min(most, MAX_ROWS) && scanner.next();) {
    const row = rowOf(scanner, head.offset);
    if (filled(row) === 0 || isDecoration(row.source)) continue;
    const alike = row.cells.length === rows.at(-1)?.cells.length && !row.marked;
    // A narrow row that starts with a word may belong to a long block of settings.
    const settled = isValue(row.kinds[0]) || row.kinds.filter(isValue).length > 2;
    run = alike ? run + (settled ? 1 : 0.1) : 0;
    rows.push(row);
  }
  return rows;
}

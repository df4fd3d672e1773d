import { findData, findHeader, type Profile, profileOf } from "./find-data.js";
import type { CsvOptions } from "./options.js";
import { filled, isPlainComment, isValue, type Row, rowOf } from "./sample.js";
import { type Dialect, Scanner } from "./scanner.js";
import { isUnitsRow, saysNoUnits } from "./units.js";

/** Where the table lies among the lines of a file. */
export interface Layout extends Profile {
  readonly dialect: Dialect;
  readonly header: Row | undefined;
  readonly units: Row | undefined;
  /** The lines above the table. */
  readonly preamble: readonly Row[];
  /** The first rows of data. */
  readonly body: readonly Row[];
}

/** The rows that are not comments, and what they look like. A cell too may start with # or %. */
function withoutComments(all: readonly Row[]): [Row[], Profile] {
  const allMarked = all.filter((row) => !row.marked).length < 2;
  const isRow = (row: Row): boolean =>
    !row.marked || (!isPlainComment(row.source) && (allMarked || row.kinds[0] === "missing"));
  const sure = all.filter(isRow);
  const profile = profileOf(sure);
  const { width, typed } = profile;
  const isMarkedText = ({ source, cells, line }: Row): boolean =>
    !typed[0] &&
    width > 1 &&
    cells.length === width &&
    line > sure[0].line &&
    !isPlainComment(source);
  return [all.filter((row) => isRow(row) || isMarkedText(row)), profile];
}

/** A comment with blanks in place of its mark, unless the mark is the name of a column. */
function uncomment(row: Row, dialect: Dialect): Row {
  if (dialect.delimiter.trim() !== "" && /^[#%]$/.test(row.cells[0])) return row;
  const text = row.source.replace(/[#%]+/, (mark) => " ".repeat(mark.length));
  const scanner = new Scanner(dialect, row.line).feed(new TextEncoder().encode(text), true);
  scanner.next();
  return rowOf(scanner, row.offset);
}

/** The header in the last comments above the data, which is where NumPy and MATLAB write it. */
function commentedHeader(comments: readonly Row[], dialect: Dialect, width: number): Row[] {
  const isNames = (row: Row): boolean =>
    filled(row) === width && !row.kinds.some(isValue) && (width > 1 || !row.cells[0].includes(" "));
  const bare = comments.slice(-2).map((row) => uncomment(row, dialect));
  return bare.length > 0 && isNames(bare[bare.length - 1])
    ? findHeader(bare.filter(isNames), { width, typed: [] })
    : [];
}

/** Lays out the sampled rows of a file. */
export function layOut(all: readonly Row[], dialect: Dialect, options: CsvOptions): Layout {
  const [rows, profile] = withoutComments(all);
  const first = options.header === undefined ? findData(rows, profile) : Number(options.header);
  const start = rows.at(first)?.line ?? Infinity;
  const above = rows.slice(0, first);
  let heading = options.header === undefined ? findHeader(above, profile) : above;
  if (heading.length === 0 && options.header === undefined) {
    const comments = all.filter(
      ({ marked, line }) => marked && line < start && line > (above.at(-1)?.line ?? 0),
    );
    heading = commentedHeader(comments, dialect, profile.width);
  }
  const header = heading.at(0);
  let body = rows.filter(
    ({ line }) => line >= (header ? heading[heading.length - 1].line + 1 : start),
  );
  if (header && heading.length === 1 && body.length > 1) {
    const isUnits =
      saysNoUnits(body[0]) || (options.header && isUnitsRow(body[0], header, profile.width));
    if (isUnits) [heading, body] = [[header, body[0]], body.slice(1)];
  }
  // The last columns may be empty all through the sample.
  const claimed = header ? filled(header) : (body.at(0)?.cells.length ?? 0);
  const width = body.every(({ cells }) => cells.length >= claimed) ? claimed : 0;
  return {
    dialect,
    width: Math.max(profile.width, width),
    typed: profile.typed,
    header,
    units: heading.at(1),
    preamble: all.filter(({ line }) => line < (header?.line ?? start)),
    body,
  };
}

import { isUnitsRow } from "./header.js";
import type { CsvOptions } from "./options.js";
import { type Head, isPlainComment, isValue, type Row, rowOf, sampleRows } from "./sample.js";
import { type Dialect, Scanner } from "./scanner.js";

/** Where the table lies among the lines of a file. */
export interface Layout {
  readonly dialect: Dialect;
  /** How many cells a row of data has. */
  readonly width: number;
  /** Which columns hold numbers or times. */
  readonly typed: readonly boolean[];
  readonly header: Row | undefined;
  readonly units: Row | undefined;
  /** The lines above the table. */
  readonly preamble: readonly Row[];
  /** The first rows of data. */
  readonly body: readonly Row[];
}

/** The table is at the end of the sample, so a row's vote fades with its distance from there. */
function vote(rows: readonly Row[], weigh: (row: Row) => number): number {
  return rows.reduce((total, row) => 0.8 * total + weigh(row), 0);
}

const filled = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;
const wordsIn = ({ kinds }: Row): number => kinds.filter((kind) => kind === "string").length;

function commonWidth(rows: readonly Row[]): number {
  const widths = [...new Set(rows.slice(-40).map(({ cells }) => cells.length))];
  const votes = widths.map((n) =>
    vote(rows, ({ cells }) => (cells.length === n ? Math.min(n, 3) ** 2 : 0)),
  );
  const width = widths[votes.indexOf(Math.max(...votes))] ?? 0;
  // A separator at the end of every row adds no column.
  const used = rows.filter(({ cells }) => cells.length === width).map(filled);
  return used.slice(-40).reduce((a, b) => Math.max(a, b), 0);
}

/** Whether a row counts up evenly, as years or wavelengths do when they name the columns. */
function countsUp({ cells, kinds }: Row): boolean {
  const labels = cells.slice(kinds.indexOf("number")).filter(Boolean).map(Number);
  const step = labels[1] - labels[0];
  const plausible = cells[0] === "" || labels.length > 3 || (labels[0] > 1500 && labels[0] < 2200);
  const even = labels.every(
    (label, k) => Number.isInteger(label) && label === labels[0] + k * step,
  );
  return !isValue(kinds[0]) && plausible && step > 0 && even;
}

/** The position of the first row of data, found from what the columns hold. */
function findData(rows: readonly Row[], width: number, typed: readonly boolean[]): number {
  const spansTable = (row: Row): boolean => row.cells.length >= width && filled(row) <= width;
  const hasValue = ({ kinds }: Row): boolean => kinds.some((kind, k) => typed[k] && isValue(kind));
  const hasWord = ({ kinds }: Row): boolean =>
    kinds.some((kind, k) => typed[k] && kind === "string");
  const fits = (row: Row): boolean => spansTable(row) && hasValue(row) && !hasWord(row);
  const isNames = (row: Row): boolean => namesColumns(row, width) && !hasValue(row);
  let first = rows.findIndex(fits);
  if (first < 0) first = rows.findIndex((row) => spansTable(row) && hasValue(row));
  if (first < 0) return Math.min(rows.length, rows.findIndex(isNames) + 1);
  // Settings such as "Gain,2" look like rows of a table of names and numbers, until a gap and a header.
  const later = rows.findIndex(
    (row, k) => k > first && isNames(row) && row.line > rows[k - 1].line + 1,
  );
  if (!typed[0] && later > 0 && later + 1 < rows.length && fits(rows[later + 1])) return later + 1;
  // Rows with a stray word or a lost cell are data too, if a header is above them.
  let top = first;
  while (top > 0 && (hasValue(rows[top - 1]) || wordsIn(rows[top - 1]) === 0)) top--;
  const above = rows[top - 1] as Row | undefined;
  const leads = (row: Row): boolean =>
    spansTable(row) && namesColumns(row, width) && !isValue(row.kinds[0]) && hasWord(row);
  if (top < first && leads(rows[first - 1]) && countsUp(rows[first - 1])) return first;
  if (
    above &&
    namesColumns(above, width) &&
    (width > 2 || above.line + first - top + 1 === rows[first].line)
  )
    return top;
  while (first > top && (isValue(rows[first - 1].kinds[0]) || wordsIn(rows[first - 1]) === 0))
    first--;
  const next = rows[first + 1] as Row | undefined;
  return next && countsUp(rows[first]) && !countsUp(next) ? first + 1 : first;
}

/** Whether a row has enough cells to be a header. R and pandas leave the first column unnamed. */
function namesColumns(row: Row, width: number): boolean {
  const named = row.cells.filter((cell) => cell !== "").length;
  if (width === 2 && named === 1) return row.cells[0] === "" && row.cells.length > 1;
  return (
    row.cells.length >= width - 1 && (2 * named > width || (named > 1 && filled(row) === width))
  );
}

/** The header and the row of units, among the lines directly above the data. */
function findHeader(above: readonly Row[], width: number, typed: readonly boolean[]): Row[] {
  const run = above.slice(-4);
  const isNames = (row: Row): boolean => namesColumns(row, width) && filled(row) <= width + 1;
  const units = run.findIndex(
    (row, k) =>
      k > 0 && k >= run.length - 2 && isNames(run[k - 1]) && isUnitsRow(row, run[k - 1], width),
  );
  // Below its units, a logger may say how each value was sampled.
  if (units > 0 && (units === run.length - 1 || run[units + 1].cells[0] === ""))
    return run.slice(units - 1);
  let at = run.findLastIndex((row) => namesColumns(row, width));
  if (at < 0 || (at < run.length - 1 && width < 3)) return [];
  // With one column to go by, a stray word in the first row looks like a header. The upper of the
  // two is taken, since that ends in an error, where the other choice would lose a row.
  const upper = run[at - 1] as Row | undefined;
  const doubtful = typed.filter(Boolean).length === 1 && above.length === 2;
  if (
    doubtful &&
    upper?.line === run[at].line - 1 &&
    isNames(upper) &&
    !/ .* /.test(upper.cells[0]) &&
    !(width === 1 && upper.source.includes(" "))
  )
    at--;
  return [run[at]];
}

/** A comment without its mark, as NumPy writes a header. */
function uncomment(row: Row, dialect: Dialect): Row {
  const bytes = new TextEncoder().encode(
    row.source.replace(/[#%]+/, (mark) => " ".repeat(mark.length)),
  );
  const scanner = new Scanner(dialect, row.line).feed(bytes, true);
  scanner.next();
  return rowOf(scanner, row.offset);
}

function layOut(all: readonly Row[], dialect: Dialect, options: CsvOptions): Layout {
  const unmarked = all.filter((row) => !row.marked);
  // If nearly every line starts with #, that is how its first cells are spelt.
  const isData = (row: Row): boolean =>
    !row.marked ||
    (!isPlainComment(row.source) && (unmarked.length < 2 || row.kinds[0] === "missing"));
  const candidates = all.filter(isData);
  let width = commonWidth(candidates);
  const typed = Array.from({ length: width }, (_, k) => {
    const weight = ({ kinds }: Row): number =>
      kinds.length < width - 1 ? 0 : isValue(kinds[k]) ? 3 : -Number(kinds[k] === "string");
    return vote(candidates, weight) > 0;
  });
  const rows = all.filter(
    (row) =>
      isData(row) ||
      (!typed[0] &&
        !isPlainComment(row.source) &&
        row.cells.length === width &&
        width > 1 &&
        row.line > candidates[0]?.line),
  );
  const first =
    options.header === undefined
      ? findData(rows, width, typed)
      : Math.min(rows.length, Number(options.header));
  const start = rows[first]?.line ?? Infinity;
  const above = rows.slice(0, first);
  let found = options.header === undefined ? findHeader(above, width, typed) : above;
  if (options.header && rows.length > 1 && isUnitsRow(rows[1], rows[0], width))
    found = rows.slice(0, 2);
  const comments = all.filter(
    (row) => row.marked && row.line < start && row.line > (above.at(-1)?.line ?? 0),
  );
  if (found.length === 0 && options.header !== false && comments.length > 0) {
    const bare = comments.slice(-2).map((row) => uncomment(row, dialect));
    const [header, ...rest] = findHeader(
      bare.filter((row) => filled(row) === width && !row.kinds.some(isValue)),
      width,
      [],
    );
    const prose = width === 1 && /\s/.test(header?.cells[0]);
    if (header && !prose && (rest.at(-1) ?? header).line === comments.at(-1)?.line)
      found = [header, ...rest];
  }
  // "#" or "% water" may be the name of the first column.
  const marked = comments.at(-1);
  if (
    found.length === 0 &&
    marked &&
    options.header !== false &&
    filled(marked) === width &&
    width > 1 &&
    dialect.delimiter.trim() &&
    !marked.kinds.some(isValue)
  )
    found = [marked];
  const [header, units] = found as (Row | undefined)[];
  const end = found.at(-1)?.line ?? start - 1;
  if (header && rows.slice(first).every(({ cells }) => cells.length >= filled(header)))
    width = Math.max(width, filled(header));
  const preamble = all.filter((row) => row.line < (header?.line ?? start));
  return {
    dialect,
    width,
    typed,
    header,
    units,
    preamble,
    body: rows.filter((row) => row.line > end),
  };
}

/** How well a layout explains the file: by even rows, cells that are values, and a header that fits. */
function merit({ dialect: { delimiter }, width, header, body, preamble }: Layout): number {
  if (delimiter !== "" && width < 2) return 0;
  const rows = body.slice(0, 100);
  const share = (weigh: (row: Row) => number): number =>
    rows.length === 0 ? 1 : rows.reduce((sum, row) => sum + weigh(row), 0) / rows.length;
  const even = share((row) => Number(row.cells.length >= width && filled(row) <= width));
  const valued = share(
    ({ cells, kinds }) =>
      cells.filter((_, k) => kinds[k] !== "string").join("").length / (cells.join("").length || 1),
  );
  const named = header ? Number(filled(header) === width) : 0;
  if (delimiter === "") {
    const splits = /[,;\t]|  | .* .* /.test(header?.source.replace(/^".*"$/, "") ?? ",");
    return 0.5 + 1.49 * (rows.length > 0 ? valued : 0) + (splits ? 0 : 0.5);
  }
  const aligned = delimiter.startsWith(" ");
  if (aligned && valued === 0 && delimiter.length === 1) return 0;
  // A line that holds a separator, yet had to be left out, speaks against a choice.
  const lost = Number(preamble.some((row) => !row.marked));
  return (aligned ? 0.5 + even / 2 : 0.25 + 0.75 * even) * (1 + valued) + 0.5 * named - 0.01 * lost;
}

const DIALECTS: readonly Dialect[] = [
  ...["\t", ";", ",", "|", " "].map((delimiter) => ({ delimiter })),
  { delimiter: " ", joinsClock: true },
  { delimiter: "  " },
  { delimiter: "" },
];

/** Works out how the cells are parted and where the table starts. */
export function findLayout(head: Head, options: CsvOptions): Layout {
  const { delimiter } = options;
  const text = new TextDecoder().decode(head.bytes);
  const dialects = DIALECTS.filter((each) =>
    delimiter === undefined ? text.includes(each.delimiter) : each.delimiter[0] === delimiter,
  );
  if (delimiter !== undefined && dialects.length === 0) dialects.push({ delimiter });
  let best: { layout: Layout; score: number } | undefined;
  for (const dialect of dialects) {
    // Blanks part the cells only if no sign does, or they would split "Site 12" in a table with tabs.
    const signed =
      best &&
      best.layout.dialect.delimiter.trim() !== "," &&
      !best.layout.dialect.delimiter.startsWith(" ");
    if (dialect.delimiter.startsWith(" ") && signed && (best?.score ?? 0) > 1.2) continue;
    const layout = layOut(sampleRows(head, dialect), dialect, options);
    const score = merit(layout);
    if (!best || score > best.score) best = { layout, score };
  }
  return (best as { layout: Layout }).layout;
}

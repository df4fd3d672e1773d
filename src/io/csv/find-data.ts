// Where a table's rows start and its header lies, judged by what its columns hold.
import { filled, isValue, type Row, spansTable } from "./sample.js";
import { isUnitsRow } from "./units.js";

/** What the rows of data look like. */
export interface Profile {
  /** How many cells a row has. */
  readonly width: number;
  /** Which columns hold numbers or times. */
  readonly typed: readonly boolean[];
}

/** The table is at the end of the sample, so a row's vote fades with its distance from there. */
function vote(rows: readonly Row[], weigh: (row: Row) => number): number {
  return rows.reduce((total, row) => 0.8 * total + weigh(row), 0);
}

function commonWidth(rows: readonly Row[]): number {
  // A lone cell is more likely a note than a row, and a row of words more likely a header.
  const weight = ({ cells, kinds }: Row): number =>
    cells.length === 1 ? 0.3 : Math.sqrt(cells.length) * (kinds.some(isValue) ? 1 : 2);
  const votes = rows.map(({ cells: { length } }) =>
    vote(rows, (row) => (row.cells.length === length ? weight(row) : 0)),
  );
  const common = rows.at(votes.indexOf(Math.max(...votes)))?.cells.length;
  // A separator at the end of every row adds no column.
  return Math.max(0, ...rows.filter(({ cells }) => cells.length === common).map(filled));
}

export function profileOf(all: readonly Row[]): Profile {
  const rows = all.slice(-40);
  const width = commonWidth(rows);
  const full = rows.filter(({ cells }) => cells.length >= width - 1);
  // One value outweighs the header and the units above it.
  const holdsValues = (k: number): boolean =>
    vote(full, ({ kinds }) => (isValue(kinds[k]) ? 3 : -Number(kinds[k] === "string"))) > 0;
  return { width, typed: Array.from({ length: width }, (_, k) => holdsValues(k)) };
}

/** Whether a row has enough cells to be a header. R and pandas leave the first column unnamed. */
function couldName(row: Row, width: number): boolean {
  const named = row.cells.filter((cell) => cell !== "").length;
  if (width === 2 && named === 1) return row.cells[0] === "" && row.cells.length > 1;
  const enough = row.cells.length >= (row.kinds.some(isValue) ? width : width - 1);
  return enough && (2 * named > width || (named > 1 && filled(row) === width));
}

/** Whether a row counts up evenly, as years or wavelengths do when they name the columns. */
export function countsUp({ cells, kinds }: Row): boolean {
  const labels = cells.slice(kinds.indexOf("number")).filter(Boolean).map(Number);
  const step = labels[1] - labels[0];
  const plausible = cells[0] === "" || labels.length > 3 || (labels[0] > 1500 && labels[0] < 2200);
  const even = labels.every(
    (label, k) => Number.isInteger(label) && label === labels[0] + k * step,
  );
  return !isValue(kinds[0]) && plausible && step > 0 && even;
}

/** The position of the first row of data. */
export function findData(rows: readonly Row[], { width, typed }: Profile): number {
  const hasValue = ({ kinds }: Row): boolean => kinds.some((kind, k) => typed[k] && isValue(kind));
  const hasStray = ({ kinds }: Row): boolean =>
    kinds.some((kind, k) => typed[k] && kind === "string");
  const isWordless = ({ kinds }: Row): boolean => !kinds.includes("string");
  const fits = (row: Row): boolean => spansTable(row, width) && hasValue(row) && !hasStray(row);
  const isNames = (row: Row): boolean => couldName(row, width) && !hasValue(row);

  let first = rows.findIndex(fits);
  if (first < 0) first = rows.findIndex((row) => spansTable(row, width) && hasValue(row));
  if (first < 0) return rows.findIndex(isNames) + 1;

  // Settings such as "Gain,2" look like a table of names and numbers, up to a gap and a header.
  // So does a title such as "Station Bern, 2020".
  const endsPreamble = (k: number): boolean =>
    rows[k].line > rows[k - 1].line + 1 || (k === 1 && rows[0].cells[0].includes(" "));
  const later = rows.findIndex((row, k) => k > first && isNames(row) && endsPreamble(k));
  if (!typed[0] && later > 0 && later + 1 < rows.length && fits(rows[later + 1])) return later + 1;

  // Rows with a stray word or a lost cell are data too, if there is a header above them.
  let top = first;
  while (top > 0 && (hasValue(rows[top - 1]) || isWordless(rows[top - 1]))) top--;
  if (top < first && countsUp(rows[first - 1])) return first;
  const adjoins = (row: Row): boolean => row.line + first - top + 1 === rows[first].line;
  if (top > 0 && couldName(rows[top - 1], width) && (width > 2 || adjoins(rows[top - 1])))
    return top;

  while (first > top && (isValue(rows[first - 1].kinds[0]) || isWordless(rows[first - 1]))) first--;
  const isHeader = first + 1 < rows.length && countsUp(rows[first]) && !countsUp(rows[first + 1]);
  return isHeader ? first + 1 : first;
}

/** A header of several lines as one row, which counts as lying on the last of them. */
function joinedHeader(above: readonly Row[], width: number): Row | undefined {
  const [last, upper] = [above.at(-1), above.slice(0, -1)];
  if (last?.cells.length !== width) return undefined;
  const start = upper.findLastIndex(
    (row, k) =>
      row.line + upper.length - k !== last.line ||
      row.cells.length !== width ||
      row.cells.includes("", 1),
  );
  const levels = upper.slice(start + 1);
  // Below its names, the RDB format of the US Geological Survey gives each column's width and type.
  if (levels.length > 0 && last.cells.every((cell) => /^\d+[sdn]$/.test(cell)))
    return { ...levels[levels.length - 1], line: last.line };
  // pandas writes a line for each level of the names, and then one with the name of the index.
  if (levels.length < 2 || filled(last) !== 1 || isUnitsRow(levels[1], levels[0], width))
    return undefined;
  const cells = last.cells.map((index, k) => index || levels.map((row) => row.cells[k]).join(" "));
  return { ...levels[0], cells, line: last.line };
}

/** The header and any rows that belong to it, among the lines above the data. */
export function findHeader(above: readonly Row[], { width, typed }: Profile): Row[] {
  const joined = joinedHeader(above, width);
  if (joined) return [joined];
  const near = above.slice(-3);
  const isNames = (row: Row): boolean => couldName(row, width) && filled(row) <= width + 1;
  const units = near.findIndex(
    (row, k) => k > 0 && isNames(near[k - 1]) && isUnitsRow(row, near[k - 1], width),
  );
  // Below its units, a logger may say how each value was sampled.
  if (units > 0 && !near.at(units + 1)?.cells[0]) return near.slice(units - 1);

  const at = near.findLastIndex((row) => couldName(row, width));
  if (at < 0 || (at < near.length - 1 && width < 3)) return [];
  // With one column to go by, a stray word in the first row looks like a header. The upper line is
  // taken unless it reads as a title: if that is wrong there is an error, and no row is lost.
  const [upper, lower] = near;
  const doubtful = typed.filter(Boolean).length === 1 && above.length === 2 && at === 1;
  const isTitle =
    upper.kinds.some(isValue) || upper.cells[0].split(" ").length > Math.min(width, 2);
  return [
    doubtful && isNames(upper) && !isTitle && lower.line === upper.line + 1 ? upper : near[at],
  ];
}

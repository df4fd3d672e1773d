import { isTime } from "../../array/dtype.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { withUnits } from "../../labels/attrs.js";
import type { Variable } from "../../labels/variable.js";
import { FileError } from "../file-error.js";
import type { Reader } from "../format.js";
import type { Bytes } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import { datasetOf, toGrid } from "../table/grid.js";
import { openText } from "../text/charset.js";
import { settle } from "../text/settle.js";
import { Body } from "./body.js";
import { joinClocks } from "./clock-columns.js";
import { readColumns } from "./columns.js";
import { findLayout } from "./dialects.js";
import { countsUp } from "./find-data.js";
import { readHeadings } from "./header.js";
import type { Layout } from "./layout.js";
import { type CsvOptions, csvShape } from "./options.js";
import { filled, type Head, isValue, type Row } from "./sample.js";

/** The layout is judged by this many bytes, or by more if they hold few lines. */
const HEAD_BYTES = 1 << 18;
const MIN_LINES = 8;

/** The top of the file, after the lines to skip and any in which Excel is told the separator. */
async function readHead(
  bytes: Bytes,
  options: CsvOptions,
  signal?: AbortSignal,
): Promise<[Head, string | undefined]> {
  for (let length = HEAD_BYTES; ; length *= 4) {
    const top = await bytes.read(0, Math.min(length, bytes.size), signal);
    const final = top.length === bytes.size;
    const declared = /^"?sep=([^\w\r\n])"?[,;\t]*[\r\n]/i.exec(
      String.fromCharCode(...top.subarray(0, 64)),
    )?.[1];
    const skipped = options.skipRows ?? Number(declared !== undefined);
    const starts = [0];
    for (let at = 0; at < top.length && starts.length <= skipped + MIN_LINES; at++) {
      if (top[at] === 10 || (top[at] === 13 && top[at + 1] !== 10)) starts.push(at + 1);
    }
    if (!final && starts.length <= skipped + MIN_LINES) continue;
    const offset = starts.at(skipped) ?? top.length;
    return [
      { bytes: top.subarray(offset), offset, line: skipped + 1, final },
      options.delimiter ?? declared,
    ];
  }
}

/** A row of totals fits a table that starts with names, and would be counted with the rest. */
function warnOfTotals({ source, rows, placeOf }: Body, first: Variable | undefined): void {
  const label = first?.data[rows - 1];
  if (typeof label !== "string" || !/^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i.test(label))
    return;
  warn(
    "TOTALS_ROW",
    `${source.name}, ${placeOf(rows - 1)}: ${show(label)} is read as a row. To stop before it, pass { maxRows: ${rows - 1} }.`,
  );
}

/** Whether a line holds nothing but numbers, and enough for a row, though they may have run together. */
const isLostRow = ({ source }: Row, width: number): boolean =>
  !/[^-+.,;|\sedED\d]/.test(source) &&
  (source.match(/[\d.]+(?:[ed][-+]?\d+)?/gi)?.length ?? 0) >= width;

/** Rows of values above the table are more likely another table, or part of this one, than settings. */
function warnOfEarlierTable({ source, layout }: Body): void {
  const { preamble, header, width } = layout;
  const values = preamble.filter(({ kinds, marked }) => !marked && kinds.every(isValue));
  const lost = header ? [] : preamble.slice(-1).filter((row) => isLostRow(row, width));
  const rows = values.length > 1 ? values : lost;
  if (rows.length === 0) return;
  warn(
    "ROWS_SKIPPED",
    `${source.name}, line ${rows[0].line}: rows of values above the table are left out. To read ` +
      `them instead, pass { skipRows, maxRows }.`,
  );
}

/** One word before numbers may be a header, or a first row with a stray word in it. */
function checkHeader(file: string, { header, units, typed }: Layout): void {
  if (!header || units || header.marked || !typed[0] || countsUp(header)) return;
  const [first, ...others] = header.kinds.slice(0, filled(header));
  if (first !== "string" || others.length === 0 || !others.every(isValue)) return;
  if (header.quoted.slice(1).some(Boolean)) return;
  const place = `line ${header.line}`;
  const problem =
    `${show(header.cells[0])} is the only word, so this may be a header or a row with a stray word. ` +
    `Correct it, or pass { header: true } or { header: false }${header.line > 1 ? " with skipRows" : ""}.`;
  // Depths and wavelengths name columns in order.
  const labels = header.cells.slice(1, others.length + 1).map(Number);
  const steps = new Set(labels.slice(1).map((label, k) => Math.sign(label - labels[k])));
  const ordered = steps.size === 1 && (steps.has(1) || (steps.has(-1) && labels.length > 2));
  if (!ordered) throw new FileError("INVALID_DATA", file, problem, { place });
  warn("HEADER_GUESSED", `${file}, ${place} is read as the header. ${problem}`);
}

async function read(source: Source, options: CsvOptions): ReturnType<Reader["read"]> {
  const bytes = await openText(source, options.charset);
  const [head, delimiter] = await readHead(bytes, options, source.signal);
  const layout = findLayout(head, { ...options, delimiter });
  if (layout.width === 0 || (layout.body.length === 0 && !head.final)) {
    const problem =
      "found no table among its first lines. If one starts further down, pass { skipRows }.";
    throw new FileError("CORRUPT_FILE", source.name, problem);
  }
  if (options.header === undefined) checkHeader(source.name, layout);
  const headings = readHeadings(layout);
  const body = new Body(source, bytes, layout, options);
  const columns = new Map<string, Variable>();
  for (const [k, column] of (await readColumns(body, headings)).entries()) {
    const { name, units, named } = headings[k];
    const isPadding = !named && (layout.header !== undefined || k >= layout.typed.length);
    if (
      isPadding &&
      column.dtype === "float64" &&
      (column.data as Float64Array).every(Number.isNaN)
    )
      continue;
    const measured = units !== undefined && !isTime(column.dtype);
    columns.set(name, measured ? column.with({ attrs: withUnits(column.attrs, units) }) : column);
  }
  warnOfEarlierTable(body);
  warnOfTotals(body, columns.values().next().value);
  const frame = toGrid(
    joinClocks(settle(source.name, columns, options), options),
    options,
    body.placeOf,
  );
  const preamble = layout.preamble.map((row) => row.source);
  return datasetOf(frame.with({ encoding: preamble.length > 0 ? { preamble } : {} }));
}

export const reader: Reader<CsvOptions> = { options: csvShape, read };

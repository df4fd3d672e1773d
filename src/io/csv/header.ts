import { freeName } from "../table/grid.js";
import { unguard } from "./formulas.js";
import type { Layout } from "./layout.js";
import type { Row } from "./sample.js";
import { unitsOf } from "./units.js";

/** The cells of a row, each at the column that it lies over in a table aligned with blanks. */
export function alignCells(spans: Row["spans"], columns: Row["spans"]): number[] | undefined {
  const places = spans.map(([from, to]) => {
    const under = columns.flatMap(([start, end], k) => (from < end && to > start ? [k] : []));
    return under.length === 1 ? under[0] : -1;
  });
  return places.every((place, k) => place > (places[k - 1] ?? -1)) ? places : undefined;
}

/** Where each column of an aligned table lies in a line. */
export function columnSpans({ width, header, body }: Layout): Row["spans"] {
  const full = [...(header ? [header] : []), ...body].filter(({ cells }) => cells.length === width);
  return Array.from({ length: full.length > 0 ? width : 0 }, (_, k) => [
    Math.min(...full.map(({ spans }) => spans[k][0])),
    Math.max(...full.map(({ spans }) => spans[k][1])),
  ]);
}

export interface Heading {
  readonly name: string;
  readonly units: string | undefined;
  /** Whether the file gave the name. */
  readonly named: boolean;
}

/** A header's cells, one to a column. */
function spread(row: Row | undefined, layout: Layout): readonly string[] {
  const { width, dialect, header } = layout;
  if (!row) return [];
  const cells = row.cells.map((cell, k) => (row.quoted[k] ? unguard(cell) : cell.normalize()));
  if (cells.length >= width) return cells;
  const aligned = dialect.delimiter.startsWith(" ");
  const places = aligned ? alignCells(row.spans, columnSpans(layout)) : undefined;
  if (places) return Array.from({ length: width }, (_, k) => cells[places.indexOf(k)] ?? "");
  if (row !== header) return aligned ? [] : cells;
  const unnamedLast = layout.body.every((each) => !each.cells[width - 1]);
  return unnamedLast ? cells : ["", ...cells];
}

/** The name and the units of each column. */
export function readHeadings(layout: Layout): Heading[] {
  const [names, units] = [spread(layout.header, layout), spread(layout.units, layout)];
  const typed = new Set(names);
  const repeats = new Map<string, number>();
  return Array.from({ length: layout.width }, (_, k) => {
    const given = names[k] || `column${k + 1}`;
    const seen = repeats.get(given) ?? Number(!names[k] && typed.has(given));
    repeats.set(given, seen + 1);
    const name = seen > 0 ? freeName(given, typed, seen + 1) : given;
    typed.add(name);
    return { name, units: unitsOf(given, units[k]), named: Boolean(names[k]) };
  });
}

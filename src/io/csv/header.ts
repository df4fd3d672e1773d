import { freeName } from "../table/grid.js";
import { unguard } from "./formulas.js";
import type { Layout } from "./layout.js";
import { isValue, type Row } from "./sample.js";

const SYMBOLS = "m|s|g|A|K|V|W|J|N|Pa|Hz|Wh|Ah|VA|T|F|S|Ω|l|L|mol|bar|rad|eV|Sv|Gy|M";
const WORDS =
  "h|hr|d|yr|a|C|in|ft|mi|lb|oz|kn|kt|kts|mph|kph|psi|atm|mb|mmHg|inHg|Torr|nmi|dB|dBm|dBA|pp[mbt]v?|psu|PSU|NTU|" +
  "rpm|bpm|lux|lx|pH|px|pcs|RH|UTC|GMT|TS|RN|EUR|USD|GBP|CHF|a\\.u\\.|[Dd]eg(?:rees?)?[ _]?[A-Za-z]*|" +
  "[Cc]elsius|[Kk]elvin|(?:[Mm]illi|[Mm]icro|[Kk]ilo)?(?:[Ss]ec|[Ss]econd|[Mm]in|[Mm]inute|[Vv]olt|[Aa]mp|[Ww]att|[Oo]hm|[Mm]eter|[Mm]etre|[Gg]ram)s?|" +
  "hours|days|years|counts|units?|percent|unitless";
const FACTOR = String.raw`(?:[°º][CFK]?|[%‰$€£℃]|[pnuµμmcdhkMG]?(?:${SYMBOLS})|${WORDS})(?:\^?-?\d|[²³])?`;
const UNIT = new RegExp(
  String.raw`^(?:1/)?${FACTOR}(?:[ ./*·]{1,2}${FACTOR}){0,4}$|^[yYMmdDHhSs:/. -]{5,}$`,
);
const BRACKETED = /^(.*?)[([（]([^()[\]（）]*)[)\]）]$/;

const isNoUnit = (cell: string): boolean => /^[-–—1]?$/.test(cell);

/** Whether a row below a header gives its units, or else remarks on its columns. */
export function isUnitsRow(row: Row, header: Row, width: number): boolean {
  const given = row.cells.filter((cell) => !isNoUnit(cell));
  if (given.length === 0 || row.cells.length > Math.max(width, header.cells.length) + 1)
    return false;
  if (row.kinds.some((kind, k) => isValue(kind) && !isNoUnit(row.cells[k]))) return false;
  const units = given.filter((cell) => UNIT.test(cell) || BRACKETED.exec(cell)?.[1] === "");
  // Names such as "T" and "V" are units too, but a line above them seldom spans the table with words.
  const named = header.cells.filter((cell, k) => cell !== "" && !isValue(header.kinds[k]));
  if (named.length < Math.max(1, width - 1)) return false;
  return width > 2
    ? 2 * units.length >= given.length
    : units.length === given.length ||
        (given.length > units.length &&
          units.length > 0 &&
          row.cells[1].length > 1 &&
          UNIT.test(row.cells[1]));
}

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
    const below =
      (BRACKETED.exec(units[k] ?? "")?.[1] === "" ? units[k].slice(1, -1) : units[k]) ?? "";
    const unit = (below || BRACKETED.exec(given)?.[2])?.trim();
    return {
      name,
      units: unit && !/^[-–—]$/.test(unit) ? unit : undefined,
      named: Boolean(names[k]),
    };
  });
}

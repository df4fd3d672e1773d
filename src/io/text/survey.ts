import { DEFAULT_CALENDAR } from "../../time/calendar.js";
import { type DateOrder, instantOf, readDuration, readStamp, type Stamp } from "./dates.js";
import { type DecimalMark, meansMissing, plainNumber } from "./numbers.js";
import { type CellOptions, dtypeAskedFor } from "./options.js";

/** A column as it was typed. */
export interface TextColumn {
  readonly name: string;
  readonly cells: (string | null)[];
  /** Whether the writer quoted this column and not others, as if to say that it is text. */
  readonly guarded: boolean;
  /** The unit that has been taken from the end of each cell. */
  readonly units?: string;
}

export type Kind = "number" | "datetime" | "timedelta" | "bool" | "string";

/** The kind of value that a cell holds by itself. */
export function kindOf(cell: string): Kind | "missing" {
  if (meansMissing(cell)) return "missing";
  if ((plainNumber(cell, ".") ?? plainNumber(cell, ",")) !== undefined) return "number";
  if (readStamp(cell)) return "datetime";
  if (readDuration(cell) !== undefined) return "timedelta";
  return /^(?:true|false)$/i.test(cell) ? "bool" : "string";
}

/** The ways to read a column that suit it best. If there are several, `row` is one where they differ. */
export interface Readings<Way> {
  readonly ways: readonly Way[];
  readonly row: number;
}

/** What a look at all the cells of a column finds. */
export interface Survey {
  readonly kind: Kind;
  /** In a column of text that is largely something else: what that is, and a row that is not. */
  readonly mixed?: { readonly kind: Kind; readonly row: number };
  readonly marks?: Readings<DecimalMark>;
  readonly orders?: Readings<DateOrder>;
}

/** Counts the cells that each way can read, to find the best. */
class Contest<Way> {
  readonly #tallies;
  /** A row for each pair of ways that read it differently. */
  readonly #differences = new Map<number, number>();

  constructor(ways: readonly Way[]) {
    this.#tallies = ways.map((way) => ({ way, count: 0, low: Infinity, high: -Infinity }));
  }

  add(row: number, read: (way: Way) => number): void {
    const values = this.#tallies.map(({ way }) => read(way));
    values.forEach((value, k) => {
      if (Number.isNaN(value)) return;
      const tally = this.#tallies[k];
      tally.count++;
      tally.low = Math.min(tally.low, value);
      tally.high = Math.max(tally.high, value);
      for (let j = 0; j < k; j++) {
        const differs = values[j] < value || values[j] > value;
        if (differs && !this.#differences.has(2 ** j + 2 ** k))
          this.#differences.set(2 ** j + 2 ** k, row);
      }
    });
  }

  /** An unlikely way stays in a tie only if it brings the values closer together than the others. */
  result(unlikely?: Way): Readings<Way> {
    const most = Math.max(...this.#tallies.map(({ count }) => count));
    const tied = this.#tallies.filter(({ count }) => count === most);
    const best = tied.filter(
      (a) => a.way !== unlikely || tied.every((b) => b === a || a.high - a.low < b.high - b.low),
    );
    const bits = best.reduce((sum, tally) => sum + 2 ** this.#tallies.indexOf(tally), 0);
    const row = [...this.#differences].find(([pair]) => (pair & bits) === pair)?.[1] ?? -1;
    return { ways: best.map(({ way }) => way), row };
  }
}

function ordersAllowed({ dayFirst, yearFirst }: CellOptions): DateOrder[] {
  if (yearFirst) return ["ymd"];
  if (dayFirst !== undefined) return [dayFirst ? "dmy" : "mdy"];
  return yearFirst === false ? ["dmy", "mdy"] : ["dmy", "mdy", "ymd"];
}

/** Whether eight digits, such as 20200131, are a date in a column of this name, and not a number. */
export const namesDate = (name: string): boolean => /^(?:date|datum|yyyymmdd)$/i.test(name);

/** Words are strays, and not the sign of a text column, if they are this few in kind. */
const MAX_STRAYS = 3;

/** Finds what a column holds. Cells for which `isMissing` is true do not count. */
export function survey(
  column: TextColumn,
  options: CellOptions,
  isMissing: (cell: string) => boolean,
): Survey {
  const { name, cells, guarded } = column;
  const { decimal, calendar = DEFAULT_CALENDAR } = options;
  const asked = dtypeAskedFor(options, name);
  if (asked === "string") return { kind: "string" };
  const marks = new Contest<DecimalMark>(decimal ? [decimal] : [".", ","]);
  const orders = new Contest(ordersAllowed(options));
  const counts = new Map<Kind, number>();
  const words = new Map<string, number>();
  const digitsAreDates = asked === "datetime" || (!asked && namesDate(name));
  let last: { cell: string; kind: Kind | "missing" } | undefined;
  cells.forEach((cell, row) => {
    if (cell === null || isMissing(cell)) return;
    if (cell !== last?.cell) {
      const stamp = digitsAreDates || last?.kind === "datetime" ? readStamp(cell) : undefined;
      const dated = stamp && (digitsAreDates || /\D/.test(cell));
      last = { cell, kind: dated ? "datetime" : words.has(cell) ? "string" : kindOf(cell) };
      if (last.kind === "number") marks.add(row, (mark) => Number(plainNumber(cell, mark)));
      if (last.kind === "datetime") {
        const parts = stamp ?? (readStamp(cell) as Stamp);
        orders.add(row, (order) => instantOf(parts, order, calendar));
      }
      if (last.kind === "string" && words.size < 1000 && !words.has(cell)) words.set(cell, row);
    }
    if (last.kind !== "missing") counts.set(last.kind, (counts.get(last.kind) ?? 0) + 1);
  });
  const readings = { marks: marks.result(), orders: orders.result("ymd") };
  if (asked) {
    const named = asked === "datetime" || asked === "timedelta" || asked === "bool";
    return { kind: named ? asked : "number", ...readings };
  }
  const wordy = counts.get("string") ?? 0;
  counts.delete("string");
  const [kind, count] = [...counts].sort((a, b) => b[1] - a[1]).at(0) ?? [
    wordy ? "string" : "number",
    0,
  ];
  const few = words.size <= MAX_STRAYS || wordy <= count / 20;
  // Some network addresses pass for numbers with thousands points.
  const addresses = [...words.keys()].some((word) => /^\d+(\.\d+){3}$/.test(word));
  if (addresses) return { kind: "string" };
  const padded = kind === "number" && cells.some((cell) => /^0\d+$/.test(cell ?? ""));
  const meantAsText = guarded && (wordy > 0 || count === 0 || counts.size > 1 || padded);
  if (kind !== "string" && count >= wordy && few && !meantAsText) return { kind, ...readings };
  const suspect =
    count > 0 && wordy > 0 && (guarded ? count >= 2 * wordy : count >= wordy || words.size === 1);
  return { kind: "string", ...(suspect && { mixed: { kind, row: [...words.values()][0] } }) };
}

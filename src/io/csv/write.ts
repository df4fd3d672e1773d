import Papa from "papaparse";
import { isMissing } from "../../array/scalar.js";
import { is } from "../../errors/is.js";
import { show } from "../../errors/show.js";
import type { Variable } from "../../labels/variable.js";
import { type Calendar, DAY, DEFAULT_CALENDAR } from "../../time/calendar.js";
import { formatInstant } from "../../time/instant.js";
import { unstorable } from "../file-error.js";
import type { Writer } from "../format.js";
import { tableFrame, toColumns } from "../table/long.js";
import { kindOf } from "../text/survey.js";
import { splitUnit } from "../text/units.js";
import { guard } from "./formulas.js";
import { delimiterSchema } from "./options.js";

export interface CsvWriteOptions {
  /** What parts the cells. By default a comma, or in TSV a tab. */
  readonly delimiter?: string;
  /** Whether a row below the header gives each column's `units`. */
  readonly unitsRow?: boolean;
}

const ROWS_AT_ONCE = 10_000;

/** The fewest digits that read back as the same float32. */
function shortFloat32(value: number): number {
  for (let digits = 6; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
}

function formatNumber(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  // Without an exponent these digits would be taken for an exact integer.
  const large = Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return large ? value.toExponential().replace("Infinity", "inf") : String(value);
}

function formatClock(ms: number): string {
  const [hours, rest] = [Math.floor(Math.abs(ms) / 3_600_000), Math.abs(ms) % 3_600_000];
  return `${ms < 0 ? "-" : ""}${String(hours).padStart(2, "0")}${formatInstant(rest, DEFAULT_CALENDAR).slice(13)}`;
}

/** Every time in a column gets as many digits as the finest needs, since pandas expects one pattern. */
function instantFormatter(instants: Float64Array, calendar: Calendar): (instant: number) => string {
  const finerThan = (unit: number): boolean =>
    instants.some((instant) => Math.abs(instant % unit) > 0);
  if (!finerThan(DAY)) return (instant) => formatInstant(instant, calendar).split("T")[0];
  const decimals = finerThan(1) ? 6 : finerThan(1000) ? 3 : 0;
  return (instant) => {
    const [whole, fraction = ""] = formatInstant(instant, calendar).split(".");
    return decimals === 0 ? whole : `${whole}.${fraction.padEnd(decimals, "0")}`;
  };
}

/** A function that gives the text of a value that is not missing. */
function formatterOf(
  name: string,
  { dtype, data, calendar = DEFAULT_CALENDAR }: Variable,
): (value: never) => string {
  switch (dtype) {
    case "complex128":
      throw unstorable(
        `${show(name)} is complex, which a table cannot hold. Save its real and imaginary parts.`,
      );
    case "string":
      return guard;
    case "bool":
      return (value) => (value ? "true" : "false");
    case "int64":
    case "uint64":
      return String;
    case "float32":
      return (value) => formatNumber(value === 0 ? value : shortFloat32(value));
    case "timedelta":
      return formatClock;
    case "datetime":
      return instantFormatter(data as Float64Array, calendar);
    default:
      return formatNumber;
  }
}

/** Whether a reader might take bare text for a comment or for other cells, or tidy it. */
const isFragile = (text: string): boolean =>
  /^[\s#%'`[=_*-]|[\s\0]$|[;|\t]| {2}/.test(text) || text !== text.normalize();

const needsQuotes = ({ dtype, data }: Variable): boolean =>
  dtype === "string" &&
  [...new Set(data as (string | null)[])].some(
    (text) =>
      text !== null && (isFragile(guard(text)) || kindOf(text) !== "string" || splitUnit([text])),
  );

function tableWriter(usual: string): Writer<CsvWriteOptions> {
  return {
    options: () => ({ delimiter: delimiterSchema().optional(), unitsRow: is.boolean().optional() }),
    async write(x, target, { delimiter = usual, unitsRow }) {
      const columns = [...toColumns(tableFrame("save", x))];
      if (columns.length === 0)
        throw unstorable("there are no variables, and a table needs a column.");
      const put = (rows: (string | null)[][], quotes: boolean[]): Promise<void> =>
        target.write(
          new TextEncoder().encode(`${Papa.unparse(rows, { delimiter, quotes, newline: "\n" })}\n`),
        );
      const names = columns.map(([name]) => guard(name));
      await put([names], names.map(isFragile));
      const units = columns.map(([, { attrs }]) =>
        typeof attrs.units === "string" ? `[${attrs.units}]` : null,
      );
      if (unitsRow && units.some(Boolean)) await put([units], []);

      const formatters = columns.map(([name, column]) => formatterOf(name, column));
      const quotes = columns.map(([, column]) => needsQuotes(column));
      const { size } = columns[0][1];
      for (let start = 0; start < size; start += ROWS_AT_ONCE) {
        const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, size - start) }, (_, i) =>
          columns.map(([, { data }], k) =>
            isMissing(data[start + i]) ? null : formatters[k](data[start + i] as never),
          ),
        );
        // A row of nothing but separators would be passed over as empty.
        for (const row of rows)
          if (!row.some(Boolean) && row.includes(null)) row[row.indexOf(null)] = "NaN";
        await put(rows, quotes);
      }
    },
  };
}

export const csvWriter = tableWriter(",");
export const tsvWriter = tableWriter("\t");

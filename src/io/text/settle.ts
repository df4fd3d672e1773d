import { isInteger, isNumeric } from "../../array/dtype.js";
import { convert } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { suggest } from "../../errors/suggest.js";
import { warn } from "../../errors/warnings.js";
import { mapVariables, type Variables } from "../../labels/frame.js";
import type { Variable } from "../../labels/variable.js";
import { FileError, messageOf } from "../file-error.js";
import { type CellOptions, dtypeAskedFor } from "./options.js";

/** Warns of a least value such as -999 or -99.99 that lies far below all the others. */
function warnOfMarker(file: string, name: string, values: Float64Array): void {
  let [least, next, most] = [Infinity, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least) {
      next = least;
      least = value;
    } else if (value < next && value > least) next = value;
    if (value > most) most = value;
  }
  if (!/^-99+(\.9+)?$/.test(String(least)) || !(next - least > most - next) || next < least / 2)
    return;
  warn(
    "MISSING_MARKER",
    `${file}: the column ${show(name)} holds ${least}, far below its other values. ` +
      `If that means no value, pass { missing: [${least}] }.`,
  );
}

/** Warns of a column of dates that holds what a spreadsheet counts for the years 1982 to 2050. */
function warnOfSerials(file: string, name: string, values: Float64Array): void {
  if (!/^(date|datum|time|date.?time|timestamp)$/i.test(name)) return;
  if (!values.some((day) => day > 0) || values.some((day) => day < 30_000 || day > 55_000)) return;
  warn(
    "SERIAL_DATES",
    `${file}: the column ${show(name)} is read as numbers. If they are a spreadsheet's serial ` +
      `dates, pass { dtypes: { ${show(name)}: "datetime" } }.`,
  );
}

/** Applies the options `missing` and `dtypes` to columns that were just read, and are not yet shared. */
export function settle(
  file: string,
  columns: Variables,
  options: CellOptions,
): Map<string, Variable> {
  for (const name of Object.keys(options.dtypes ?? {})) {
    if (columns.has(name)) continue;
    const message = `dtypes names ${show(name)}, but there is no such column. ${suggest(name, columns.keys())}`;
    throw new DimwiseError("UNKNOWN_NAME", message);
  }
  const markers = (options.missing ?? [])
    .filter((each) => each !== "")
    .map(Number)
    .filter((each) => !Number.isNaN(each));
  return mapVariables(columns, (column, name) => {
    if (column.dtype === "float64") {
      const values = column.data as Float64Array;
      for (const marker of markers) {
        for (let i = 0; i < values.length; i++) if (values[i] === marker) values[i] = NaN;
      }
      if (!options.missing) warnOfMarker(file, name, values);
      if (!dtypeAskedFor(options, name)) warnOfSerials(file, name, values);
    }
    const dtype = dtypeAskedFor(options, name) ?? column.dtype;
    try {
      return column.with({ array: convert(column.array, dtype) });
    } catch (cause) {
      const hint =
        isInteger(dtype) && isNumeric(column.dtype) ? " Only floats hold missing values." : "";
      throw new FileError("WRONG_DTYPE", file, `${messageOf(cause)}.${hint}`, {
        place: `column ${show(name)}`,
        cause,
      });
    }
  });
}

import { DenseArray } from "../array/dense.js";
import { DimwiseError } from "../errors/error.js";
import { type Check, is } from "../errors/is.js";
import { defineOptions, validate } from "../errors/options.js";
import { Frame } from "../labels/frame.js";
import { Variable } from "../labels/variable.js";
import { type Calendar, CALENDARS, DEFAULT_CALENDAR } from "../time/calendar.js";
import { toInstant } from "../time/instant.js";
import { instantRange } from "../time/range.js";
import { DataArray } from "./data-array.js";

export interface DateRangeOptions<D extends string = string> {
  /** The last time that may be included. */
  readonly end?: string | Date | undefined;
  /** How many times there are. */
  readonly periods?: number | undefined;
  /** The step, such as `"6h"` or `"MS"`. By default a day, or even steps if all else is given. */
  readonly freq?: string | undefined;
  /** By default the proleptic Gregorian. */
  readonly calendar?: Calendar | undefined;
  /** Which of the start and the end may be in the result. Default `"both"`. */
  readonly inclusive?: "both" | "left" | "right" | "neither" | undefined;
  /** The result's dimension and name. Default `"time"`. */
  readonly dim?: D | undefined;
}

const time = (): Check<string | Date | undefined> =>
  is.union([is.string(), is.date()], "expected ISO 8601 text or a Date").optional();

const readOptions = defineOptions(() => ({
  end: time(),
  periods: is.int().min(0).optional(),
  freq: is.string().optional(),
  calendar: is.oneOf(CALENDARS).default(DEFAULT_CALENDAR),
  inclusive: is.oneOf(["both", "left", "right", "neither"]).default("both"),
  dim: is.string().min(1).default("time"),
}));

/**
 * Regular datetimes in any calendar, labelled by themselves. Give two of `start`, `end` and `periods`.
 *
 * @example
 * dateRange("2000-01-01", { periods: 12, freq: "MS", calendar: "noleap" });
 */
export function dateRange<const D extends string = "time">(
  start: string | Date | undefined,
  options: DateRangeOptions<D>,
): DataArray<NoInfer<D>, "datetime"> {
  const op = "dateRange";
  const { end, periods, freq, calendar, inclusive, dim } = readOptions(op, options);
  const [first, last] = [validate(`${op}: start`, time(), start), end].map((each) =>
    each === undefined ? undefined : toInstant(each, calendar),
  );
  const missing = [first, last, periods].filter((each) => each === undefined).length;
  if (missing > 1 || (missing === 0 && freq !== undefined)) {
    throw new DimwiseError(
      "INVALID_OPTION",
      `${op}: give two of the start, end and periods, as in dateRange("2000-01-01", ` +
        `{ periods: 12, freq: "MS" }), or all three and no freq.`,
    );
  }
  let times = instantRange(op, { first, last, periods, freq }, calendar);
  if (times[0] === first && (inclusive === "right" || inclusive === "neither"))
    times = times.subarray(1);
  if (times.at(-1) === last && (inclusive === "left" || inclusive === "neither"))
    times = times.subarray(0, -1);
  const labels = new Variable([dim], new DenseArray("datetime", [times.length], times), {
    calendar,
  });
  return new DataArray(new Map().set("/", Frame.ofArray(dim, labels, new Map().set(dim, labels))));
}

import { DimwiseError } from "../errors/error.js";
import { is, type ShapeOf } from "../errors/is.js";
import { show } from "../errors/show.js";
import { type Calendar, DAY, midnight } from "./calendar.js";
import { parseDuration } from "./duration.js";
import { ceilOn, fixedGrid, type Grid, instantsOn, parseFrequency } from "./frequency.js";
import { toInstant } from "./instant.js";

type Side = "left" | "right";

/** Where the periods of a frequency lie, and what they are called. */
export interface TimeBinOptions {
  /** Which edge belongs to a period. By default the left, but the right for "ME", "QE", "YE" and "W". */
  readonly closed?: Side | undefined;
  /** Which edge labels a period, with the same default. */
  readonly label?: Side | undefined;
  /** An edge of the periods of a fixed frequency. By default the midnight before the first sample. */
  readonly origin?:
    "start_day" | "start" | "epoch" | "end" | "end_day" | (string & {}) | Date | undefined;
  /** A duration that is added to the origin. */
  readonly offset?: string | undefined;
}

/** The shape of `TimeBinOptions`, to spread into that of a verb's options. */
export const timeBinShape = (): ShapeOf<TimeBinOptions> => ({
  closed: is.oneOf(["left", "right"]).optional(),
  label: is.oneOf(["left", "right"]).optional(),
  origin: is
    .union([is.string(), is.date()], 'expected a time, or a name such as "start"')
    .optional(),
  offset: is.string().optional(),
});

export interface TimeBins {
  /** The label of each period from the earliest time's to the latest's, empty ones included. */
  readonly labels: Float64Array;
  /** The period of each time, or -1 for a missing one. */
  readonly codes: Int32Array;
}

function originOf(
  origin: string | Date,
  [first, last]: readonly [number, number],
  calendar: Calendar | undefined,
): number {
  if (origin === "start_day") return midnight(first);
  if (origin === "end_day") return Math.ceil(last / DAY) * DAY;
  if (origin === "start") return first;
  if (origin === "end") return last;
  if (origin === "epoch") return 0;
  return calendar ? toInstant(origin, calendar) : parseDuration(origin as string);
}

function extent(times: ArrayLike<number>): [first: number, last: number] {
  let [first, last] = [Infinity, -Infinity];
  for (let i = 0; i < times.length; i++) {
    if (times[i] < first) first = times[i];
    if (times[i] > last) last = times[i];
  }
  return [first, last];
}

/**
 * Sorts times, in any order, into the periods of a frequency, as pandas and xarray do. Without a
 * calendar they are timedeltas, whose periods start at the first of them.
 */
export function timeBins(
  op: string,
  times: ArrayLike<number>,
  calendar: Calendar | undefined,
  freq: unknown,
  options: TimeBinOptions = {},
): TimeBins {
  const frequency = parseFrequency(op, freq);
  const { origin = calendar ? "start_day" : "start", offset } = options;
  const fixed = "ms" in frequency;
  const backwards = fixed ? origin === "end" || origin === "end_day" : frequency.ends;
  const { closed = backwards ? "right" : "left", label = backwards ? "right" : "left" } = options;
  const [first, last] = extent(times);

  let grid: Grid;
  if (fixed) {
    const shift = offset === undefined ? 0 : parseDuration(offset);
    grid = fixedGrid(originOf(origin, [first, last], calendar) + shift, frequency.ms);
  } else if (calendar && options.origin === undefined && offset === undefined) {
    grid = frequency.grid(calendar);
  } else {
    const problem = calendar ? "takes no origin or offset" : "needs datetimes";
    const message = `${op}: ${show(freq)} follows the calendar, so it ${problem}.`;
    throw new DimwiseError("INVALID_OPTION", `${message} Give a fixed duration such as "30 days".`);
  }
  const codes = new Int32Array(times.length).fill(-1);
  if (first > last) return { labels: new Float64Array(), codes };

  const stride = fixed ? 1 : frequency.stride;
  // The day that ends a period belongs to it whole, and not only up to its first midnight.
  const byDay = !fixed && frequency.ends;
  const stepOf = (time: number): number =>
    closed === "left" ? grid.floor(time) : ceilOn(grid, byDay ? midnight(time) : time) - 1;
  const start = stepOf(fixed ? first : midnight(first)) - (closed === "left" ? 0 : stride - 1);
  const codeOf = (time: number): number => Math.floor((stepOf(time) - start) / stride);
  const named = label === "left" ? start : start + stride;
  // Like pandas, end with an empty period if the last time is exactly the start of a month.
  const end = fixed || byDay ? stepOf(last) : grid.floor(last);
  const labels = instantsOn(op, grid, named, stride, Math.floor((end - start) / stride) + 1);
  for (let i = 0; i < times.length; i++) if (!Number.isNaN(times[i])) codes[i] = codeOf(times[i]);
  return { labels, codes };
}

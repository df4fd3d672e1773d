import { type Calendar, midnight } from "./calendar.js";
import { ceilOn, fixedGrid, type Grid, instantsOn, parseFrequency } from "./frequency.js";

/** Two of the first three and any frequency, or all three and none. */
export interface Span {
  readonly first: number | undefined;
  readonly last: number | undefined;
  readonly periods: number | undefined;
  readonly freq: string | undefined;
}

/** Regular instants, as pandas' `date_range` gives them. */
export function instantRange(op: string, span: Span, calendar: Calendar): Float64Array {
  const { first, last, periods, freq = "D" } = span;
  const origin = first ?? last ?? NaN;
  if (first !== undefined && last !== undefined && periods !== undefined) {
    return instantsOn(
      op,
      fixedGrid(first, (last - first) / Math.max(1, periods - 1)),
      0,
      1,
      periods,
    );
  }
  const frequency = parseFrequency(op, freq);
  const [grid, stride] =
    "ms" in frequency
      ? [fixedGrid(origin, frequency.ms), 1]
      : [delayed(frequency.grid(calendar), origin - midnight(origin)), frequency.stride];
  const end = grid.floor(last ?? origin);
  const start = first === undefined ? end - ((periods ?? 1) - 1) * stride : ceilOn(grid, first);
  return instantsOn(op, grid, start, stride, periods ?? Math.floor((end - start) / stride) + 1);
}

/** The days of a grid at another time of day. */
function delayed(grid: Grid, ms: number): Grid {
  return { at: (k) => grid.at(k) + ms, floor: (instant) => grid.floor(instant - ms) };
}

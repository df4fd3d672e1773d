import { jumpsAt } from "./order.js";

export type Point = readonly [at: number, value: number];

/** A line's samples, cut into the runs that share a column of the picture. */
export interface Columns {
  readonly at: Float64Array;
  /** The first sample of each run, and then the end of the last. */
  readonly starts: readonly number[];
}

/** `place` is 0 to 1 within the frame. One sample beyond each side is kept, to lead the line out. */
export function columnsOf(at: Float64Array, place: (at: number) => number, count: number): Columns {
  let [first, end] = [0, at.length];
  while (first + 1 < end && place(at[first + 1]) < 0) first++;
  while (end - 2 > first && place(at[end - 2]) > 1) end--;
  const starts: number[] = [];
  for (let k = first, previous = NaN; k < end; k++) {
    const column = Math.floor(place(at[k]) * count);
    if (column !== previous) starts.push(k);
    previous = column;
  }
  return { at, starts: [...starts, end] };
}

/**
 * The first, least, greatest and last sample of each column, which cover the same pixels as all of
 * them would (the M4 method). A NaN in the result is a break in the line.
 */
export function thin({ at, starts }: Columns, valueAt: (k: number) => number): Point[] {
  const points: Point[] = [];
  for (let column = 0; column + 1 < starts.length; column++) {
    const [first, last] = [starts[column], starts[column + 1] - 1];
    let [least, greatest, low, high] = [first, first, Infinity, -Infinity];
    for (let k = first; k <= last; k++) {
      const value = valueAt(k);
      if (value < low) [least, low] = [k, value];
      if (value > high) [greatest, high] = [k, value];
    }
    if (jumpsAt(at, first)) points.push([at[first], NaN]);
    const kept = [first, Math.min(least, greatest), Math.max(least, greatest), last];
    for (const k of new Set(kept)) points.push([at[k], valueAt(k)]);
  }
  return points;
}

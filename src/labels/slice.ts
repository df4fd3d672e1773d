import type { Range } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import type { Value } from "./value.js";

/** A run of positions or labels; see `slice`. */
export class Slice<Bound extends Value = Value> {
  constructor(
    readonly start: Bound | undefined,
    readonly stop: Bound | undefined,
    readonly step: number,
  ) {}
}

/**
 * A run of positions for `isel`, which excludes `stop` and counts negative ones from the end, or of
 * labels for `sel`, which includes both ends. `null` or `undefined` leaves an end open.
 *
 * @example
 * x.isel({ time: slice(0, 10, 2) });
 * x.sel({ time: slice("2010-07", null) });
 */
export function slice<Bound extends Value = never>(
  ...args: [start: Bound | null | undefined, stop: Bound | null | undefined, step?: number]
): Slice<NonNullable<Bound>> {
  const [start, stop, step = 1] = args;
  if ((args as unknown[]).length === 1) {
    const end = show(start);
    const message = `slice: one bound could be either end. Write slice(null, ${end}) or slice(${end}, null).`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  if (!Number.isInteger(step) || step === 0) {
    const message = `slice: the step counts positions, so it is a whole number other than 0, but got ${show(step)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  return new Slice(start ?? undefined, stop ?? undefined, step);
}

/** The positions that a slice takes from `size` of them, by Python's rules. */
export function sliceRange({ start, stop, step }: Slice<number>, size: number): Range {
  const [low, high] = step > 0 ? [0, size] : [-1, size - 1];
  const clamp = (at: number): number => Math.min(Math.max(at < 0 ? at + size : at, low), high);
  const from = start === undefined ? (step > 0 ? low : high) : clamp(start);
  const to = stop === undefined ? (step > 0 ? high : low) : clamp(stop);
  const length = Math.max(0, Math.ceil((to - from) / step));
  return { start: length === 0 ? 0 : from, step, length };
}

// The `gaps` policy. A kernel runs as if there were no NaN, and comes here only for a lane whose
// result shows one, so that clean data pays for no search.
import type { LaneContext } from "dimwise/core";
import type { Gaps } from "./options.js";

/** What a kernel's parameters say about gaps. */
export interface GapParams {
  /** The function that errors name. */
  readonly op: string;
  readonly gaps?: Gaps | undefined;
}

/** Throws the error for a NaN at sample `i` of a lane. */
export function refuseGap(op: string, context: LaneContext, lane: number, i: number): never {
  const advice =
    `Pass { gaps: "interpolate" } to bridge gaps, "split" to work on each run between them alone, ` +
    `or "propagate" to let NaN spread.`;
  return context.fail(lane, i, "MISSING_VALUES", `${op}: there is a NaN`, advice);
}

/** The start and the end, exclusive, of each run of numbers between NaNs. */
export function runsOf(values: Float64Array): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < values.length; i++) {
    const start = i;
    while (i < values.length && !Number.isNaN(values[i])) i++;
    if (i > start) runs.push([start, i]);
  }
  return runs;
}

/** Fills NaNs in place: linearly between numbers, and with the nearest one at the ends. */
export function bridge(values: Float64Array): Float64Array {
  let last = -1;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    if (last < 0) values.fill(values[i], 0, i);
    else if (i > last + 1) {
      const slope = (values[i] - values[last]) / (i - last);
      for (let k = last + 1; k < i; k++) values[k] = values[last] + slope * (k - last);
    }
    last = i;
  }
  return last < 0 ? values : values.fill(values[last], last + 1);
}

/**
 * What a lane's samples call for: `"none"` if the plain result stands, as it does with no NaN or
 * with `"propagate"`; `"empty"` if all are NaN, as the result must be; or else the user's choice.
 * With no choice it throws.
 */
export function gapTreatment(
  values: Float64Array,
  { op, gaps }: GapParams,
  context: LaneContext,
  lane: number,
): "none" | "empty" | "interpolate" | "split" {
  let [first, missing] = [-1, 0];
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i]) && missing++ === 0) first = i;
  if (missing === 0) return "none";
  if (missing === values.length) return "empty";
  return gaps === "propagate" ? "none" : (gaps ?? refuseGap(op, context, lane, first));
}

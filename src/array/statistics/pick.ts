// Reductions that choose one of the samples, for every dtype that has an order.
import { DimwiseError } from "../../errors/error.js";
import { isNullable, type Scalar } from "../dtype.js";
import { type LaneKernel, type ReductionKernel, registerKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { isMissing } from "../scalar.js";
import { noSamples } from "./real.js";
import { eachRun } from "./tile.js";

export interface PickParams {
  readonly which: "min" | "max" | "first" | "last";
  readonly skipna: boolean;
  /** For a position: whether a lane with nothing to choose gives NaN, and not an error. */
  readonly lenient?: boolean;
}

type Ordered = number | bigint | string;

/** The position of the chosen sample, or -1. Ties go to the first, and so does a missing value that counts. */
function choose(x: Lanes, lane: number, { which, skipna }: PickParams): number {
  let [found, best] = [-1, null as Scalar];
  for (let n = 0; n < x.length; n++) {
    const i = which === "last" ? x.length - 1 - n : n;
    const value = x.get(lane, i);
    const missing = isMissing(value);
    if (missing && skipna) continue;
    if (missing || which === "first" || which === "last") return i;
    if (found >= 0 && !precedes(which, value as Ordered, best as Ordered)) continue;
    found = i;
    best = value;
  }
  return found;
}

const precedes = (which: string, a: Ordered, b: Ordered): boolean =>
  which === "min" ? a < b : a > b;

export function setMissing(op: string, output: Lanes, lane: number, i = 0): void {
  const { dtype } = output;
  if (!isNullable(dtype)) throw noSamples(op, dtype);
  output.set(
    lane,
    i,
    dtype === "string" ? null : dtype === "complex128" ? { re: NaN, im: NaN } : NaN,
  );
}

function orNothing(position: number, { which, lenient }: PickParams): number {
  if (position >= 0) return position;
  if (lenient) return NaN;
  const message = `arg${which}: a lane has no sample that is not missing, so there is no position to give.`;
  throw new DimwiseError(
    "INVALID_DATA",
    `${message} Call dropna first, or idx${which}, which gives a missing label.`,
  );
}

/** The chosen sample itself, exactly as it is stored. */
export const pickKernel = registerKernel<LaneKernel<PickParams>>({
  name: "pick",
  shape: () => [],
  dtype: ([dtype]) => dtype,
  run([x], output, params) {
    for (let k = 0; k < x.count; k++) {
      const i = choose(x, k, params);
      if (i < 0) setMissing(params.which, output, k);
      else output.set(k, 0, x.get(k, i));
    }
  },
});

/** The position of the chosen sample, for values that float64 cannot hold. */
export const pickPositionKernel = registerKernel<LaneKernel<PickParams>>({
  name: "pick.position",
  shape: () => [],
  dtype: () => "float64",
  run([x], output, params) {
    for (let k = 0; k < x.count; k++) output.set(k, 0, orNothing(choose(x, k, params), params));
  },
});

/** Offers a cell of `positionKernel` a value, which lies `offset` after the samples that it has seen. */
function offer(
  state: Float64Array,
  at: number,
  value: number,
  offset: number,
  { which, skipna }: PickParams,
): void {
  const best = state[at];
  const better = Number.isNaN(value)
    ? !skipna && !Number.isNaN(best)
    : state[at + 1] < 0 || (which === "min" ? value < best : value > best);
  if (!better) return;
  state[at] = value;
  state[at + 1] = state[at + 2] + offset;
}

/** The position of the least or greatest number. A cell holds the best, its position and the samples seen. */
export const positionKernel = registerKernel<ReductionKernel<PickParams>>({
  name: "position",
  ordered: true,
  dtype: () => "float64",
  start: () => [0, -1, 0],
  add(state, [x], params) {
    eachRun(x, (run, lane, first, across) => {
      if (across)
        for (let i = 0; i < run.length; i++) offer(state, 3 * (lane + i), run[i], first, params);
      else for (let i = 0; i < run.length; i++) offer(state, 3 * lane, run[i], first + i, params);
    });
    for (let at = 0; at < state.length; at += 3) state[at + 2] += x.length;
  },
  merge(state, later, params) {
    for (let at = 0; at < state.length; at += 3) {
      if (later[at + 1] >= 0) offer(state, at, later[at], later[at + 1], params);
      state[at + 2] += later[at + 2];
    }
  },
  finish(state, output, params) {
    for (let k = 0; k < output.count; k++) output.set(k, 0, orNothing(state[3 * k + 1], params));
  },
});

/** The label at a position. The inputs are the position, in a lane of one, and the labels. */
export const labelAtKernel = registerKernel<LaneKernel<{ op: string }>>({
  name: "labelAt",
  shape: () => [],
  dtype: ([, labels]) => labels,
  run([positions, labels], output, { op }) {
    for (let k = 0; k < output.count; k++) {
      const i = positions.get(k, 0) as number;
      if (Number.isNaN(i)) setMissing(op, output, k);
      else output.set(k, 0, labels.get(k, i));
    }
  },
});

import { type DataArray, DimwiseError, type NDArray } from "dimwise/core";
import { formatDuration, isFloat, isReal, isTime, show, showScalar } from "dimwise/kit";

/** The line through the ends of some labels, and how far the furthest of them lies from it. */
interface Line {
  readonly step: number;
  readonly jitter: number;
}

/** Labels never change, so each array of them is measured once. */
const lines = new WeakMap<NDArray, Line>();

/** Refuses labels that are neither real numbers nor times. */
export function requireSpaced(op: string, labels: DataArray, advice: string): void {
  if (isReal(labels.dtype) || isTime(labels.dtype)) return;
  const message = `${op}: the labels of ${show(labels.name)} are ${labels.dtype}, which has no spacing.`;
  throw new DimwiseError("WRONG_DTYPE", `${message} ${advice}.`);
}

/** Numeric or time labels as float64. Those of 64 bits count from the first, so that they stay exact. */
export function positionsOf(op: string, labels: DataArray): Float64Array | Float32Array {
  requireSpaced(op, labels, "Give it numbers or datetimes, or pass { sampleRate }");
  const { data } = labels;
  if (data instanceof Float64Array || data instanceof Float32Array) return data;
  if (typeof data[0] !== "bigint") return new Float64Array(data as ArrayLike<number>);
  const whole = data as BigInt64Array;
  return Float64Array.from(whole, (label) => Number(label - whole[0]));
}

/** The coarsest rounding that the dtype has made in labels that rise or fall. Integers are exact. */
function unitInLastPlace({ dtype, size, variable }: DataArray): number {
  if (!isFloat(dtype) && !isTime(dtype)) return 0;
  const ends = [0, size - 1].map((i) => Math.abs(Number(variable.dense.at(i))));
  return (dtype === "float32" ? 2 ** -23 : Number.EPSILON) * Math.max(...ends);
}

/** By how much rounding may have changed the distance between two labels. Times have microseconds. */
export function roundingOf(labels: DataArray): number {
  return unitInLastPlace(labels) + (labels.dtype === "datetime" ? 0.001 : 0);
}

/** A missing label makes the jitter NaN. */
function lineThrough(op: string, labels: DataArray): Line {
  const known = lines.get(labels.variable.array);
  if (known) return known;
  const at = positionsOf(op, labels);
  const first = at[0];
  const step = (at[at.length - 1] - first) / (at.length - 1);
  let jitter = 0;
  for (let i = 0; i < at.length && jitter >= 0; i++) {
    const stray = Math.abs(at[i] - first - i * step);
    if (!(stray <= jitter)) jitter = stray;
  }
  lines.set(labels.variable.array, { step, jitter });
  return { step, jitter };
}

/** The middle one, in order of size, of the steps between two or more labels. */
export function medianStep(at: Float64Array | Float32Array): number {
  const steps = Float64Array.from(at.subarray(1)).map((label, i) => label - at[i]);
  return steps.sort()[(steps.length - 1) >> 1];
}

/** The place of a missing label, else of the step that is least like the usual one. */
function oddestStep(at: ArrayLike<number>, step: number): number {
  let [place, worst] = [1, -1];
  for (let i = 0; i < at.length; i++) {
    if (!Number.isFinite(at[i])) return i;
    const error = i > 0 ? Math.abs(at[i] - at[i - 1] - step) : -1;
    if (error > worst) [place, worst] = [i, error];
  }
  return place;
}

function refuseUneven(op: string, labels: DataArray): never {
  const at = positionsOf(op, labels);
  const step = medianStep(at);
  const i = oddestStep(at, step);
  const label = (k: number): string => showScalar(labels.variable.dense.at(k), labels);
  const length = (d: number): string =>
    isTime(labels.dtype) ? formatDuration(d) : String(+d.toPrecision(6));
  const fault = !Number.isFinite(at[i])
    ? `its label at position ${i} is ${label(i)}`
    : `it steps by ${length(at[i] - at[i - 1])} from ${label(i - 1)} to ${label(i)} ` +
      `(position ${i}), where its usual step is ${length(step)}`;
  throw new DimwiseError(
    "UNEVEN_SAMPLING",
    `${op}: ${show(labels.name)} is not evenly sampled: ${fault}. ` +
      `Put it on an even grid with regularize, or pass { sampleRate } to ignore the labels.`,
  );
}

/**
 * The signed step of two or more even labels: their end-to-end span over n - 1. Each must lie within
 * a quarter step of that line, or within its dtype's rounding.
 */
export function evenStep(op: string, labels: DataArray): number {
  const { step, jitter } = lineThrough(op, labels);
  const slack = Math.max(Math.abs(step) / 4, unitInLastPlace(labels));
  return step !== 0 && jitter <= slack ? step : refuseUneven(op, labels);
}

/** The relative error that the rounding or the jitter of even labels may have left in their step. */
export function doubtInStep(op: string, labels: DataArray): number {
  const { step, jitter } = lineThrough(op, labels);
  return Math.max(roundingOf(labels), 2 * jitter) / Math.abs(step * (labels.size - 1));
}

import { type DataArray, DimwiseError, type NDArray } from "dimwise/core";
import { formatDuration, isFloat, isReal, isTime, show, showScalar } from "dimwise/kit";

/** Labels never change, so each array of them is checked once. */
const steps = new WeakMap<NDArray, number>();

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

/** The place of the first label that is further than `slack` from the line, or -1. */
function firstStray(at: ArrayLike<number>, step: number, slack: number): number {
  const first = at[0];
  for (let i = 0; i < at.length; i++) if (!(Math.abs(at[i] - first - i * step) <= slack)) return i;
  return -1;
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

function refuseUneven(op: string, labels: DataArray, at: Float64Array | Float32Array): never {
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
  const known = steps.get(labels.variable.array);
  if (known !== undefined) return known;
  const at = positionsOf(op, labels);
  const step = (at[at.length - 1] - at[0]) / (at.length - 1);
  const slack = Math.max(Math.abs(step) / 4, unitInLastPlace(labels));
  if (step === 0 || firstStray(at, step, slack) >= 0) refuseUneven(op, labels, at);
  steps.set(labels.variable.array, step);
  return step;
}

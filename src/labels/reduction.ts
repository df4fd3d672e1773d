import type { NDArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import type { SummaryCall } from "../array/kernel.js";
import { summarise } from "../backend/summarise.js";
import { DimwiseError } from "../errors/error.js";
import { isPlainObject, show } from "../errors/show.js";
import { alignFrames } from "./align.js";
import { checkOutputDims, isAccepted, type Labelling, resultAttrs, withCoords } from "./along.js";
import { type Container, dimsOf, requireDims, zipFrames } from "./container.js";
import { type Frame, type Variables, without } from "./frame.js";
import type { Many } from "./types.js";
import { unionOfDims, type Variable } from "./variable.js";
import { mergeCoords, zipVariables } from "./zip.js";

export interface Over extends Labelling {
  /** The dimensions to reduce. By default all. */
  readonly dim?: Many<string> | undefined;
}

/** A kernel with its labelling: all that a container, or its groups or windows, need to run it. */
export interface Statistic extends Labelling {
  /** The name that errors give. */
  readonly op: string;
  /** The kernel for a variable of this dtype. */
  call(dtype: DType): SummaryCall;
}

/** For each function that `defineReduction` made, the statistic that its options ask for. */
export const definedStatistics = new WeakMap<object, (options: unknown) => Statistic>();

/** The arrays of some variables over the union of their dimensions, and the axes of those in `dims`. */
export function operandsOf(
  variables: readonly Variable[],
  dims: readonly string[],
): { all: readonly string[]; arrays: NDArray[]; axes: number[] } {
  const all = unionOfDims(variables);
  const axes = all.map((_, axis) => axis).filter((axis) => dims.includes(all[axis]));
  return { all, axes, arrays: variables.map((variable) => variable.arrayOver(all)) };
}

/** The variable that holds a statistic of some others, along `dims` and then its own dimensions. */
export function resultOf(
  statistic: Statistic,
  variables: readonly Variable[],
  dims: readonly string[],
  array: NDArray,
): Variable {
  const { outputDims = [] } = statistic;
  return variables[0].computed(dims.concat(outputDims), array, resultAttrs(variables, statistic));
}

/**
 * One frame from a function of the matching variables of aligned frames. It is called for those that
 * lie along `dims` and whose dtype the statistic takes; other text and times stay if `keepsShape`.
 */
export function summariseFrames(
  statistic: Statistic,
  frames: readonly Frame[],
  along: { dims: readonly string[]; coords: Variables; keepsShape?: boolean; everything?: boolean },
  fn: (variables: Variable[]) => Variable,
): Frame {
  const { op, outputDims = [] } = statistic;
  const host = frames[0];
  checkOutputDims(op, host, along.keepsShape ? [] : along.dims, outputDims);
  const compute = (variables: Variable[], name: string): Variable | undefined => {
    const first = variables[0];
    const touched = first.dims.some((dim) => along.dims.includes(dim));
    if (!touched && !host.isArray && !along.everything) return first;
    if (isAccepted(op, host, name, variables, statistic)) return fn(variables);
    return touched && !along.keepsShape ? undefined : first;
  };
  return withCoords(op, zipVariables(op, frames, compute, along.coords), statistic);
}

/** Reduces each variable of an object over whichever of the dimensions it has. */
export function reduceOver<Result>(x: Container, statistic: Statistic, dim: unknown): Result {
  const { op } = statistic;
  if (isPlainObject(dim)) {
    const message = `${op}: expected the dimensions before the options, but got ${show(dim)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", `${message} For all of them, give undefined.`);
  }
  const objects = statistic.with ? [x, ...statistic.with] : [x];
  const dims = dim === undefined ? dimsOf(op, ...objects) : requireDims(op, dim, ...objects);
  // With no dimension named, a plain reduction also takes in single values: their count is 1.
  const everything = dim === undefined && objects.length === 1;

  return zipFrames(op, objects, (given) => {
    const host = given[0];
    if (!host.isArray && !everything && !dims.some((name) => host.sizes.has(name))) return host;
    const frames = alignFrames(op, given, statistic);
    const coords = without(mergeCoords(op, frames), dims);
    return summariseFrames(statistic, frames, { dims, coords, everything }, (variables) => {
      const { all, arrays, axes } = operandsOf(variables, dims);
      const array = summarise(statistic.call(variables[0].dtype), arrays, axes);
      return resultOf(
        statistic,
        variables,
        all.filter((each) => !dims.includes(each)),
        array,
      );
    });
  });
}

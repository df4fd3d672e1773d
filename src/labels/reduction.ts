import type { DType } from "../array/dtype.js";
import { summarise, type SummaryCall } from "../backend/summarise.js";
import { alignFrames } from "./align.js";
import { isAccepted, type Labelling, resultAttrs, withCoords } from "./along.js";
import { type Container, dimsOf, requireDims, zipFrames } from "./container.js";
import { without } from "./frame.js";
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

/** Reduces each variable of an object over whichever of the dimensions it has. */
export function reduceOver<Result>(x: Container, statistic: Statistic, dim: unknown): Result {
  const { op, outputDims = [] } = statistic;
  const objects = [x, ...(statistic.with ?? [])];
  const dims =
    dim === undefined
      ? objects.flatMap((each) => dimsOf(op, each))
      : requireDims(op, dim, ...objects);
  const isReduced = (name: string): boolean => dims.includes(name);
  // With no dimension named, a plain reduction also takes in single values: their count is 1.
  const everything = dim === undefined && objects.length === 1;

  return zipFrames(op, objects, (given) => {
    const [host] = given;
    if (!host.isArray && !everything && !dims.some((name) => host.sizes.has(name))) return host;
    const frames = alignFrames(op, given, statistic);
    const compute = (variables: Variable[], name: string): Variable | undefined => {
      const [first] = variables;
      const touched = first.dims.some(isReduced);
      if (!touched && !host.isArray && !everything) return first;
      if (!isAccepted(op, host, name, variables, statistic)) return touched ? undefined : first;
      const all = unionOfDims(variables);
      const axes = all.flatMap((each, axis) => (isReduced(each) ? [axis] : []));
      const arrays = variables.map((variable) => variable.arrayOver(all));
      const kept = [...all.filter((each) => !isReduced(each)), ...outputDims];
      const array = summarise(statistic.call(first.dtype), arrays, axes);
      return first.computed(kept, array, resultAttrs(variables, statistic));
    };
    const coords = without(mergeCoords(op, frames), dims);
    return withCoords(op, zipVariables(op, frames, compute, coords), statistic);
  });
}

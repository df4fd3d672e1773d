import {
  cumprodKernel,
  cumsumKernel,
  type CumulativeKernel,
} from "../../array/statistics/cumulative.js";
import { mapAlong } from "../../labels/along.js";
import { type Container, dimsOf, requireDims } from "../../labels/container.js";
import { reduceOver, type Statistic } from "../../labels/reduction.js";
import type { DimArg, Floating } from "../../labels/types.js";
import { prod, readSkip, type SkipOptions, sum } from "./statistics.js";

function accumulate<Result>(
  kernel: CumulativeKernel,
  single: (options: unknown) => Statistic,
  x: Container,
  dim: unknown,
  options: unknown,
): Result {
  const op = kernel.name;
  const call = { kernel, params: readSkip(op, options) };
  const dims = dim === undefined ? dimsOf(op, x) : requireDims(op, dim, x);
  const { accepts, attrs } = single(options);
  const step = (y: Container, each: string): Container =>
    mapAlong(op, call, y, { accepts, attrs, dim: each });
  if (dims.length > 0) return dims.reduce(step, x) as Result;
  // With nothing to run along, each value is its own sum or product.
  return reduceOver(x, single(options), []);
}

/**
 * Running sums along each of the dimensions in turn. A skipped value counts as 0.
 *
 * @example
 * rain.cumsum("time");
 */
export function cumsum<X extends Container>(
  x: X,
  dim?: DimArg<X>,
  options?: SkipOptions,
): Floating<X> {
  return accumulate(cumsumKernel, sum, x, dim, options);
}

/**
 * Running products along each of the dimensions in turn. A skipped value counts as 1.
 *
 * @example
 * growth.cumprod("year");
 */
export function cumprod<X extends Container>(
  x: X,
  dim?: DimArg<X>,
  options?: SkipOptions,
): Floating<X> {
  return accumulate(cumprodKernel, prod, x, dim, options);
}

// The `dim` of a reduction is one name, a list of names, or `undefined` for all.
import { type Container, mapFrames } from "../labels/container.js";
import { mapVariables } from "../labels/frame.js";
import { reduceOver } from "../labels/reduction.js";
import type { DimArg, Reduced } from "../labels/types.js";
import * as statistics from "./reduce/statistics.js";
import type {
  QuantileDim,
  QuantileOptions,
  Reducer,
  SkipOptions,
  SumOptions,
  VarianceOptions,
} from "./reduce/statistics.js";

export * from "./reduce/cumulative.js";
export * from "./reduce/dot.js";
export * from "./reduce/position.js";
export type { QuantileDim, QuantileOptions, Reducer, SkipOptions, SumOptions, VarianceOptions };

/**
 * The sum, accumulated in float64 with compensation. That of no samples is 0.
 *
 * @example
 * x.sum("time", { minCount: 1 });
 */
export function sum<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SumOptions,
): Reduced<X, A, "float"> {
  return reduceOver(x, statistics.sum(options), dim);
}

/**
 * The product. That of no samples is 1. It drops `units`.
 *
 * @example
 * x.prod("time");
 */
export function prod<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SumOptions,
): Reduced<X, A, "float"> {
  return reduceOver(x, statistics.prod(options), dim);
}

/**
 * The mean, of numbers or of times.
 *
 * @example
 * x.mean(["lat", "lon"]);
 */
export function mean<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "float"> {
  return reduceOver(x, statistics.mean(options), dim);
}

/**
 * The variance, which as a method is `var`. It drops `units`.
 *
 * @example
 * variance(x, "time", { ddof: 1 });
 */
export function variance<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: VarianceOptions,
): Reduced<X, A, "real"> {
  return reduceOver(x, statistics.variance(options), dim);
}

/**
 * The standard deviation.
 *
 * @example
 * x.std("time", { ddof: 1 });
 */
export function std<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: VarianceOptions,
): Reduced<X, A, "real"> {
  return reduceOver(x, statistics.std(options), dim);
}

/**
 * The least number, time or text.
 *
 * @example
 * x.min("time");
 */
export function min<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "same"> {
  return reduceOver(x, statistics.min(options), dim);
}

/**
 * The greatest number, time or text.
 *
 * @example
 * x.max("time");
 */
export function max<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "same"> {
  return reduceOver(x, statistics.max(options), dim);
}

/**
 * The median, of numbers or of times.
 *
 * @example
 * x.median("time");
 */
export function median<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "float"> {
  return reduceOver(x, statistics.median(options), dim);
}

/**
 * How many values are not missing.
 *
 * @example
 * x.count("time");
 */
export function count<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
): Reduced<X, A, "float64"> {
  return reduceOver(x, statistics.count(), dim);
}

/**
 * Whether every value is true, or not zero.
 *
 * @example
 * x.gt(0).all("time");
 */
export function all<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
): Reduced<X, A, "bool"> {
  return reduceOver(x, statistics.all(), dim);
}

/**
 * Whether some value is true, or not zero.
 *
 * @example
 * x.gt(0).any("time");
 */
export function any<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  dim?: A,
): Reduced<X, A, "bool"> {
  return reduceOver(x, statistics.any(), dim);
}

/**
 * One quantile or several, from 0 to 1. A list adds the dimension `quantile`, which comes first.
 *
 * @example
 * x.quantile([0.1, 0.9], "time", { method: "hazen" });
 */
export function quantile<
  X extends Container,
  Q extends number | ArrayLike<number>,
  const A extends DimArg<X> = undefined,
>(x: X, q: Q, dim?: A, options?: QuantileOptions): Reduced<X, A, "float", QuantileDim<Q>> {
  const result = reduceOver<Container>(x, statistics.quantile(q, options), dim);
  return mapFrames("quantile", result, (frame) => {
    const dataVars = mapVariables(frame.dataVars, (v) =>
      v.dims.at(-1) === "quantile"
        ? v.stretch(["quantile", ...v.dims.slice(0, -1)], frame.sizes)
        : v,
    );
    return frame.with({ dataVars });
  });
}

/**
 * Reduces with a function of your own, which gets the samples of each result. It drops `units`.
 *
 * @example
 * x.reduce((values) => Math.hypot(...values), "component");
 */
export function reduce<X extends Container, const A extends DimArg<X> = undefined>(
  x: X,
  fn: Reducer,
  dim?: A,
): Reduced<X, A, "float"> {
  return reduceOver(x, statistics.custom(fn), dim);
}

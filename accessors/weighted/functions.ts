// The statistics of `x.weighted(w)` as plain functions, for `pipe` and `apply`.
import type {
  Combined,
  Container,
  DimArg,
  DimsOf,
  JoinOptions,
  Reduced,
  SkipOptions,
  VarianceOptions,
} from "dimwise/core";
import type { WeightedHistogramOptions, WeightedQuantileOptions } from "./distribution.js";
import type { WeightedPolyfitOptions } from "./fit.js";
import type { QuantileDim, Weighed, WithWeights } from "./statistics.js";
import { Weighted } from "./weighted.js";
import type { Weights } from "./weights.js";

export { weighted } from "./weighted.js";

type Over<X, W> = DimArg<X> | DimArg<W extends string ? X : W>;
type Method =
  | "sum"
  | "mean"
  | "var"
  | "std"
  | "sumOfWeights"
  | "sumOfSquares"
  | "quantile"
  | "median"
  | "cov"
  | "corr"
  | "polyfit"
  | "histogram";

/** Calls a method, with the options that match labels given to the constructor. */
function call<Result>(
  x: Container,
  weights: Weights,
  method: Method,
  args: unknown[],
  options: unknown,
): Result {
  const splits = typeof options === "object" && options !== null && !Array.isArray(options);
  const { join, tolerance, ...rest }: JoinOptions = splits ? options : {};
  const object = new Weighted(x, weights, { join, tolerance });
  return (object[method] as (...args: unknown[]) => Result)(...args, splits ? rest : options);
}

/**
 * The sum of the samples times their weights.
 *
 * @example
 * ds.pipe(weightedSum, area, ["lat", "lon"]);
 */
export function weightedSum<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(x: X, weights: W, dim?: A, options?: SkipOptions & JoinOptions): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "sum", [dim], options);
}

/**
 * The weighted mean.
 *
 * @example
 * weightedMean(sst, cosLatitude(sst), ["lat", "lon"]);
 */
export function weightedMean<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(x: X, weights: W, dim?: A, options?: SkipOptions & JoinOptions): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "mean", [dim], options);
}

/**
 * The weighted variance. `ddof` is taken from the sum of the weights, as for counts.
 *
 * @example
 * weightedVariance(survey, "households", "row", { ddof: 1 });
 */
export function weightedVariance<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(
  x: X,
  weights: W,
  dim?: A,
  options?: VarianceOptions & JoinOptions,
): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "var", [dim], options);
}

/**
 * The weighted standard deviation.
 *
 * @example
 * weightedStd(x, w, "x");
 */
export function weightedStd<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(
  x: X,
  weights: W,
  dim?: A,
  options?: VarianceOptions & JoinOptions,
): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "std", [dim], options);
}

/**
 * The sum of the weights of the samples that are not missing; NaN where it is 0.
 *
 * @example
 * weightedSumOfWeights(sst, area, ["lat", "lon"]);
 */
export function weightedSumOfWeights<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(x: X, weights: W, dim?: A, options?: JoinOptions): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "sumOfWeights", [dim], options);
}

/**
 * The weighted sum of squared deviations from the weighted mean.
 *
 * @example
 * weightedSumOfSquares(x, w, "x");
 */
export function weightedSumOfSquares<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(x: X, weights: W, dim?: A, options?: SkipOptions & JoinOptions): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "sumOfSquares", [dim], options);
}

/**
 * The weighted median.
 *
 * @example
 * weightedMedian(income, "households");
 */
export function weightedMedian<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(
  x: X,
  weights: W,
  dim?: A,
  options?: WeightedQuantileOptions & JoinOptions,
): Weighed<WithWeights<X, W>, A> {
  return call(x, weights, "median", [dim], options);
}

/**
 * Weighted quantiles. A list of shares adds the dimension `quantile`.
 *
 * @example
 * weightedQuantile(x, w, [0.05, 0.95], "member");
 */
export function weightedQuantile<
  X extends Container,
  W extends Weights,
  Q extends number | ArrayLike<number>,
  const A extends Over<X, W> = undefined,
>(
  x: X,
  weights: W,
  q: Q,
  dim?: A,
  options?: WeightedQuantileOptions & JoinOptions,
): Weighed<WithWeights<X, W>, A, undefined, QuantileDim<Q>> {
  return call(x, weights, "quantile", [q, dim], options);
}

/**
 * The weighted covariance with another variable, over the pairs that are complete.
 *
 * @example
 * weightedCov(model, area, observed, ["lat", "lon"]);
 */
export function weightedCov<
  X extends Container,
  W extends Weights,
  Y extends Container,
  const A extends Over<X, W> | DimArg<Y> = undefined,
>(
  x: X,
  weights: W,
  other: Y,
  dim?: A,
  options?: VarianceOptions & JoinOptions,
): Weighed<Combined<WithWeights<X, W>, Y, "same">, A> {
  return call(x, weights, "cov", [other, dim], options);
}

/**
 * Pearson's correlation with another variable, weighted.
 *
 * @example
 * weightedCorr(model, area, observed, ["lat", "lon"]);
 */
export function weightedCorr<
  X extends Container,
  W extends Weights,
  Y extends Container,
  const A extends Over<X, W> | DimArg<Y> = undefined,
>(
  x: X,
  weights: W,
  other: Y,
  dim?: A,
  options?: SkipOptions & JoinOptions,
): Weighed<Combined<WithWeights<X, W>, Y, "same">, A> {
  return call(x, weights, "corr", [other, dim], options);
}

/**
 * The coefficients, highest power first, that minimise the weighted sum of squared residuals.
 *
 * @example
 * weightedPolyfit(y, sigma.pow(-2), "time", 1, { datetimeUnit: "year" });
 */
export function weightedPolyfit<X extends Container, W extends Weights, const A extends DimsOf<X>>(
  x: X,
  weights: W,
  dim: A,
  degree: number,
  options?: WeightedPolyfitOptions & JoinOptions,
): Reduced<WithWeights<X, W>, A, "float64", "degree"> {
  return call(x, weights, "polyfit", [dim, degree], options);
}

/**
 * The weight that falls in each bin, given the edges or a number of even bins.
 *
 * @example
 * weightedHistogram(elevation, area, [0, 500, 1000, 9000]);
 */
export function weightedHistogram<
  X extends Container,
  W extends Weights,
  const A extends Over<X, W> = undefined,
>(
  x: X,
  weights: W,
  bins?: number | ArrayLike<number>,
  dim?: A,
  options?: WeightedHistogramOptions & JoinOptions,
): Reduced<WithWeights<X, W>, A, "float64", "bin"> {
  return call(x, weights, "histogram", [bins, dim], options);
}

import type {
  Combined,
  Container,
  DimArg,
  DimsOf,
  Many,
  Reduced,
  Reshaped,
  SkipOptions,
  VarianceOptions,
} from "dimwise/core";
import * as distribution from "./distribution.js";
import type { WeightedHistogramOptions, WeightedQuantileOptions } from "./distribution.js";
import { polyfit, type WeightedPolyfitOptions } from "./fit.js";
import * as moments from "./moments.js";
import type { Statistic } from "./statistic.js";

/** X with the dimensions of the weights W. Those that a name stands for may have any of X's. */
export type WithWeights<X, W> = Reshaped<X, never, DimsOf<W extends string ? X : W>>;

/** A weighted statistic of X over A. Weights that need it turn float32 to float64. */
export type Weighed<X, A, Add extends string = never> = Reduced<X, A, "float" | "float64", Add>;

/** The dimension that the quantiles Q add. */
export type QuantileDim<Q> = Q extends number ? never : "quantile";

/**
 * The weighted statistics of an object or of its groups. `X` has the dimensions that may be reduced,
 * and `Kept` those that a result may have whatever is reduced.
 */
export abstract class WeightedStatistics<X, Kept extends string = never> {
  protected abstract summarise<Result, Params>(
    statistic: Statistic<Params>,
    dim: Many<string> | undefined,
  ): Result;

  /** The sum of the samples times their weights. */
  sum<const A extends DimArg<X> = undefined>(dim?: A, options?: SkipOptions): Weighed<X, A, Kept> {
    return this.summarise(moments.sum(options), dim);
  }

  /** The weighted mean. */
  mean<const A extends DimArg<X> = undefined>(dim?: A, options?: SkipOptions): Weighed<X, A, Kept> {
    return this.summarise(moments.mean(options), dim);
  }

  /** The weighted variance. `ddof` is taken from the sum of the weights, as for counts. */
  var<const A extends DimArg<X> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<X, A, Kept> {
    return this.summarise(moments.variance(options), dim);
  }

  /** The weighted standard deviation. */
  std<const A extends DimArg<X> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<X, A, Kept> {
    return this.summarise(moments.std(options), dim);
  }

  /** The sum of the weights of the samples that are not missing; NaN where it is 0. */
  sumOfWeights<const A extends DimArg<X> = undefined>(dim?: A): Weighed<X, A, Kept> {
    return this.summarise(moments.sumOfWeights(), dim);
  }

  /** The weighted sum of squared deviations from the weighted mean. */
  sumOfSquares<const A extends DimArg<X> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Weighed<X, A, Kept> {
    return this.summarise(moments.sumOfSquares(options), dim);
  }

  /** Weighted quantiles. A list of shares adds the dimension `quantile`. */
  quantile<Q extends number | ArrayLike<number>, const A extends DimArg<X> = undefined>(
    q: Q,
    dim?: A,
    options?: WeightedQuantileOptions,
  ): Weighed<X, A, Kept | QuantileDim<Q>> {
    return this.summarise(distribution.quantile(q, options), dim);
  }

  /** The weighted median. */
  median<const A extends DimArg<X> = undefined>(
    dim?: A,
    options?: WeightedQuantileOptions,
  ): Weighed<X, A, Kept> {
    return this.summarise(distribution.median(options), dim);
  }

  /** The weighted covariance with another variable, over the pairs that are complete. */
  cov<Y extends Container, const A extends DimArg<X> | DimArg<Y> = undefined>(
    other: Y,
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<Combined<X, Y, "same">, A, Kept> {
    return this.summarise(moments.cov(other, options), dim);
  }

  /** Pearson's correlation with another variable, weighted. */
  corr<Y extends Container, const A extends DimArg<X> | DimArg<Y> = undefined>(
    other: Y,
    dim?: A,
    options?: SkipOptions,
  ): Weighed<Combined<X, Y, "same">, A, Kept> {
    return this.summarise(moments.corr(other, options), dim);
  }

  /** The coefficients, highest power first, that minimise the weighted sum of squared residuals. */
  polyfit<const A extends DimsOf<X>>(
    dim: A,
    degree: number,
    options?: WeightedPolyfitOptions,
  ): Reduced<X, A, "float64", Kept | "degree"> {
    return this.summarise(polyfit(dim, degree, options), dim);
  }

  /** The weight that falls in each bin, given the edges or a number of even bins. */
  histogram<const A extends DimArg<X> = undefined>(
    bins: number | ArrayLike<number> = 10,
    dim?: A,
    options?: WeightedHistogramOptions,
  ): Reduced<X, A, "float64", Kept | "bin"> {
    return this.summarise(distribution.histogram(bins, dim, options), dim);
  }
}

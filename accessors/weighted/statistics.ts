import type {
  Combined,
  Container,
  DimArg,
  DimsOf,
  DTypeRule,
  GroupDims,
  Many,
  Reduced,
  Reshaped,
  SkipOptions,
  Summarised,
  VarianceOptions,
} from "dimwise/core";
import * as distribution from "./distribution.js";
import type { WeightedHistogramOptions, WeightedQuantileOptions } from "./distribution.js";
import { polyfit, type WeightedPolyfitOptions } from "./fit.js";
import * as moments from "./moments.js";
import type { Statistic } from "./statistic.js";

/** X with the dimensions of the weights W. Those that a name stands for may have any of X's. */
export type WithWeights<X, W> = Reshaped<X, never, DimsOf<W extends string ? X : W>>;

/** A weighted statistic of X, or of its groups G, over A. float32 stays so only if the weights are. */
export type Weighed<
  X,
  A,
  G = undefined,
  Add extends string = never,
  Rule extends DTypeRule = "float" | "float64",
> = G extends GroupDims ? Summarised<X, G, A, Rule, Add> : Reduced<X, A, Rule, Add>;

/** The dimension that the quantiles Q add. */
export type QuantileDim<Q> = Q extends number ? never : "quantile";

/** The `dim` argument. Groups seldom name one, so their options may take its place. */
type Over<X, G, Options> = DimArg<X> | (G extends GroupDims ? Options : never);

export type Dims = Many<string> | undefined;

/** The weighted statistics of an object X, or of its groups G. */
export abstract class WeightedStatistics<X, G = undefined> {
  protected abstract summarise<Result, Params>(statistic: Statistic<Params>, dim: Dims): Result;

  #run<Result, Params, Options>(
    statistic: (options: Options | undefined, dim: Dims) => Statistic<Params>,
    dim: unknown,
    options: Options | undefined,
  ): Result {
    const early =
      typeof dim === "object" && dim !== null && !Array.isArray(dim) && options === undefined;
    const [over, given] = early ? [undefined, dim as Options] : [dim as Dims, options];
    return this.summarise(statistic(given, over), over);
  }

  /** The sum of the samples times their weights. */
  sum<const A extends Over<X, G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Weighed<X, A, G> {
    return this.#run(moments.sum, dim, options);
  }

  /** The weighted mean. */
  mean<const A extends Over<X, G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Weighed<X, A, G> {
    return this.#run(moments.mean, dim, options);
  }

  /** The weighted variance. `ddof` is taken from the sum of the weights, as for counts. */
  var<const A extends Over<X, G, VarianceOptions> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<X, A, G> {
    return this.#run(moments.variance, dim, options);
  }

  /** The weighted standard deviation. */
  std<const A extends Over<X, G, VarianceOptions> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<X, A, G> {
    return this.#run(moments.std, dim, options);
  }

  /** The sum of the weights of the samples that are not missing; NaN where it is 0. */
  sumOfWeights<const A extends DimArg<X> = undefined>(
    dim?: A,
    options?: Record<string, never>,
  ): Weighed<X, A, G> {
    return this.#run(moments.sumOfWeights, dim, options);
  }

  /** The weighted sum of squared deviations from the weighted mean. */
  sumOfSquares<const A extends Over<X, G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Weighed<X, A, G> {
    return this.#run(moments.sumOfSquares, dim, options);
  }

  /** Weighted quantiles. A list of shares adds the dimension `quantile`. */
  quantile<
    Q extends number | ArrayLike<number>,
    const A extends Over<X, G, WeightedQuantileOptions> = undefined,
  >(q: Q, dim?: A, options?: WeightedQuantileOptions): Weighed<X, A, G, QuantileDim<Q>> {
    return this.#run((given) => distribution.quantile(q, given), dim, options);
  }

  /** The weighted median. */
  median<const A extends Over<X, G, WeightedQuantileOptions> = undefined>(
    dim?: A,
    options?: WeightedQuantileOptions,
  ): Weighed<X, A, G> {
    return this.#run(distribution.median, dim, options);
  }

  /** The weighted covariance with another variable, over the pairs that are complete. */
  cov<Y extends Container, const A extends Over<X, G, VarianceOptions> | DimArg<Y> = undefined>(
    other: Y,
    dim?: A,
    options?: VarianceOptions,
  ): Weighed<Combined<X, Y, "same">, A, G> {
    return this.#run((given) => moments.cov(other, given), dim, options);
  }

  /** Pearson's correlation with another variable, weighted. */
  corr<Y extends Container, const A extends Over<X, G, SkipOptions> | DimArg<Y> = undefined>(
    other: Y,
    dim?: A,
    options?: SkipOptions,
  ): Weighed<Combined<X, Y, "same">, A, G> {
    return this.#run((given) => moments.corr(other, given), dim, options);
  }

  /** The coefficients, highest power first, that minimise the weighted sum of squared residuals. */
  polyfit<const A extends DimsOf<X>>(
    dim: A,
    degree: number,
    options?: WeightedPolyfitOptions,
  ): Weighed<X, A, G, "degree", "float64"> {
    return this.summarise(polyfit(dim, degree, options), dim);
  }

  /** The weight that falls in each bin, given the edges or a number of even bins. */
  histogram<const A extends Over<X, G, WeightedHistogramOptions> = undefined>(
    bins: number | ArrayLike<number> = 10,
    dim?: A,
    options?: WeightedHistogramOptions,
  ): Weighed<X, A, G, "bin", "float64"> {
    return this.#run((given, over) => distribution.histogram(bins, over, given), dim, options);
  }
}

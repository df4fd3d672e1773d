import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show } from "../../errors/show.js";
import type { CallOptions, Reduction } from "../../extend/define.js";
import type { Labelling } from "../../labels/along.js";
import type { Container } from "../../labels/container.js";
import { definedStatistics, type Statistic } from "../../labels/reduction.js";
import type { DTypeRule, Many, Named, Reshaped } from "../../labels/types.js";
import * as statistics from "../reduce/statistics.js";
import type {
  QuantileDim,
  QuantileOptions,
  Reducer,
  SkipOptions,
  SumOptions,
  VarianceOptions,
} from "../reduce/statistics.js";

/** What a grouping does to dimensions. */
export interface GroupDims {
  /** Those that a reduction surely removes. */
  readonly drop: string;
  /** Those that label the groups. */
  readonly add: string;
  /** Those that a reduction may be told to remove. */
  readonly allow: string;
}

/** The `dim` argument of a reduction of groups, in whose place the options may stand. */
export type GroupDimArg<G extends GroupDims, Options = never> =
  Many<G["allow"]> | Options | undefined;

/** X after a reduction of its groups, whose `dim` argument was A. */
export type Summarised<
  X,
  G extends GroupDims,
  A,
  Rule extends DTypeRule,
  Add extends string = never,
> = Reshaped<
  X,
  [Extract<A, Many<string>>] extends [never] ? G["drop"] : Named<A>,
  G["add"] | Add,
  Rule
>;

/**
 * An object divided into groups, periods, blocks or windows, with a reduction of each. A reduction of
 * groups or periods may name dimensions, as in `mean(["time", "lat"])`; one that names none may take
 * its options first, as in `sum({ minCount: 1 })`.
 */
export abstract class Grouping<X extends Container = Container, G extends GroupDims = GroupDims> {
  constructor(
    /** The object that is divided. */
    readonly source: X,
  ) {}

  protected abstract summarise<Result>(statistic: Statistic, dim: unknown): Result;

  protected run<Result>(
    statistic: (options: unknown) => Statistic,
    dim: unknown,
    options?: unknown,
  ): Result {
    return isPlainObject(dim) && options === undefined
      ? this.summarise(statistic(dim), undefined)
      : this.summarise(statistic(options), dim);
  }

  /** The sum of each. */
  sum<const A extends GroupDimArg<G, SumOptions> = undefined>(
    dim?: A,
    options?: SumOptions,
  ): Summarised<X, G, A, "float"> {
    return this.run(statistics.sum, dim, options);
  }

  /** The product of each. */
  prod<const A extends GroupDimArg<G, SumOptions> = undefined>(
    dim?: A,
    options?: SumOptions,
  ): Summarised<X, G, A, "float"> {
    return this.run(statistics.prod, dim, options);
  }

  /** The mean of each. */
  mean<const A extends GroupDimArg<G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Summarised<X, G, A, "float"> {
    return this.run(statistics.mean, dim, options);
  }

  /** The variance of each. */
  var<const A extends GroupDimArg<G, VarianceOptions> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Summarised<X, G, A, "real"> {
    return this.run(statistics.variance, dim, options);
  }

  /** The standard deviation of each. */
  std<const A extends GroupDimArg<G, VarianceOptions> = undefined>(
    dim?: A,
    options?: VarianceOptions,
  ): Summarised<X, G, A, "real"> {
    return this.run(statistics.std, dim, options);
  }

  /** The least value of each. */
  min<const A extends GroupDimArg<G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Summarised<X, G, A, "nullable"> {
    return this.run(statistics.min, dim, options);
  }

  /** The greatest value of each. */
  max<const A extends GroupDimArg<G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Summarised<X, G, A, "nullable"> {
    return this.run(statistics.max, dim, options);
  }

  /** The median of each. */
  median<const A extends GroupDimArg<G, SkipOptions> = undefined>(
    dim?: A,
    options?: SkipOptions,
  ): Summarised<X, G, A, "float"> {
    return this.run(statistics.median, dim, options);
  }

  /** How many values of each are not missing. */
  count<const A extends GroupDimArg<G> = undefined>(dim?: A): Summarised<X, G, A, "float64"> {
    return this.run(statistics.count, dim);
  }

  /** Whether every value of each is true. */
  all<const A extends GroupDimArg<G> = undefined>(
    dim?: A,
  ): Summarised<X, G, A, "bool" | "float64"> {
    return this.run(statistics.all, dim);
  }

  /** Whether some value of each is true. */
  any<const A extends GroupDimArg<G> = undefined>(
    dim?: A,
  ): Summarised<X, G, A, "bool" | "float64"> {
    return this.run(statistics.any, dim);
  }

  /** One quantile or several of each. A list adds the dimension `quantile`, which comes last. */
  quantile<
    Q extends number | ArrayLike<number>,
    const A extends GroupDimArg<G, QuantileOptions> = undefined,
  >(q: Q, dim?: A, options?: QuantileOptions): Summarised<X, G, A, "float", QuantileDim<Q>> {
    return this.run((given) => statistics.quantile(q, given), dim, options);
  }

  /** Reduces each with a function of its samples. */
  reduce<const A extends GroupDimArg<G> = undefined>(
    fn: Reducer,
    dim?: A,
  ): Summarised<X, G, A, "float"> {
    return this.summarise(statistics.custom(fn), dim);
  }

  /**
   * Runs a toolkit's own reduction on each. Further inputs are divided together with the object.
   *
   * @example
   * x.groupby("time.month").aggregate(energy, { with: [weights] });
   */
  aggregate<Params, const A extends GroupDimArg<G> = undefined, const Out extends string = never>(
    reduction: Reduction<Params>,
    options?: Labelling &
      CallOptions<NoInfer<Params>> & {
        readonly dim?: A;
        readonly outputDims?: readonly Out[] | undefined;
      },
  ): Summarised<X, G, A, "float", Out> {
    const statisticOf = definedStatistics.get(reduction);
    if (statisticOf) return this.summarise(statisticOf(options ?? {}), options?.dim);
    const message = `aggregate: expected what defineReduction returns, but got ${show(reduction)}.`;
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${message} For a function of the samples, call reduce.`,
    );
  }
}

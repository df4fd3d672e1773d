import {
  type BinOptions,
  type Binned,
  type ByDim,
  coarsen,
  type CoarsenOptions,
  type Container,
  type DimsOf,
  type GroupBy,
  groupby,
  groupbyBins,
  type GroupDims,
  type Grouped,
  type Grouping,
  type GroupKey,
  type JoinOptions,
  type Many,
  resample,
  type ResampleOptions,
  rolling,
  type RollingOptions,
  type Value,
} from "dimwise/core";
import type { Node } from "dimwise/kit";
import type { Statistic } from "./statistic.js";
import { type Dims, WeightedStatistics, type WithWeights } from "./statistics.js";
import { type Divider, Weighing } from "./weighing.js";
import { holds, type Weights } from "./weights.js";

type GroupDimsOf<Groups> =
  Groups extends GroupBy<Container, infer G, unknown, unknown> ? G : GroupDims;

/** Groups that keep their dimensions, and may add one. */
interface InPlace<X, Add = never> {
  readonly drop: never;
  readonly add: Add & string;
  readonly allow: DimsOf<X>;
}

/** The groups, periods, blocks or windows of a weighted object, with a weighted statistic of each. */
export class WeightedGroups<X, G> extends WeightedStatistics<X, G> {
  readonly #weighing: Weighing;
  readonly #divide: Divider;

  /** @internal Use `x.weighted(w).groupby(key)` and its kin. */
  constructor(weighing: Weighing, divide: Divider) {
    super();
    this.#weighing = weighing;
    this.#divide = divide;
  }

  protected summarise<Result, Params>(statistic: Statistic<Params>, dim: Dims): Result {
    return this.#weighing.summarise(statistic, dim, this.#divide);
  }
}

const holdsKey = (node: Node, key: GroupKey): boolean =>
  typeof key === "string" ? holds(node, key) : key.dims.every((dim) => holds(node, dim));

/** An object with its weights. `X` is its type, with the weights' dimensions added. */
export class Weighted<X> extends WeightedStatistics<X> {
  readonly #weighing: Weighing;

  /** @internal Use `weighted(x, w)` or `x.weighted(w)`. */
  constructor(data: Container, weights: Weights, options?: JoinOptions) {
    super();
    this.#weighing = new Weighing(data, weights, options);
  }

  protected summarise<Result, Params>(statistic: Statistic<Params>, dim: Dims): Result {
    return this.#weighing.summarise(statistic, dim);
  }

  /** Divides by the values of a key, or of several. */
  groupby<const K extends Many<GroupKey>>(
    key: K,
  ): WeightedGroups<X, GroupDimsOf<Grouped<Extract<X, Container>, K>>> {
    return this.#byKeys(key, (x) => groupby(x, key));
  }

  /** Divides by the bins that a key's values fall into. */
  groupbyBins<const K extends GroupKey>(
    key: K,
    bins: number | ArrayLike<Value>,
    options?: BinOptions,
  ): WeightedGroups<X, GroupDimsOf<Binned<Extract<X, Container>, K>>> {
    return this.#byKeys(key, (x) => groupbyBins(x, key, bins, options));
  }

  /** Divides into periods of time. */
  resample<const I extends Readonly<Record<string, string>>>(
    frequency: I,
    options?: ResampleOptions,
  ): WeightedGroups<X, InPlace<X, keyof I>> {
    return this.#alongDims(frequency, (x, own) => resample(x, own, options));
  }

  /** Divides into blocks. */
  coarsen(windows: ByDim<X, number>, options?: CoarsenOptions): WeightedGroups<X, InPlace<X>> {
    return this.#alongDims(windows as Record<string, number>, (x, own) => coarsen(x, own, options));
  }

  /** Puts a window around each sample. Each sample keeps its own weight in every window. */
  rolling(windows: ByDim<X, number>, options?: RollingOptions): WeightedGroups<X, InPlace<X>> {
    return this.#alongDims(windows as Record<string, number>, (x, own) => rolling(x, own, options));
  }

  // The whole object is divided at once, so that a bad argument fails here. A tree's nodes follow later.

  #byKeys<G>(key: Many<GroupKey>, divide: (x: Container) => Grouping): WeightedGroups<X, G> {
    const whole = divide(this.#weighing.data);
    return new WeightedGroups(this.#weighing, (node) => {
      if (node === whole.source) return whole;
      return [key].flat().every((each) => holdsKey(node, each)) ? divide(node) : undefined;
    });
  }

  #alongDims<G, T>(
    given: Readonly<Record<string, T>>,
    divide: (x: Container, given: Readonly<Record<string, T>>) => Grouping,
  ): WeightedGroups<X, G> {
    const whole = divide(this.#weighing.data, given);
    return new WeightedGroups(this.#weighing, (node) => {
      if (node === whole.source) return whole;
      const own = Object.entries(given).filter(([name]) => holds(node, name));
      return own.length > 0 ? divide(node, Object.fromEntries(own)) : undefined;
    });
  }
}

/**
 * An object with weights, whose methods are weighted statistics. It is what `x.weighted(w)` gives.
 *
 * @example
 * weighted(sst, cosLatitude(sst)).mean(["lat", "lon"]);
 */
export function weighted<X extends Container, W extends Weights>(
  x: X,
  weights: W,
  options?: JoinOptions,
): Weighted<WithWeights<X, W>> {
  return new Weighted(x, weights, options);
}

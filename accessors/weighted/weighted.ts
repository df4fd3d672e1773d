import { type Container, type JoinOptions, type Many, transpose } from "dimwise/core";
import { defineOptions, joinShape, listNodes, mapNodes, type Node } from "dimwise/kit";
import type { Statistic } from "./statistic.js";
import { WeightedStatistics, type WithWeights } from "./statistics.js";
import { requireWeights, screened, type Weights, weightsAt } from "./weights.js";

const readJoin = defineOptions(joinShape);

/** An object with its weights. `X` is its type, with the weights' dimensions added. */
export class Weighted<X> extends WeightedStatistics<X> {
  readonly #data: Container;
  readonly #weights: Weights;
  readonly #join: JoinOptions;

  /** @internal Use `weighted(x, w)` or `x.weighted(w)`. */
  constructor(data: Container, weights: Weights, options?: JoinOptions) {
    super();
    this.#join = readJoin("weighted", options);
    requireWeights("weighted", data, weights, this.#join);
    this.#data = data;
    this.#weights = weights;
  }

  protected summarise<Result, Params>(
    statistic: Statistic<Params>,
    dim: Many<string> | undefined,
  ): Result {
    const { op, unsigned, other, leading } = statistic;
    const others = other ? [other] : [];
    const reduce = (node: Node, over: typeof dim, rest: Node[]): Container => {
      const weights = screened(weightsAt(node, this.#weights), { op, unsigned });
      const { reduction, with: more = [], ...plan } = statistic.plan(node, ...rest);
      const options = { ...plan, ...this.#join, op, dim: over, with: [weights, ...more] };
      const result = (reduction as (x: Node, options: object) => Node)(node, options);
      return leading && leading in result.sizes ? transpose(result, [leading, "..."]) : result;
    };
    if (![this.#data, ...others].some((each) => each.kind === "DataTree")) {
      return reduce(this.#data as Node, dim, others as Node[]) as Result;
    }
    // Each node has weights of its own, and is reduced over whichever of the dimensions it has.
    const within = (node: Node): typeof dim =>
      dim && [dim].flat().filter((each) => each in node.sizes);
    return mapNodes<Result>(op, this.#data, (node, ...rest) => reduce(node, within(node), rest), {
      dim,
      with: others,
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

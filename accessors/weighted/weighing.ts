import {
  type Container,
  type Grouping,
  type JoinOptions,
  type Reduction,
  transpose,
} from "dimwise/core";
import { mapNodes, type Node, readJoin } from "dimwise/kit";
import type { Statistic } from "./statistic.js";
import type { Dims } from "./statistics.js";
import { requireWeights, screened, type Weights, weightsAt } from "./weights.js";

/** A node's groups, or `undefined` if it lacks what they are formed by. */
export type Divider = (node: Node) => Grouping | undefined;

/** An object with weights that have passed their checks. It runs statistics on them. */
export class Weighing {
  readonly #join: JoinOptions;

  constructor(
    readonly data: Container,
    private readonly weights: Weights,
    options: JoinOptions | undefined,
  ) {
    this.#join = readJoin("weighted", options);
    requireWeights("weighted", data, weights, this.#join);
  }

  summarise<Result, Params>(statistic: Statistic<Params>, dim: Dims, divide?: Divider): Result {
    const { data } = this;
    const { op, other } = statistic;
    const others = other ? [other] : [];
    if (![data, ...others].some((each) => each.kind === "DataTree")) {
      return this.#reduce(
        statistic,
        data as Node,
        others as Node[],
        dim,
        divide?.(data as Node),
      ) as Result;
    }
    // Each node may have weights and labels of its own, and is reduced over the dimensions that it has.
    const dims = dim === undefined ? dim : [dim].flat();
    if (dims) mapNodes(op, other?.kind === "DataTree" ? other : data, (node) => node, { dim });
    const reduce = (node: Node, ...rest: Node[]): Node => {
      const own = dims?.filter((name) =>
        [node, ...rest].some(({ sizes }) => Object.hasOwn(sizes, name)),
      );
      const groups = divide?.(node);
      const passes = own ? own.length === 0 : divide && !groups;
      return passes ? node : this.#reduce(statistic, node, rest, own, groups);
    };
    return mapNodes<Result>(op, data, reduce, { with: others });
  }

  #reduce<Params>(
    statistic: Statistic<Params>,
    node: Node,
    others: readonly Node[],
    dim: Dims,
    groups: Grouping | undefined,
  ): Node {
    const { op, unsigned, leading } = statistic;
    const weights = screened(weightsAt(node, this.weights), { op, unsigned });
    const { reduction, with: more = [], ...plan } = statistic.plan(node, ...others);
    const options = { ...plan, ...this.#join, op, dim, with: [weights, ...more] };
    if (groups) return groups.aggregate(reduction as Reduction<unknown>, options) as Node;
    const result = (reduction as Reduction<unknown>)<Container, Dims, string>(
      node,
      options,
    ) as Node;
    return leading && Object.hasOwn(result.sizes, leading)
      ? transpose(result, [leading, "..."])
      : result;
  }
}

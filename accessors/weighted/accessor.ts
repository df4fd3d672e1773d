import {
  type Container,
  DimwiseError,
  type JoinOptions,
  registerAccessor,
  takesContainers,
} from "dimwise/core";
import * as functions from "./functions.js";
import * as readyMade from "./ready-made.js";
import { WeightedStatistics, type WithWeights } from "./statistics.js";
import { Weighted, weighted } from "./weighted.js";
import type { Weights } from "./weights.js";

declare module "dimwise/core" {
  interface Labelled {
    /**
     * Weighted statistics, with a DataArray or the name of a variable or coordinate as the weights.
     *
     * @example
     * ds.weighted(w).mean(["lat", "lon"]);
     */
    weighted<X extends Container, W extends Weights>(
      this: X,
      weights: W,
      options?: JoinOptions,
    ): Weighted<WithWeights<X, W>>;
  }
}

Object.values<(...args: never[]) => unknown>({ ...functions, ...readyMade }).forEach(
  takesContainers,
);

/** The prototype of `x.weighted`, whose methods say that the weights were forgotten. */
const unweighted = Object.create(Function.prototype) as Record<string, () => never>;
for (const { prototype } of [WeightedStatistics, Weighted]) {
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name === "constructor") continue;
    unweighted[name] = () => {
      const message = `weighted.${name}: no weights were given. Write x.weighted(w).${name}(...).`;
      throw new DimwiseError("INVALID_ARGUMENT", message);
    };
  }
}

registerAccessor("weighted", (x: Container): unknown =>
  Object.setPrototypeOf(
    (weights: Weights, options?: JoinOptions) => weighted(x, weights, options),
    unweighted,
  ),
);

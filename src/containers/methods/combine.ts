import type { Container } from "../../labels/container.js";
import type { CoordInput } from "../../labels/input.js";
import type { ByDim, Reshaped } from "../../labels/types.js";
import * as verbs from "../../verbs/combine.js";
import { MissingMethods } from "./missing.js";

export abstract class CombineMethods extends MissingMethods {
  /** The object on other labels, with missing values at those that it lacks. */
  reindex<X extends Container>(
    this: X,
    labels: ByDim<X, CoordInput>,
    options?: verbs.ReindexOptions,
  ): Reshaped<X, never, never, "nullable"> {
    return verbs.reindex(this, labels, options);
  }

  /** The object on the labels of another, along the dimensions that they share. */
  reindexLike<X extends Container>(
    this: X,
    other: Container,
    options?: verbs.ReindexOptions,
  ): Reshaped<X, never, never, "nullable"> {
    return verbs.reindexLike(this, other, options);
  }

  /** The values of the first object, and where it has none those of the other. */
  combineFirst<X extends Container, Y extends Container>(
    this: X,
    other: Y,
    options?: verbs.CombineFirstOptions,
  ): verbs.CombinedFirst<X, Y> {
    return verbs.combineFirst<X, Y>(this, other, options);
  }
}

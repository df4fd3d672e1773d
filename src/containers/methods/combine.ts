import type { Container } from "../../labels/container.js";
import * as verbs from "../../verbs/combine.js";
import { MissingMethods } from "./missing.js";

export abstract class CombineMethods extends MissingMethods {
  /** The values of the first object, and where it has none those of the other. */
  combineFirst<X extends Container, Y extends Container>(
    this: X,
    other: Y,
    options?: verbs.CombineFirstOptions,
  ): verbs.CombinedFirst<X, Y> {
    return verbs.combineFirst<X, Y>(this, other, options);
  }
}

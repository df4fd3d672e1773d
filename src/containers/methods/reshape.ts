import type { Container } from "../../labels/container.js";
import type { DimsOf } from "../../labels/types.js";
import * as verbs from "../../verbs/reshape.js";
import { ContentsMethods } from "./contents.js";

export abstract class ReshapeMethods extends ContentsMethods {
  /** Reorders the dimensions, as a view. */
  transpose<X extends Container>(this: X, dims?: readonly (DimsOf<X> | "...")[]): X {
    return verbs.transpose(this, dims);
  }
}

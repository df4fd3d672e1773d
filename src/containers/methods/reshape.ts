import type { Container } from "../../labels/container.js";
import type { DimArg, DimsOf, Named, Reshaped } from "../../labels/types.js";
import type { IselOptions } from "../../verbs/select.js";
import * as verbs from "../../verbs/reshape.js";
import { ContentsMethods } from "./contents.js";

export abstract class ReshapeMethods extends ContentsMethods {
  /** The dimensions in reverse order, as a view. */
  get T(): this {
    return verbs.transpose(this);
  }

  /** Reorders the dimensions, as a view. */
  transpose<X extends Container>(this: X, dims?: readonly (DimsOf<X> | "...")[]): X {
    return verbs.transpose(this, dims);
  }

  /** Removes dimensions of length 1: those named, or else all. */
  squeeze<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: IselOptions,
  ): Reshaped<X, Named<A>> {
    return verbs.squeeze<X, A>(this, dim, options);
  }

  /** Adds dimensions, along which the values repeat as a view. */
  expandDims<X extends Container, const A extends verbs.NewDims>(
    this: X,
    dims: A,
    options?: verbs.ExpandDimsOptions,
  ): verbs.Expanded<X, A> {
    return verbs.expandDims<X, A>(this, dims, options);
  }
}

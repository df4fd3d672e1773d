import type { JoinOptions } from "../../labels/align.js";
import type { Container } from "../../labels/container.js";
import type { Operand } from "../../labels/elementwise.js";
import type { DimsOf, Reshaped } from "../../labels/types.js";
import * as verbs from "../../verbs/missing.js";
import { ReduceMethods } from "./reduce.js";

export abstract class MissingMethods extends ReduceMethods {
  /** Where a value is missing. */
  isnull<X extends Container>(this: X): Reshaped<X, never, never, "bool"> {
    return verbs.isnull(this);
  }

  /** Where a value is present. */
  notnull<X extends Container>(this: X): Reshaped<X, never, never, "bool"> {
    return verbs.notnull(this);
  }

  /** Replaces missing values. */
  fillna<X extends Container, Y extends verbs.Filler>(
    this: X,
    value: Y,
    options?: JoinOptions,
  ): verbs.Filled<X, Y> {
    return verbs.fillna<X, Y>(this, value, options);
  }

  /** Removes the labels of a dimension at which values are missing. */
  dropna<X extends Container>(this: X, dim: DimsOf<X>, options?: verbs.DropnaOptions): X {
    return verbs.dropna(this, dim, options);
  }

  /** Fills each missing value with the last one before it along a dimension. */
  ffill<X extends Container>(this: X, dim: DimsOf<X>, options?: verbs.FillOptions): X {
    return verbs.ffill(this, dim, options);
  }

  /** Fills each missing value with the next one after it along a dimension. */
  bfill<X extends Container>(this: X, dim: DimsOf<X>, options?: verbs.FillOptions): X {
    return verbs.bfill(this, dim, options);
  }

  /** Fills missing values from those on both sides along a dimension. */
  interpolateNa<X extends Container>(
    this: X,
    dim: DimsOf<X>,
    options?: verbs.InterpolateNaOptions,
  ): X {
    return verbs.interpolateNa(this, dim, options);
  }

  /** Holds the values between two bounds, either of which may be `null`. */
  clip<X extends Container, L extends Operand = null, H extends Operand = null>(
    this: X,
    min?: L,
    max?: H,
    options?: JoinOptions,
  ): verbs.Filled<verbs.Filled<X, L>, H> {
    return verbs.clip<X, L, H>(this, min, max, options);
  }
}

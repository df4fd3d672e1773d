import { Container } from "../../labels/container.js";
import type { Operand } from "../../labels/elementwise.js";
import type { ByDim, OnlyDims } from "../../labels/types.js";
import * as verbs from "../../verbs/select.js";

export abstract class SelectMethods extends Container {
  /** Selects by position. */
  isel<X extends Container, const I extends ByDim<X, verbs.PositionIndexer>>(
    this: X,
    indexers: OnlyDims<X, I>,
    options?: verbs.IselOptions,
  ): verbs.Selected<X, I, number> {
    return verbs.isel<X, I>(this, indexers, options);
  }

  /** Selects by label. */
  sel<X extends Container, const I extends ByDim<X, verbs.LabelIndexer>>(
    this: X,
    indexers: OnlyDims<X, I>,
    options?: verbs.SelOptions,
  ): verbs.Selected<X, I, number | bigint | boolean | Date> {
    return verbs.sel<X, I>(this, indexers, options);
  }

  /** Keeps the values where the condition is true, and puts `other`. */
  where<X extends Container, C extends Container, Y extends Operand = null>(
    this: X,
    condition: C | ((x: X) => C),
    other?: Y | verbs.WhereOptions,
    options?: verbs.WhereOptions,
  ): verbs.Masked<X, C, Y> {
    return verbs.where<X, C, Y>(this, condition, other, options);
  }
}

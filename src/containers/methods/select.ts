import { Container } from "../../labels/container.js";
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
}

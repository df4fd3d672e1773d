import { Container } from "../../labels/container.js";
import type { Operand } from "../../labels/elementwise.js";
import type { DataInput } from "../../labels/input.js";
import type { ByDim, OnlyDims } from "../../labels/types.js";
import type { DropOptions } from "../../verbs/contents.js";
import * as verbs from "../../verbs/select.js";

export abstract class SelectMethods extends Container {
  /** Selects by position. */
  isel<X extends Container, const I extends ByDim<X, verbs.PositionIndexer>>(
    this: X,
    indexers: OnlyDims<X, I>,
    options?: verbs.IselOptions,
  ): verbs.Selected<X, I> {
    return verbs.isel<X, I>(this, indexers, options);
  }

  /** Selects by label. */
  sel<X extends Container, const I extends ByDim<X, verbs.LabelIndexer>>(
    this: X,
    indexers: OnlyDims<X, I>,
    options?: verbs.SelOptions,
  ): verbs.Selected<X, I> {
    return verbs.sel<X, I>(this, indexers, options);
  }

  /** Removes positions. */
  dropIsel<X extends Container>(this: X, indexers: ByDim<X, verbs.PositionIndexer>): X {
    return verbs.dropIsel(this, indexers);
  }

  /** Removes labels, with all their repeats. */
  dropSel<X extends Container>(
    this: X,
    indexers: ByDim<X, verbs.LabelIndexer>,
    options?: DropOptions,
  ): X {
    return verbs.dropSel(this, indexers, options);
  }

  /** The first few positions of some dimensions, or of all. */
  head<X extends Container>(this: X, counts?: number | ByDim<X, number>): X {
    return verbs.head(this, counts);
  }

  /** The last few positions of some dimensions, or of all. */
  tail<X extends Container>(this: X, counts?: number | ByDim<X, number>): X {
    return verbs.tail(this, counts);
  }

  /** Every nth position of some dimensions, or of all. */
  thin<X extends Container>(this: X, steps: number | ByDim<X, number>): X {
    return verbs.thin(this, steps);
  }

  /** Keeps the values where the condition is true, and puts `other`. */
  where<X extends Container, C extends Container, Y extends Operand | verbs.WhereOptions = null>(
    this: X,
    condition: C | ((x: X) => C),
    other?: Y,
    options?: verbs.WhereOptions,
  ): verbs.Masked<X, C, Y> {
    return verbs.where<X, C, Y>(this, condition, other, options);
  }

  /** A copy with other values at some positions. */
  assignIsel<X extends Container, Y extends Container | DataInput>(
    this: X,
    indexers: ByDim<X, verbs.PositionIndexer>,
    value: Y,
  ): verbs.Overwritten<X, Y> {
    return verbs.assignIsel<X, Y>(this, indexers, value);
  }

  /** A copy with other values at some labels. */
  assignSel<X extends Container, Y extends Container | DataInput>(
    this: X,
    indexers: ByDim<X, verbs.LabelIndexer>,
    value: Y,
    options?: verbs.LookupOptions,
  ): verbs.Overwritten<X, Y> {
    return verbs.assignSel<X, Y>(this, indexers, value, options);
  }
}

import type { Container } from "../../labels/container.js";
import type { ByDim, DimArg, DimsOf, Many, Named, Reshaped } from "../../labels/types.js";
import type { DataArray } from "../data-array.js";
import type { IselOptions } from "../../verbs/select.js";
import * as verbs from "../../verbs/reshape.js";
import { ContentsMethods } from "./contents.js";

export abstract class ReshapeMethods extends ContentsMethods {
  /** The dimensions in reverse order, as a view. */
  get T(): this {
    return verbs.transpose(this);
  }

  /** Reorders the dimensions, as a view. */
  transpose<X extends Container>(this: X, ...dims: verbs.DimOrder<X>): X {
    return verbs.transpose(this, ...dims);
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

  /** Flattens dimensions into a new last one. */
  stack<X extends Container, const M extends verbs.Stacking<X>>(
    this: X,
    dims: M,
  ): Reshaped<X, never, keyof M & string> {
    return verbs.stack<X, M>(this, dims);
  }

  /** Turns the levels of stacked dimensions, by default all of them, back into dimensions. */
  unstack<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.UnstackOptions,
  ): Reshaped<X, Named<A>, never, "nullable"> {
    return verbs.unstack<X, A>(this, dim, options);
  }

  /** Makes variables along a dimension its levels. */
  setIndex<X extends Container, const M extends ByDim<X, readonly string[]>>(
    this: X,
    levels: M,
  ): verbs.Indexed<X, M> {
    return verbs.setIndex<X, M>(this, levels);
  }

  /** Sorts by 1-D variables, coordinates or DataArrays. */
  sortby<X extends Container>(
    this: X,
    keys: Many<string | DataArray>,
    options?: verbs.SortbyOptions,
  ): X {
    return verbs.sortby(this, keys, options);
  }

  /** Moves the values along dimensions while the coordinates stay. */
  shift<X extends Container>(
    this: X,
    shifts: ByDim<X, number>,
    options?: verbs.ShiftOptions,
  ): Reshaped<X, never, never, "nullable"> {
    return verbs.shift(this, shifts, options);
  }

  /** Moves the values along dimensions, bringing those that leave one end in at the other. */
  roll<X extends Container>(this: X, shifts: ByDim<X, number>, options?: verbs.RollOptions): X {
    return verbs.roll(this, shifts, options);
  }

  /** Extends dimensions at both ends, by one width or by `[before, after]`. */
  pad<X extends Container>(
    this: X,
    widths: ByDim<X, number | readonly [number, number]>,
    options?: verbs.PadOptions,
  ): Reshaped<X, never, never, "nullable"> {
    return verbs.pad(this, widths, options);
  }

  /** The differences between neighbours along a dimension. */
  diff<X extends Container>(
    this: X,
    dim: DimsOf<X>,
    options?: verbs.DiffOptions,
  ): verbs.Differenced<X> {
    return verbs.diff(this, dim, options);
  }
}

import type { DType } from "../../array/dtype.js";
import type { JoinOptions } from "../../labels/align.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Container } from "../../labels/container.js";
import type { CoordInput, DataInput } from "../../labels/input.js";
import type { ByDim, Many, Named, OnlyDims, Reshaped } from "../../labels/types.js";
import * as verbs from "../../verbs/contents.js";
import { SelectMethods } from "./select.js";

export abstract class ContentsMethods extends SelectMethods {
  /** Adds or replaces coordinates. */
  assignCoords<X extends Container, const I extends verbs.InputsOn<X, CoordInput>>(
    this: X,
    coords: I,
    options?: JoinOptions,
  ): verbs.WithCoords<X, verbs.Called<I>> {
    return verbs.assignCoords<X, I>(this, coords, options);
  }

  /** Adds or replaces attrs. */
  assignAttrs<X extends Container>(this: X, attrs: Attrs): X {
    return verbs.assignAttrs(this, attrs);
  }

  /** Adds to the encoding, which says how a file is to store the values. */
  assignEncoding<X extends Container>(this: X, encoding: Attrs): X {
    return verbs.assignEncoding(this, encoding);
  }

  /** Removes variables or coordinates. */
  dropVars<X extends Container, const A extends Many<string>>(
    this: X,
    names: A,
    options?: verbs.DropOptions,
  ): verbs.Without<X, Named<A>> {
    return verbs.dropVars<X, A>(this, names, options);
  }

  /** Turns coordinates into data variables, or drops them. */
  resetCoords<X extends Container, const K extends string = string, Drop extends boolean = false>(
    this: X,
    names?: Many<K>,
    options?: verbs.ResetCoordsOptions<Drop>,
  ): verbs.Reset<X, K, Drop> {
    return verbs.resetCoords<X, K, Drop>(this, names, options);
  }

  /** Renames dimensions, coordinates and variables. */
  rename<X extends Container, const M extends string | verbs.Renaming>(
    this: X,
    names: M,
  ): verbs.Renamed<X, M> {
    return verbs.rename<X, M>(this, names);
  }

  /** Lets another coordinate along a dimension label it and give it its name. */
  swapDims<X extends Container, const M extends ByDim<X, string>>(
    this: X,
    dims: OnlyDims<X, M>,
  ): verbs.Renamed<X, M> {
    return verbs.swapDims<X, M>(this, dims);
  }

  /** Converts the values. */
  astype<X extends Container, T extends DType>(
    this: X,
    dtype: T,
    options?: verbs.AstypeOptions,
  ): Reshaped<X, never, never, T> {
    return verbs.astype<X, T>(this, dtype, options);
  }

  /** A copy that shares no memory with the original. */
  copy<X extends Container, Data extends DataInput = never>(
    this: X,
    options?: verbs.CopyOptions<Data>,
  ): verbs.Copied<X, Data> {
    return verbs.copy<X, Data>(this, options);
  }
}

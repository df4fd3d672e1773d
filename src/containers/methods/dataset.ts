import type { JoinOptions } from "../../labels/align.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Container } from "../../labels/container.js";
import type { VariableInput } from "../../labels/input.js";
import type { DimsOf, Many, Named } from "../../labels/types.js";
import type { DataArray } from "../data-array.js";
import * as verbs from "../../verbs/contents.js";
import { Labelled } from "../labelled.js";

/** The verbs that need named variables, which a Dataset and a DataTree have. */
export abstract class DatasetMethods extends Labelled {
  /** Adds or replaces data variables. */
  assign<X extends Container, const I extends verbs.InputsOn<X, VariableInput>>(
    this: X,
    dataVars: I,
    options?: JoinOptions,
  ): verbs.Assigned<X, verbs.Called<I>> {
    return verbs.assign<X, I>(this, dataVars, options);
  }

  /** Adds the variables and coordinates of another Dataset or tree. */
  update<X extends Container, Y extends Container>(
    this: X,
    other: Y,
    options?: JoinOptions,
  ): verbs.Updated<X, Y> {
    return verbs.update<X, Y>(this, other, options);
  }

  /** Keeps the named variables, in that order, with the coordinates that apply to them. */
  select<X extends Container, const K extends string>(
    this: X,
    names: Many<K>,
  ): verbs.WithOnly<X, K> {
    return verbs.select<X, K>(this, names);
  }

  /** Keeps the variables whose attrs have these values, or pass these tests. */
  filterByAttrs<X extends Container>(this: X, attrs: Attrs): verbs.SomeVars<X> {
    return verbs.filterByAttrs(this, attrs);
  }

  /** Turns data variables into coordinates. */
  setCoords<X extends Container, const A extends Many<string>>(
    this: X,
    names: A,
  ): verbs.Without<X, Named<A>> {
    return verbs.setCoords<X, A>(this, names);
  }

  /** The data variables of a Dataset in one array. */
  toDataArray<X extends Container, const D extends string = "variable">(
    this: X,
    dim?: D,
    options?: verbs.ToDataArrayOptions,
  ): DataArray<DimsOf<X> | D> {
    return verbs.toDataArray<X, D>(this, dim, options);
  }
}

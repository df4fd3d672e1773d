import type { Container } from "../../labels/container.js";
import type { DimsOf } from "../../labels/types.js";
import * as verbs from "../../verbs/contents.js";
import { Labelled } from "../labelled.js";

/** The verbs that only a DataArray has. */
export abstract class ArrayMethods extends Labelled {
  /** A Dataset of a DataArray. */
  toDataset<X extends Container, const K extends string = string>(
    this: X,
    options?: verbs.ToDatasetOptions<DimsOf<X>, K>,
  ): verbs.DatasetOf<X, K> {
    return verbs.toDataset<X, K>(this, options);
  }

  /** The position of a dimension among a DataArray's. */
  getAxisNum<X extends Container>(this: X, dim: DimsOf<X>): number {
    return verbs.getAxisNum(this, dim);
  }
}

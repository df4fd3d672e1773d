import type { JoinOptions } from "../../labels/align.js";
import type { Container } from "../../labels/container.js";
import type { VariableInputs } from "../../labels/input.js";
import * as verbs from "../../verbs/contents.js";
import { Labelled } from "../labelled.js";

/** The verbs that need named variables, which a Dataset and a DataTree have. */
export abstract class DatasetMethods extends Labelled {
  /** Adds or replaces data variables. */
  assign<X extends Container, const I extends VariableInputs>(
    this: X,
    dataVars: I,
    options?: JoinOptions,
  ): verbs.Assigned<X, I> {
    return verbs.assign(this, dataVars, options);
  }
}

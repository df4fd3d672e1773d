import type { Attrs, Container, CoordInputs, DType, Reduction } from "dimwise/core";
import type { Node } from "dimwise/kit";

/** A reduction whose inputs are the data, the weights and any others, with its labelling. */
export interface Plan<Params> {
  readonly reduction: Reduction<Params>;
  readonly params: Params;
  readonly with?: readonly Container[];
  readonly attrs?: (data: Attrs, weights: Attrs) => Attrs;
  readonly accepts?: (dtype: DType) => boolean;
  readonly outputDims?: readonly string[];
  readonly coords?: CoordInputs;
}

/** A weighted statistic, described once for whole objects and for groups alike. */
export interface Statistic<Params> {
  /** The name that errors give. */
  readonly op: string;
  /** Whether negative weights are refused. */
  readonly unsigned: boolean;
  /** A second variable, whose matching node `plan` gets. */
  readonly other?: Container;
  /** A new dimension that goes before the others, as in xarray. */
  readonly leading?: string;
  plan(node: Node, ...other: Node[]): Plan<Params>;
}

import type { NDArray } from "../array/dense.js";
import type { Groups } from "../array/groups.js";
import type {
  Call,
  Carry,
  ElementwiseKernel,
  LaneKernel,
  Overlap,
  ReductionKernel,
} from "../array/kernel.js";
import type { Shape } from "../array/shape.js";
import type { AxisIndex } from "../array/views.js";
import type { Borders, Grid, Order } from "./grid.js";
import type { ChunkSource } from "./storage.js";

/** A lane kernel along an axis. */
export interface AlongLanes {
  readonly call: Call<LaneKernel>;
  readonly axis: number;
}

/** A reduction over some axes; with `groups`, of each group on its own, so that their axis stays. */
export interface Reducing {
  readonly call: Call<ReductionKernel>;
  readonly axes: readonly number[];
  readonly groups: Groups | undefined;
  readonly derived: {
    /** The shape that the operands stretch to, and those of its axes that the result has. */
    readonly full: Shape;
    readonly kept: readonly number[];
    /** The pieces that the operands are taken in. */
    readonly grid: Grid;
    readonly order: Order | undefined;
  };
}

/**
 * What makes an array from its inputs, as data. The code that turns it into tasks is in `blocks/`
 * and `fold.ts`, which load only when something is computed. All but `kind` and `derived` decides
 * the values, and so goes into a `fingerprint`.
 */
export type Operation =
  | { readonly kind: "hold"; readonly array: NDArray }
  | { readonly kind: "read"; readonly source: ChunkSource }
  | { readonly kind: "rechunk" }
  | { readonly kind: "elementwise"; readonly call: Call<ElementwiseKernel> }
  | { readonly kind: "permute"; readonly axes: readonly number[] }
  | { readonly kind: "broadcast" }
  | { readonly kind: "reshape"; readonly derived: readonly Regrouping[] }
  | { readonly kind: "index"; readonly indexes: readonly NonNullable<AxisIndex>[] }
  | {
      readonly kind: "concatenate";
      readonly axis: number;
      /** The inputs that are not empty, by their place among all, and where they meet. */
      readonly derived: { readonly filled: readonly number[]; readonly borders: Borders };
    }
  | (AlongLanes & {
      readonly kind: "lanes";
      /** `core` is the lengths that replace the lane's. */
      readonly derived: { readonly core: Shape; readonly overlap: Overlap | undefined };
    })
  | (AlongLanes & { readonly kind: "sweep"; readonly derived: Carry })
  | (Reducing & { readonly kind: "reduce" })
  /** Its operands are cut along the reduced axes, so that a chunk takes several tasks. */
  | (Reducing & { readonly kind: "fold" });

export type OperationOf<Kind> = Extract<Operation, { readonly kind: Kind }>;

/** Some neighbouring axes, seen as rows along the first of them. */
interface Rows {
  readonly axis: number;
  /** The elements in a row. */
  readonly width: number;
}

/** The axes before and after a reshape that hold the same elements. */
export interface Regrouping {
  readonly from: Rows;
  readonly to: Rows;
}

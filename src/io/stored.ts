import type { DenseArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import type { Shape } from "../array/shape.js";
import type { Attrs } from "../labels/attrs.js";

/** A box within an array. */
export interface Region {
  readonly start: readonly number[];
  readonly shape: Shape;
}

/** A variable as a file holds it: not yet read, and with its CF attributes still to be applied. */
export interface StoredVariable {
  readonly dims: readonly string[];
  readonly dtype: DType;
  readonly shape: Shape;
  readonly attrs?: Attrs;
  /** The dtypes of numeric attrs, if the format has them. That of `scale_factor` is the result's. */
  readonly attrDtypes?: ReadonlyMap<string, DType>;
  /** How it is stored, beyond what its attrs say. */
  readonly encoding?: Attrs;
  /** Whether it is a coordinate whatever its name and the CF attributes say. */
  readonly isCoord?: boolean;
  /** The shape of the pieces that must be read whole, if there are such. */
  readonly chunks?: Shape | undefined;
  /** Whether many small reads cost no more than one large one. It is then decoded as it is read. */
  readonly piecewise?: boolean | undefined;
  /** The bytes that a read needs besides its result, if they matter to a memory budget. */
  readonly scratch?: number | undefined;
  /** Text that changes when the values do, where the source's identity does not tell. */
  version?(): Promise<string | undefined>;
  /**
   * The values of a region, which is in bounds and not empty, in an array that the caller may
   * overwrite. To spare an allocation it may fill and return `into`, which is row-major.
   */
  read(region: Region, signal?: AbortSignal, into?: DenseArray): Promise<DenseArray>;
}

export interface StoredGroup {
  readonly variables: ReadonlyMap<string, StoredVariable>;
  readonly attrs?: Attrs;
  readonly encoding?: Attrs;
}

/** What a reader found in a file. */
export interface StoredFile {
  /** By absolute path, parents first. A file without groups has "/" alone. */
  readonly groups: ReadonlyMap<string, StoredGroup>;
  /** Frees what the reads need. It is called once no more can come. */
  close?(): void;
}

export const wholeOf = (shape: Shape): Region => ({ start: shape.map(() => 0), shape });

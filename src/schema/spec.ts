// What a schema is made from, and the static types that follow from it.
import type * as z from "zod";
import type { DType } from "../array/dtype.js";
import type { DataArray } from "../containers/data-array.js";
import type { DataTree } from "../containers/data-tree.js";
import type { Dataset } from "../containers/dataset.js";
import type { DimsOf, Many } from "../labels/types.js";

type Integer = Extract<DType, `${string}int${string}`>;

/** The dtypes in each family. */
export interface DTypeFamilies {
  float: "float64" | "float32";
  integer: Integer;
  real: "float64" | "float32" | Integer | "bool";
  numeric: "float64" | "float32" | Integer | "bool" | "complex128";
  time: "datetime" | "timedelta";
}

export type Bound = number | bigint | string | Date;

/** What every level of a schema may say. */
export interface CommonSpec {
  /** The length, or the range of lengths, of some dimensions. */
  readonly sizes?: Readonly<
    Record<string, number | { readonly min?: number; readonly max?: number }>
  >;
  /** The coordinates that must be there. */
  readonly coords?: Readonly<Record<string, ArrayEntry>>;
  readonly attrs?: z.ZodType;
  /** As an entry of another schema: whether it may be absent. */
  readonly optional?: boolean;
}

export interface ArraySpec extends CommonSpec {
  /** All the dimensions, in any order unless `ordered`. */
  readonly dims?: readonly string[];
  readonly ordered?: boolean;
  readonly dtype?: Many<DType | keyof DTypeFamilies>;
  /** The least value allowed. Missing values are not compared. */
  readonly min?: Bound;
  readonly max?: Bound;
  /** Whether missing values are allowed. Default `true`. */
  readonly missing?: boolean;
  /** For one dimension: the order of the values, where `true` takes either. */
  readonly sorted?: boolean | "ascending" | "descending";
  /** For one dimension: whether no value may repeat. */
  readonly unique?: boolean;
  /** For one dimension: whether the steps must be equal, to a millionth or the dtype's rounding. */
  readonly evenlySpaced?: boolean;
  /**
   * Further checks of the values, each under the words that say what it asks, such as "sums to 1 along
   * genotype". A check gets the array with no name, labels or attrs, and so runs once for a buffer.
   */
  readonly checks?: Readonly<Record<string, (values: DataArray) => boolean>>;
}

export type ArrayEntry = ArraySpec | z.ZodType<DataArray | undefined>;

export interface DatasetSpec extends CommonSpec {
  readonly dataVars?: Readonly<Record<string, ArrayEntry>>;
  /** Whether a data variable that is not listed is a violation. Default `false`. */
  readonly strict?: boolean;
}

export type DatasetEntry = DatasetSpec | z.ZodType<Dataset | undefined>;

export interface TreeSpec {
  /** The Dataset at each path, with the coordinates that it inherits. */
  readonly nodes?: Readonly<Record<string, DatasetEntry>>;
  /** The attrs of the root. */
  readonly attrs?: z.ZodType;
}

type Field<S, K extends string> = K extends keyof S ? NonNullable<S[K]> : Record<never, never>;
type Item<T> = T extends readonly (infer I)[] ? I : T;
type Members<T> = T extends keyof DTypeFamilies ? DTypeFamilies[T] : T;

/** The DataArray that an entry describes. */
export type ArrayOf<S> = S extends z.ZodType
  ? Extract<z.output<S>, DataArray>
  : DataArray<
      S extends { readonly dims: readonly (infer D extends string)[] } ? D : string,
      S extends { readonly dtype: infer T } ? Extract<Members<Item<T>>, DType> : DType
    >;

type IsOptional<S> = S extends z.ZodType
  ? undefined extends z.input<S>
    ? true
    : false
  : S extends { readonly optional: true }
    ? true
    : false;

/** The values by name, of which those whose entry in E is optional may be left out. */
export type ByEntry<E, Values extends Record<keyof E, unknown>> = Flat<
  { readonly [K in keyof E as IsOptional<E[K]> extends true ? never : K]: Values[K] } & {
    readonly [K in keyof E as IsOptional<E[K]> extends true ? K : never]?: Values[K];
  }
>;

type Flat<T> = { [K in keyof T]: T[K] };
type ArraysOf<E> = ByEntry<E, { [K in keyof E]: ArrayOf<E[K]> }>;

/** The dimensions that some entries name. A coordinate that names none may label its own. */
type DimsIn<E> = {
  [K in keyof E]: string extends DimsOf<ArrayOf<E[K]>> ? K & string : DimsOf<ArrayOf<E[K]>>;
}[keyof E];

/** `string` unless a coordinate adds a dimension, so that a Dataset with further variables still fits. */
type DatasetDims<Variables, Coords> = [DimsIn<Coords>] extends [DimsIn<Variables>]
  ? string
  : DimsIn<Coords> | DimsIn<Variables>;

/** The Dataset that an entry describes. */
export type DatasetOf<S> = S extends z.ZodType
  ? Extract<z.output<S>, Dataset>
  : S extends { readonly dataVars: infer E }
    ? ArraysOf<E> extends infer V extends Dataset["dataVars"]
      ? Dataset<V, DatasetDims<E, Field<S, "coords">>>
      : never
    : Dataset;

/** A DataTree whose listed nodes give typed Datasets. */
export type TreeOf<S> = {
  getNode<K extends keyof Field<S, "nodes"> & string>(
    path: K,
  ): { toDataset(): DatasetOf<Field<S, "nodes">[K]> } & DataTree;
} & DataTree;

/** The keys of a spec that hold entries by name, and so are merged when one extends another. */
export const MERGED = ["dataVars", "coords", "nodes", "sizes", "checks"] as const;

/** The spec S with More laid over it. */
export type Extended<S, More> = {
  readonly [K in keyof S | keyof More]: K extends keyof More
    ? K extends keyof S & (typeof MERGED)[number]
      ? Flat<Omit<S[K], keyof More[K]> & More[K]>
      : More[K]
    : S[K & keyof S];
};

export type EntriesOf<S, K extends "dataVars" | "coords" | "nodes"> = Field<S, K>;

// The types that carry dimension names and dtypes through operations. A type lists the dimensions
// that an object may have: where the result depends on a value, the dimension stays in the type.

import type { DType } from "../array/dtype.js";
import type { DataArray } from "../containers/data-array.js";
import type { DataTree } from "../containers/data-tree.js";
import type { Dataset } from "../containers/dataset.js";
import type { ValueOf } from "./value.js";

export type Many<K> = K | readonly K[];

/** The data variables of a Dataset, by name. */
export type Vars = Readonly<Record<string, DataArray>>;

// Matching on these few members costs the compiler far less than matching on the classes.
interface ArrayShape<D, T> {
  readonly kind: "DataArray";
  readonly dims: readonly D[];
  readonly dtype: T;
}
interface DatasetShape<V, C> {
  readonly kind: "Dataset";
  readonly dataVars: V;
  readonly dims: readonly C[];
}

type Literal<K> = string extends K ? never : K;

type ListedDims<X> =
  X extends ArrayShape<infer D extends string, unknown>
    ? D
    : X extends DatasetShape<infer V extends Vars, infer C extends string>
      ? NonNullable<V[keyof V]>["dims"][number] | Literal<C>
      : string;

type Openness<X> = X extends unknown ? (string extends ListedDims<X> ? "open" : "closed") : never;

/**
 * The names of the dimensions of a DataArray or a Dataset; `string` where they are not known. The
 * second member is for generic functions: the compiler works an index out from a type parameter's
 * bound, where it would leave a conditional type unresolved and refuse every name.
 */
export type DimsOf<X> = ListedDims<X> | { open: string; closed: never }[Openness<X>];

/** The dtype of a DataArray. */
export type DTypeOf<X> = X extends ArrayShape<unknown, infer T extends DType> ? T : DType;

/**
 * How an operation changes dtypes: `"same"`; `"float"`, which turns integers and bool to float64;
 * `"nullable"`, which may do so; `"real"`, which also turns complex128 to float64; `"difference"`,
 * which turns integers to float64 and datetimes to timedeltas; or to one of the dtypes named.
 */
export type DTypeRule = "same" | "float" | "nullable" | "real" | "difference" | DType;

type Floated<T> = T extends "bool" | `${string}int${string}` ? "float64" : T;
type Retyped<T extends DType, Rule> = Rule extends DType
  ? Rule
  : Rule extends "float"
    ? Floated<T>
    : Rule extends "real"
      ? Floated<T extends "complex128" ? "float64" : T>
      : Rule extends "difference"
        ? T extends "datetime"
          ? "timedelta"
          : T extends "bool"
            ? T
            : Floated<T>
        : T | (Rule extends "nullable" ? Floated<T> : never);

type ReshapedArray<A, Drop, Add extends string, Rule> =
  A extends ArrayShape<infer D extends string, infer T extends DType>
    ? DataArray<Exclude<D, Literal<Drop>> | Add, Retyped<T, Rule>>
    : never;

/**
 * X with some dimensions dropped and others added: the result type of most operations. A Dataset's
 * variable may pass through an operation, so it may also keep its dtype.
 */
export type Reshaped<
  X,
  Drop extends string = never,
  Add extends string = never,
  Rule extends DTypeRule = "same",
> =
  X extends ArrayShape<unknown, unknown>
    ? ReshapedArray<X, Drop, Add, Rule>
    : X extends DatasetShape<infer V extends Vars, infer C extends string>
      ? Dataset<
          { readonly [K in keyof V]: ReshapedArray<V[K], Drop, Add, Rule | "same"> },
          Exclude<C, Literal<Drop>> | Add
        >
      : X extends { readonly kind: "DataTree" }
        ? DataTree
        : X;

/** K if it is surely one name, and not a choice among several. */
export type Sure<K, All = K> = K extends string ? ([All] extends [K] ? Literal<K> : never) : never;

/** The names that an argument surely gives, as one name or in a tuple. */
export type Named<A> = [A] extends [readonly [unknown, ...unknown[]]]
  ? { [I in keyof A]: Sure<A[I]> }[number]
  : Sure<A>;

/** The `dim` argument of a reduction of X, in which `undefined` means all. */
export type DimArg<X> = Many<DimsOf<X>> | undefined;

/** X reduced over the dimensions that the argument A names. */
export type Reduced<X, A, Rule extends DTypeRule = "same", Add extends string = never> = Reshaped<
  X,
  [A] extends [undefined] ? Literal<DimsOf<X>> : Named<A>,
  Add,
  Rule
>;

/** The result of an elementwise operation on X and Y, which is the richer of the two containers. */
export type Combined<X, Y, Rule extends DTypeRule> = Y extends { readonly kind: string }
  ? X extends ArrayShape<unknown, unknown>
    ? Reshaped<Y, never, DimsOf<X>, Rule>
    : Y extends { readonly kind: "DataTree" }
      ? Y
      : Reshaped<X, never, DimsOf<Y>, Rule>
  : Reshaped<X, never, never, Rule>;

/** X after a function that computes in floating point. */
export type Floating<X> = Reshaped<X, never, never, "float">;

/** The dtype of arithmetic between T and U, in which `"number"` is a bare number. */
type ArithmeticRule<T, U> = DType extends T | U
  ? DType
  : [T | U] extends [Exclude<DType, "complex128" | "datetime" | "timedelta"> | "number"]
    ? [T, U] extends ["float32", "float32" | "number"]
      ? "float32"
      : "float32" extends T | U
        ? "float32" | "float64"
        : "float64"
    : "complex128" extends T | U
      ? "complex128"
      : "datetime" | "timedelta" | "float64";

type DTypesIn<X> = X extends number | bigint | boolean
  ? "number"
  : X extends string | Date
    ? "datetime"
    : X extends DatasetShape<infer V extends Vars, unknown>
      ? Exclude<
          NonNullable<V[keyof V]>["dtype"],
          DType extends NonNullable<V[keyof V]>["dtype"] ? never : "string"
        >
      : DTypeOf<X>;

/** The result of arithmetic between X and Y. */
export type Computed<X, Y> = Combined<X, Y, ArithmeticRule<DTypesIn<X>, DTypesIn<Y>>>;

/** The values that a function of X's elements gets. Where the dtype is not known, numbers. */
export type ElementOf<X> = DType extends DTypeOf<X> ? number : ValueOf[DTypeOf<X>];

/** An object with some of X's dimensions as its keys. */
export type ByDim<X, T> = Readonly<Partial<Record<DimsOf<X>, T>>>;

/** Makes a key of I that is no dimension of X an error, which inference alone would let through. */
export type OnlyDims<X, I> = I & Readonly<Record<Exclude<Literal<keyof I>, DimsOf<X>>, never>>;

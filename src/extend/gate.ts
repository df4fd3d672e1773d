// Types that keep an accessor's methods from compiling on an object that is known not to suit them.
// An object of which too little is known, such as one from a file, is left to the check at run time.

interface ArrayOf<D, T> {
  readonly kind: "DataArray";
  readonly dims: readonly D[];
  readonly dtype: T;
}

interface DatasetOf<V> {
  readonly kind: "Dataset";
  readonly dataVars: V;
}

type KindOf<X> = X extends { readonly kind: infer K } ? K : string;
type RequiredKeys<V> = { [K in keyof V]-?: undefined extends V[K] ? never : K }[keyof V];

/** Whether X, of whose dimensions and dtypes the type gives only those possible, may be a Need. */
type MayFit<X, Need> = [KindOf<X> & KindOf<Need>] extends [never]
  ? false
  : [X, Need] extends [ArrayOf<infer D, infer T>, ArrayOf<infer NeedD, infer NeedT>]
    ? [T & NeedT] extends [never]
      ? false
      : string extends D | NeedD
        ? true
        : [NeedD] extends [D]
          ? true
          : false
    : [X, Need] extends [DatasetOf<infer V>, DatasetOf<infer NeedV>]
      ? string extends keyof V | keyof NeedV
        ? true
        : false extends {
              [K in RequiredKeys<NeedV>]: K extends keyof V
                ? MayFit<NonNullable<V[K]>, NeedV[K]>
                : false;
            }[RequiredKeys<NeedV>]
          ? false
          : true
      : true;

/** The `this` of a method whose accessor's owner X must be a Need. */
type Owned<X, Need> = { readonly owner: X } & (true extends (
  Need extends unknown ? MayFit<X, Need> : never
)
  ? unknown
  : { readonly "this object does not fit the accessor": Need });

/**
 * Plain functions F as the methods of an accessor on X. None compiles where X is known not to fit its
 * first parameter. Type parameters are erased, so generic functions need an interface of their own.
 */
export type Methods<X, F> = { readonly owner: X } & {
  readonly [K in keyof F]: F[K] extends (x: infer Need, ...args: infer Args) => infer R
    ? <Y>(this: Owned<Y, Need>, ...args: Args) => R
    : never;
};

/**
 * An accessor class as a member of X. Its methods do not compile where X is known not to be what the
 * class holds as its `owner`.
 */
export type Accessor<X, Class extends { readonly owner: unknown }> = { readonly owner: X } & {
  readonly [K in Exclude<keyof Class, "owner">]: Class[K] extends (...args: infer Args) => infer R
    ? <Y>(this: Owned<Y, Class["owner"]>, ...args: Args) => R
    : Class[K];
};

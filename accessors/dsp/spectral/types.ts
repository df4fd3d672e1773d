import type { Combined, DimsOf, DTypeRule, Named, Reshaped } from "dimwise/core";

/**
 * The `this` of a method of `x.dsp`. Taking the object's type from it, call by call, keeps the
 * containers covariant, and serves a union of them.
 */
export interface On<X = unknown> {
  readonly owner: X;
}

/** The `dim` option, kept as a literal so that a result's type can drop it. */
export interface Along<D> {
  readonly dim?: D;
}

/** What `dim` may be for X. */
export type DimOf<X> = DimsOf<X> | undefined;

/** The dimension that a function surely works along: the given one, else the only one, else time. */
type Chosen<X, D> = [D] extends [undefined]
  ? Named<DimsOf<X>> | Extract<DimsOf<X>, "time">
  : Named<D>;

/** X with the chosen dimension replaced by others. */
export type Replaced<X, D, Add extends string, Rule extends DTypeRule> = Reshaped<
  X,
  Chosen<X, D>,
  Add,
  Rule
>;

/** The same for a function of two signals, whose result has the other dimensions of both. */
export type Paired<X, Y, D, Add extends string, Rule extends DTypeRule> = Reshaped<
  Combined<X, Y, "same">,
  Chosen<X, D>,
  Add,
  Rule
>;

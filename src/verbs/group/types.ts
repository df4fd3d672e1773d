// The dimensions that a key removes and adds, as far as its type tells.
import type { Container } from "../../labels/container.js";
import type { DimsOf, Reshaped, Sure } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import type { GroupBy } from "./groupby.js";
import type { Resample } from "./resample.js";

/** The name that a key gives its groups. That of an array is not in its type. */
type NameOf<K> = K extends string ? (K extends `${string}.${infer Field}` ? Field : K) : string;

/** The dimension that a key surely lies along: the one that it names, or of which it names a field. */
type Along<X, K> =
  Sure<K> extends infer S ? (S extends `${infer Dim}.${string}` ? Dim : S) & DimsOf<X> : never;

type Keys<K> = K extends readonly unknown[] ? K[number] : K;
type AlongAll<X, K> = [K] extends [readonly [unknown, ...unknown[]]]
  ? { [I in keyof K]: Along<X, K[I]> }[number]
  : Along<X, K>;

/** A group of X. Keys that span several dimensions stack them into one. */
type Member<X, K> = [Along<X, K>] extends [never] ? Reshaped<X, never, `stacked_${string}`> : X;

interface Dims<X, Drop, Add> {
  readonly drop: Drop & string;
  readonly add: Add & string;
  readonly allow: DimsOf<X>;
}

/** X divided by the key or keys K. */
export type Grouped<X extends Container, K> = GroupBy<
  X,
  Dims<X, AlongAll<X, K>, NameOf<Keys<K>>>,
  K extends readonly unknown[] ? readonly Value[] : Value,
  Member<X, K>
>;

/** X divided by bins of the key K. */
export type Binned<X extends Container, K> = GroupBy<
  X,
  Dims<X, Along<X, K>, K extends string ? `${NameOf<K>}_bins` : string>,
  Value,
  Member<X, K>
>;

/** X divided into periods of the coordinate that I names. */
export type Resampled<X extends Container, I> = Resample<X, Dims<X, never, keyof I>>;

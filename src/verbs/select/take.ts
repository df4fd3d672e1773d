import type { Storage } from "../../array/dtype.js";
import type { DataArray } from "../../containers/data-array.js";
import { is } from "../../errors/is.js";
import { defineOptions, validate } from "../../errors/options.js";
import { type Container, dimsOf, mapFrames } from "../../labels/container.js";
import { type Lookup, lookupShape, resolveIndexers } from "../../labels/indexers.js";
import { entriesOf } from "../../labels/input.js";
import type { Method } from "../../labels/label-index.js";
import { readIndexers, settleLevels } from "../../labels/select.js";
import { dropNewScalars, takeSelection } from "../../labels/selection.js";
import { Slice } from "../../labels/slice.js";
import type { Tolerance } from "../../labels/tolerance.js";
import type { ByDim, OnlyDims, Reshaped } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";

/** What `isel` takes along one dimension. */
export type PositionIndexer =
  number | Slice<number> | readonly number[] | readonly boolean[] | Storage | DataArray;

/** What `sel` takes along one dimension. */
export type LabelIndexer = Value | Slice | readonly Value[] | Storage | DataArray;

/** Whether an indexer surely takes its dimension away. Text that may be a date may be a period. */
type Removes<Indexer> = [Indexer] extends [
  number | bigint | boolean | Date | { readonly kind: "DataArray" },
]
  ? true
  : [Indexer] extends [string]
    ? string extends Indexer
      ? false
      : [Extract<Indexer, `${number}${string}` | `${"+" | "-"}${string}`>] extends [never]
        ? true
        : false
    : false;

type DimsOfIndexer<Indexer> = Indexer extends { readonly dims: readonly (infer D extends string)[] }
  ? D
  : never;

/** X without the dimensions that the indexers I surely remove, and with those that they bring. */
export type Selected<X, I> = Reshaped<
  X,
  { [K in keyof I]-?: Removes<I[K]> extends true ? K : never }[keyof I] & string,
  DimsOfIndexer<I[keyof I]>
>;

export interface IselOptions {
  /** Whether to drop the coordinates that become single values. Default `false`. */
  readonly drop?: boolean;
}

export interface LookupOptions {
  /** Which label serves for one that is absent: the nearest, the one before, or the one after. */
  readonly method?: Method;
  /** How far away that label may be, for all dimensions or for each. Alone, it takes the nearest. */
  readonly tolerance?: Tolerance;
}

export interface SelOptions extends IselOptions, LookupOptions {}

const readIsel = defineOptions(() => ({ drop: is.boolean().default(false) }));
const readSel = defineOptions(() => ({ drop: is.boolean().default(false), ...lookupShape() }));

function take<Result>(
  op: string,
  x: Container,
  given: unknown,
  drop: boolean,
  lookup?: Lookup,
): Result {
  const indexers = readIndexers(op, x, given, lookup);
  return mapFrames(op, x, (frame) => {
    let result = takeSelection(op, frame, resolveIndexers(op, frame, indexers, lookup));
    const levels = indexers.filter(([name]) => !frame.sizes.has(name));
    if (lookup && levels.length > 0) result = settleLevels(op, result, levels);
    return drop ? dropNewScalars(frame, result) : result;
  });
}

/**
 * Selects by position. A single position drops its dimension; it and a slice give a view. DataArrays
 * of positions are taken together, point by point.
 *
 * @example
 * x.isel({ time: slice(0, 10), x: -1 });
 */
export function isel<X extends Container, const I extends ByDim<X, PositionIndexer>>(
  x: X,
  indexers: OnlyDims<X, I>,
  options?: IselOptions,
): Selected<X, I> {
  return take("isel", x, indexers, readIsel("isel", options).drop);
}

/**
 * Selects by label. A slice includes both ends, and a partial date selects its period. A dimension
 * with no coordinate is selected by position, and a stacked one by its levels.
 *
 * @example
 * x.sel({ time: "2010-07" }).sel({ lat: 47.6 }, { method: "nearest" });
 */
export function sel<X extends Container, const I extends ByDim<X, LabelIndexer>>(
  x: X,
  indexers: OnlyDims<X, I>,
  options?: SelOptions,
): Selected<X, I> {
  const lookup = readSel("sel", options);
  return take("sel", x, indexers, lookup.drop, lookup);
}

function takeRuns<X extends Container>(
  op: string,
  x: X,
  counts: unknown,
  run: (count: number) => Slice<number>,
): X {
  const entries =
    typeof counts === "number"
      ? dimsOf(op, x).map((dim) => [dim, counts] as const)
      : entriesOf(op, counts);
  const count = is.int().min(op === "thin" ? 1 : 0);
  const slices = entries.map(([dim, n]) => [dim, run(validate(`${op}: ${dim}`, count, n))]);
  return take(op, x, Object.fromEntries(slices), false);
}

/**
 * The first few positions of some dimensions, or of all.
 *
 * @example
 * x.head({ time: 3 });
 */
export function head<X extends Container>(x: X, counts: number | ByDim<X, number> = 5): X {
  return takeRuns("head", x, counts, (n) => new Slice(0, n, 1));
}

/**
 * The last few positions of some dimensions, or of all.
 *
 * @example
 * x.tail({ time: 3 });
 */
export function tail<X extends Container>(x: X, counts: number | ByDim<X, number> = 5): X {
  return takeRuns("tail", x, counts, (n) => new Slice(-n, n === 0 ? 0 : undefined, 1));
}

/**
 * Every nth position of some dimensions, or of all.
 *
 * @example
 * x.thin({ time: 10 });
 */
export function thin<X extends Container>(x: X, steps: number | ByDim<X, number>): X {
  return takeRuns("thin", x, steps, (n) => new Slice(0, undefined, n));
}

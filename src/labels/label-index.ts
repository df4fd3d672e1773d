import { flatten } from "../array/copy.js";
import type { NDArray } from "../array/dense.js";
import type { Range } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { valuesNow } from "./in-memory.js";

/** A label as it is stored. */
export type Key = number | bigint | string | null;

export type Method = "nearest" | "pad" | "backfill";

export interface Inexact {
  /** Which label serves for one that is absent. With a tolerance alone, the nearest. */
  readonly method?: Method | undefined;
  readonly tolerance?: number | undefined;
}

const present = (key: Key): key is Exclude<Key, null> => key !== null && key === key;

/** A bigint as the number of the same value, if there is one, so that the two hash alike. */
function canonical(key: Key): Key {
  return typeof key === "bigint" && key >= Number(key) && key <= Number(key) ? Number(key) : key;
}

/** The order of labels, with missing ones last. */
export function compareKeys(a: Key, b: Key): number {
  if (!present(a) || !present(b)) return Number(present(b)) - Number(present(a));
  return a < b ? -1 : Number(a > b);
}

function distance(a: Key, b: Key): number {
  const whole = (key: Key): boolean => typeof key === "bigint" || Number.isInteger(key);
  if ((typeof a === "bigint" || typeof b === "bigint") && whole(a) && whole(b)) {
    return Math.abs(Number(BigInt(a as bigint) - BigInt(b as bigint)));
  }
  return a === b ? 0 : Math.abs(Number(a) - Number(b));
}

const cache = new WeakMap<NDArray, LabelIndex>();

/** Finds labels: by bisection if they are sorted, and otherwise by hash. */
export class LabelIndex {
  /** 1 if the labels never fall, -1 if they never rise, and 0 if neither or some are missing. */
  readonly direction: 1 | 0 | -1;
  #strict = true;
  #table: Map<Key, number> | undefined;
  #order: number[] | undefined;
  #rounded: LabelIndex | undefined;

  /** With `float32`, a label is rounded as the keys are before it is looked for. */
  constructor(
    readonly keys: ArrayLike<Key>,
    readonly float32 = false,
  ) {
    let rises = keys.length > 0 && !present(keys[0]);
    let falls = rises;
    for (let i = 1; i < keys.length; i++) {
      const order = present(keys[i]) ? compareKeys(keys[i], keys[i - 1]) : NaN;
      rises ||= !(order <= 0);
      falls ||= !(order >= 0);
      this.#strict &&= order !== 0;
    }
    this.direction = !falls ? 1 : rises ? 0 : -1;
  }

  /** The index of a coordinate's array, which is built once. */
  static of(array: NDArray): LabelIndex {
    let index = cache.get(array);
    if (index) return index;
    if (array.dtype === "complex128") {
      const message = "Complex numbers cannot serve as labels. Select by position with isel.";
      throw new DimwiseError("WRONG_DTYPE", message);
    }
    index = new LabelIndex(
      flatten(valuesNow("A lookup", "the labels", array)),
      array.dtype === "float32",
    );
    cache.set(array, index);
    return index;
  }

  get unique(): boolean {
    return this.direction === 0 ? this.#hashed.size === this.keys.length : this.#strict;
  }

  /** The index in which to look for labels of another: rounded to float32 if those are. */
  against(other: LabelIndex): LabelIndex {
    if (!other.float32 || !(this.keys instanceof Float64Array)) return this;
    return (this.#rounded ??= new LabelIndex(Float32Array.from(this.keys), true));
  }

  /** The first position of a label, or of the one that serves for it, or -1. */
  find(label: Key, { method, tolerance }: Inexact = {}): number {
    const key = this.#round(label);
    if (method === undefined && tolerance === undefined) return this.#findExactly(key);
    const exact = this.#findExactly(key);
    if (exact >= 0 || !present(key)) return exact;
    const rank = this.#rank(key, false);
    const [below, above] = [this.#positionAt(rank - 1), this.#positionAt(rank)];
    const away = (at: number): number => (at < 0 ? Infinity : distance(this.keys[at], label));
    // As in pandas, "pad" is the earlier label of a falling index, and a tie goes to the larger.
    const takeBelow =
      method === "pad" || method === "backfill"
        ? (method === "pad") === this.direction >= 0
        : above < 0 || away(below) < away(above);
    const found = takeBelow ? below : above;
    return tolerance === undefined || away(found) <= tolerance ? found : -1;
  }

  /** The positions, in rising order, of the labels from `low` to `high`. `undefined` is no limit. */
  between(low: Key | undefined, high: Key | undefined, includeHigh = true): Range | number[] {
    const from = low === undefined ? 0 : this.#rank(this.#round(low), false);
    const to = high === undefined ? this.#ranked : this.#rank(this.#round(high), includeHigh);
    if (this.direction === 0) return this.#sorted.slice(from, to).sort((a, b) => a - b);
    const length = Math.max(0, to - from);
    return {
      start: this.direction === 1 ? from : this.keys.length - from - length,
      step: 1,
      length,
    };
  }

  /** Every position of the label that lies at one. */
  repeatsOf(at: number): Range | number[] {
    const { keys } = this;
    if (present(keys[at])) return this.between(keys[at], keys[at]);
    return Array.from(keys, (_, i) => i).filter((i) => !present(keys[i]));
  }

  #round(label: Key): Key {
    return this.float32 && typeof label === "number" ? Math.fround(label) : label;
  }

  #findExactly(key: Key): number {
    if (this.direction === 0) return this.#hashed.get(canonical(key)) ?? -1;
    const falling = this.direction === -1;
    const at = this.#positionAt(this.#rank(key, falling) - Number(falling));
    return at >= 0 && compareKeys(this.keys[at], key) === 0 ? at : -1;
  }

  get #hashed(): Map<Key, number> {
    if (this.#table) return this.#table;
    this.#table = new Map();
    for (let i = this.keys.length - 1; i >= 0; i--) this.#table.set(canonical(this.keys[i]), i);
    return this.#table;
  }

  /** The positions of unsorted labels in rising order, less the missing ones. */
  get #sorted(): number[] {
    const { keys } = this;
    return (this.#order ??= Array.from(keys, (_, i) => i)
      .filter((i) => present(keys[i]))
      .sort((i, j) => compareKeys(keys[i], keys[j])));
  }

  get #ranked(): number {
    return this.direction === 0 ? this.#sorted.length : this.keys.length;
  }

  #positionAt(rank: number): number {
    if (rank < 0 || rank >= this.#ranked) return -1;
    if (this.direction === 0) return this.#sorted[rank];
    return this.direction === 1 ? rank : this.keys.length - 1 - rank;
  }

  /** How many labels are less than the key, or with `inclusive` no greater. */
  #rank(key: Key, inclusive: boolean): number {
    let [low, high] = [0, this.#ranked];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const order = compareKeys(this.keys[this.#positionAt(middle)], key);
      if (order < 0 || (inclusive && order === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

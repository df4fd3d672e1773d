import { DenseArray } from "./dense.js";
import type { NumberStorage, Scalar } from "./dtype.js";
import { readRun } from "./runs.js";
import { getScalar } from "./scalar.js";
import { coalesce, type LoopAxis, popAxis } from "./walk.js";

/** Reads an array in row-major order, one stretch after another. */
export class Cursor {
  /** Keeps the compiled code alive, as for `Lanes`. */
  protected static readonly specimen = new Cursor(new DenseArray("float64", [1]));

  readonly #outer: LoopAxis[];
  readonly #index: number[];
  readonly #length: number;
  readonly #step: number;
  #row: number;
  #column = 0;

  constructor(readonly array: DenseArray) {
    const { shape, strides } = array;
    this.#outer = array.contiguous
      ? [{ size: array.size, strides: [1] }]
      : coalesce(shape.map((size, axis) => ({ size, strides: [strides[axis]] })));
    const inner = popAxis(this.#outer, 1);
    this.#index = this.#outer.map(() => 0);
    this.#length = inner.size;
    this.#step = inner.strides[0];
    this.#row = array.offset;
  }

  /** The next `n` numbers: in place if they lie there as float64, and otherwise in the tile. */
  read(tile: Float64Array, n: number): Float64Array {
    const { storage } = this.array;
    if (storage instanceof Float64Array && this.#step === 1 && this.#column + n <= this.#length) {
      const start = this.#advance(n);
      return n === storage.length ? storage : storage.subarray(start, start + n);
    }
    this.copy(tile, n);
    return tile;
  }

  /** Copies the next `n` numbers into the tile. */
  copy(tile: NumberStorage, n: number): void {
    // A row that only repeats is read once, and then doubled.
    const repeats = this.#outer.length === 1 && this.#outer[0].strides[0] === 0;
    const once = repeats ? Math.min(n, this.#length) : n;
    for (let done = 0; done < once;) {
      const run = Math.min(once - done, this.#length - this.#column);
      readRun(tile, done, this.array.storage, this.#advance(run), this.#step, run);
      done += run;
    }
    if (once === n) return;
    for (let done = once; done < n; done *= 2) tile.copyWithin(done, 0, Math.min(done, n - done));
    this.#column = (this.#column + n) % this.#length;
  }

  /** Whether all the elements are one. */
  get constant(): boolean {
    return this.#step === 0 && this.#outer.length === 0;
  }

  next(): Scalar {
    return getScalar(this.array.storage, this.array.dtype, this.#advance(1));
  }

  /** Moves on within the row, and to the next at its end. Returns the offset that it left. */
  #advance(n: number): number {
    const start = this.#row + this.#column * this.#step;
    this.#column += n;
    if (this.#column < this.#length) return start;
    this.#column = 0;
    for (let axis = this.#outer.length - 1; axis >= 0; axis--) {
      const { size, strides } = this.#outer[axis];
      this.#row += strides[0];
      if (++this.#index[axis] < size) break;
      this.#row -= size * strides[0];
      this.#index[axis] = 0;
    }
    return start;
  }
}

import type { DenseArray } from "./dense.js";
import { type DType, type Scalar, type Storage, widthOf } from "./dtype.js";
import { copyRun, readRun } from "./runs.js";
import { getScalar, setScalar } from "./scalar.js";

/**
 * A block of `count` lanes of `length` samples each, viewed in place: sample `i` of lane `k` is the
 * element `offset + k * laneStride + i * step` of `storage`. A simple kernel calls `read` and
 * `write`; a fast one looks at the strides and copies tiles in the order that memory has them.
 * A block is valid only during the call that receives it.
 */
export class Lanes {
  /** While no instance lives, a collection makes V8 drop the compiled code of every loop that takes one. */
  protected static readonly specimen = new Lanes({ storage: [], dtype: "string" }, 0, 0, 0, 0, 0);

  readonly storage: Storage;
  readonly dtype: DType;

  constructor(
    array: Pick<DenseArray, "storage" | "dtype">,
    readonly offset: number,
    readonly count: number,
    readonly laneStride: number,
    readonly length: number,
    readonly step: number,
  ) {
    this.storage = array.storage;
    this.dtype = array.dtype;
  }

  /** The same samples with lanes and positions exchanged, so that `read` goes across the lanes. */
  transposed(): Lanes {
    return new Lanes(this, this.offset, this.length, this.step, this.count, this.laneStride);
  }

  /** Fills `into` with a lane's samples from `start` on, as float64; complex ones interleaved. */
  read(
    lane: number,
    into: Float64Array = new Float64Array(this.length * widthOf(this.dtype)),
    start = 0,
  ): Float64Array {
    const at = this.#at(lane, start);
    const n = Math.min(into.length / widthOf(this.dtype), this.length - start);
    if (this.dtype !== "complex128") readRun(into, 0, this.storage, at, this.step, n);
    else if (this.step === 1) copyRun(into, 0, 1, this.storage, 2 * at, 1, 2 * n);
    else for (const k of [0, 1]) copyRun(into, k, 2, this.storage, 2 * at + k, 2 * this.step, n);
    return into;
  }

  /** Stores float64 values, complex ones interleaved, in an output lane from `start` on. */
  write(lane: number, values: Float64Array, start = 0): void {
    const at = this.#at(lane, start);
    const n = Math.min(values.length / widthOf(this.dtype), this.length - start);
    if (this.dtype !== "complex128") copyRun(this.storage, at, this.step, values, 0, 1, n);
    else if (this.step === 1) copyRun(this.storage, 2 * at, 1, values, 0, 1, 2 * n);
    else for (const k of [0, 1]) copyRun(this.storage, 2 * at + k, 2 * this.step, values, k, 2, n);
  }

  /** One sample as it is stored, of any dtype. */
  get(lane: number, i: number): Scalar {
    return getScalar(this.storage, this.dtype, this.#at(lane, i));
  }

  /** Stores one sample of any dtype in an output lane. */
  set(lane: number, i: number, value: Scalar): void {
    setScalar(this.storage, this.dtype, this.#at(lane, i), value);
  }

  #at(lane: number, i: number): number {
    return this.offset + lane * this.laneStride + i * this.step;
  }
}

/** Some lanes of a block, from one position on. */
export function partOf(x: Lanes, lane: number, count: number, first = 0, length = x.length): Lanes {
  return new Lanes(
    x,
    x.offset + lane * x.laneStride + first * x.step,
    count,
    x.laneStride,
    length,
    x.step,
  );
}

/** The most lanes in one block, which bounds the state and scratch of a kernel. */
export const MAX_LANES = 4096;
/** Likewise for a reduction, whose time goes on reading: memory gives longer rows faster. */
export const MAX_CELLS = 8192;

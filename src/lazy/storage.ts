import type { DenseArray, NDArray } from "../array/dense.js";
import type { Shape } from "../array/shape.js";

/** Plain JSON from which a worker reopens a source or a sink. */
export interface Description {
  readonly format: string;
  /** An absolute path or a URL. Nothing outside it is touched, so a worker checks this alone. */
  readonly location: string;
  readonly [detail: string]: unknown;
}

/** What a source and a sink have in common. */
export interface Stored {
  /** Without it, only the process that opened the storage touches it. */
  readonly description?: Description | undefined;
  /** The bytes that one call needs besides its block, such as a chunk before it is decoded. */
  readonly scratch?: number | undefined;
}

/** An array that is read a box at a time. */
export interface ChunkSource extends NDArray, Stored {
  /** The shape of the pieces that it is stored in, if it is not one row-major run. */
  readonly chunks?: Shape | undefined;
  /** Text that changes when the values do. Without it, a save that reads them never resumes. */
  version?(): Promise<string | undefined>;
  /**
   * Fills all of `into` with the box of its shape that starts at `origin`. It is never empty, is
   * row-major and holds stale values; its storage may be a part of a larger buffer.
   */
  read(origin: readonly number[], into: DenseArray, signal?: AbortSignal): Promise<void>;
}

/** An array that is written a chunk at a time, in any order and perhaps more than once. */
export interface ChunkSink extends Stored {
  /** The shape of its chunks. Without it, `write` takes any box. */
  readonly chunks?: Shape | undefined;
  /** Whether an earlier run has written the whole of the chunk that starts at `origin`. */
  has?(origin: readonly number[]): Promise<boolean>;
  /**
   * Stores one chunk, which is cut short at the array's edges. The block may have any strides, and
   * its storage is reused once the promise settles.
   */
  write(origin: readonly number[], block: DenseArray): Promise<void>;
}

/** An array, lazy or not, and where its values are to go. */
export interface Write {
  readonly array: NDArray;
  readonly sink: ChunkSink;
}

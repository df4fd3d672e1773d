import { copyInto } from "../array/copy.js";
import { DenseArray } from "../array/dense.js";
import type { Storage } from "../array/dtype.js";
import { rowMajorStrides, type Shape } from "../array/shape.js";
import { bytesIn } from "./binary.js";
import { viewOf } from "./grid.js";
import type { Region } from "./stored.js";

/** Where the cell of a grid that holds an element starts. */
export const cornerOf = (start: readonly number[], cell: Shape): number[] =>
  start.map((at, axis) => at - (at % cell[axis]));

/** The ways for a part of one chunk to get into a view. */
export interface ChunkPart {
  /** If the part is one run both in the chunk and in the view: the view's bytes, and its first element in the chunk. */
  readonly straight: Uint8Array | undefined;
  readonly first: number;
  /** Copies the part from the whole chunk. */
  copyFrom(chunk: Storage): void;
}

export function chunkPart(
  part: Region,
  view: DenseArray,
  chunks: Shape,
  strides: readonly number[] = rowMajorStrides(chunks),
): ChunkPart {
  const within = (storage: Storage): DenseArray =>
    viewOf(
      new DenseArray(view.dtype, chunks, storage, strides),
      part,
      cornerOf(part.start, chunks),
    );
  const { contiguous, offset } = within(view.storage);
  return {
    straight: contiguous && view.contiguous && view.dtype !== "string" ? bytesIn(view) : undefined,
    first: offset,
    copyFrom: (chunk) => copyInto(view, within(chunk)),
  };
}

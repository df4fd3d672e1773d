import type { NDArray } from "../array/dense.js";
import { bytesOf } from "../array/dtype.js";
import { sizeOf } from "../array/shape.js";
import { chunkShapeOf } from "../lazy/index.js";

const USUAL_BYTES = 1 << 21;
const MOST_BYTES = 1 << 26;

/**
 * The shape of the chunks in which to store an array: the lengths that are given, else those that
 * it is computed in, else about 2 MB, reached by halving the longest axis.
 */
export function storedChunks(array: NDArray, given: readonly (number | undefined)[]): number[] {
  const computed = chunkShapeOf(array);
  const chunks = (computed ?? array.shape).map(
    (length, axis) => given[axis] ?? Math.max(1, length),
  );
  const most = computed ? MOST_BYTES : USUAL_BYTES;
  const free = [...chunks.keys()].filter((axis) => given[axis] === undefined);
  while (sizeOf(chunks) * bytesOf(array.dtype) > most && free.some((axis) => chunks[axis] > 1)) {
    const longest = free.reduce((a, b) => (chunks[b] > chunks[a] ? b : a));
    chunks[longest] = Math.ceil(chunks[longest] / 2);
  }
  return chunks;
}

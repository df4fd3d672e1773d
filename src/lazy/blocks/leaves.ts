import type { DenseArray, NDArray } from "../../array/dense.js";
import { indexDense } from "../../array/views.js";
import { isDense, toDense } from "../../backend/dispatch.js";
import { index } from "../../backend/primitives.js";
import type { Ref, TaskBuilder } from "../builder.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { Grid } from "../grid.js";
import { along, intersect, keyOf, type Region, touched } from "../region.js";
import type { ChunkSource } from "../storage.js";

/** A region of an array of another backend. */
export function heldBlock(task: TaskBuilder, array: NDArray, { origin, shape }: Region): Ref {
  const ranges = origin.map((start, d) => ({ start, step: 1, length: shape[d] }));
  const take = (): DenseArray =>
    isDense(array) ? indexDense(array, ranges) : toDense(index(array, ranges));
  return task.input({ dtype: array.dtype, shape }, take, isDense(array));
}

function read(task: TaskBuilder, source: ChunkSource, region: Region): Ref {
  const like = { dtype: source.dtype, shape: region.shape };
  const add = (to: TaskBuilder): Ref =>
    to.add({ op: "read", source, origin: region.origin }, [], like, source.scratch);
  if (source.description || !task.run.sends) return add(task);
  return task.input(like, async () => (await task.run.values("read", (own) => [add(own)]))[0]);
}

/**
 * What to read for a region. Stored chunks are decoded whole, so within one of the array's chunks it
 * is widened to them, and several small selections share the read.
 */
function widen(region: Region, { chunks }: ChunkSource, grid: Grid): Region {
  const around = touched(grid, region);
  if (!chunks || around.some((borders) => borders.length > 2)) return region;
  return chunks.reduce((wide, chunk, d) => {
    const [start, end] = [region.origin[d], region.origin[d] + region.shape[d]];
    const stored = along(wide, d, start - (start % chunk), Math.ceil(end / chunk) * chunk);
    return intersect(stored, along(wide, d, around[d][0], around[d][1]));
  }, region);
}

export function storedBlock(
  task: TaskBuilder,
  array: ChunkedArray,
  region: Region,
  source: ChunkSource,
): Ref {
  const wide = widen(region, source, array.grid);
  if (keyOf(wide) === keyOf(region)) return read(task, source, region);
  return task.crop(task.block(array, wide), wide, region);
}

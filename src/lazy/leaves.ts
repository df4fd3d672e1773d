import type { DenseArray, NDArray } from "../array/dense.js";
import { sizeOf } from "../array/shape.js";
import { indexDense, type Range } from "../array/views.js";
import { isDense, toDense } from "../backend/dispatch.js";
import { index } from "../backend/primitives.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { ChunkedArray, isChunked } from "./chunked-array.js";
import { type Chunks, gridFor } from "./chunks.js";
import { along, type Grid, intersect, keyOf, longestOf, type Region, touched } from "./grid.js";
import type { ChunkSource } from "./storage.js";

const rangesOf = ({ origin, shape }: Region): Range[] =>
  origin.map((start, d) => ({ start, step: 1, length: shape[d] }));

/** An array of any other backend as a lazy one. */
export function fromMemory(array: NDArray, grid: Grid, dims?: readonly string[]): ChunkedArray {
  const { dtype, shape } = array;
  const take = (region: Region): DenseArray =>
    isDense(array) ? indexDense(array, rangesOf(region)) : toDense(index(array, rangesOf(region)));
  return new ChunkedArray({
    name: "chunk",
    dtype,
    grid,
    dims,
    inputs: [],
    details: { array },
    cost: 0,
    make: (task, region) => task.input({ ...region, dtype }, () => take(region), isDense(array)),
    remake: (_, recut) =>
      fromMemory(
        array,
        dims ? gridFor(recut(dims, grid), dims, shape, { present: grid }) : grid,
        dims,
      ),
  });
}

const operands = new WeakMap<NDArray, ChunkedArray>();

/** Any array as an operand of a lazy step. One in memory has no say in how the result is cut. */
export function asChunked(array: NDArray): ChunkedArray {
  if (isChunked(array)) return array;
  const grid = array.shape.map((length) => [0, length]);
  const operand = operands.get(array) ?? fromMemory(array, grid);
  operands.set(array, operand);
  return operand;
}

/** Whether the array is one that `asChunked` wrapped. */
export const isUncut = ({ recipe }: ChunkedArray): boolean =>
  recipe.inputs.length === 0 && !recipe.dims;

/** The array in other chunks. Any region of any array can be had, so nothing need be moved. */
export function rechunk(array: NDArray, dims: readonly string[], chunks: Chunks): ChunkedArray {
  if (!isChunked(array)) return fromMemory(array, gridFor(chunks, dims, array.shape, {}), dims);
  const { dtype, shape, recipe } = array;
  const stored = array.grid.map(longestOf);
  const grid = gridFor(chunks, dims, shape, { present: array.grid, stored });
  return new ChunkedArray({
    name: "chunk",
    dtype,
    grid,
    dims,
    inputs: [array],
    details: {},
    cost: recipe.cost,
    order: recipe.order,
    make: (task, region) => task.block(array, region),
    remake: ([input], recut) => rechunk(rechunk(input, dims, chunks), dims, recut(dims, grid)),
  });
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

function readIn(source: ChunkSource, dims: readonly string[], grid: Grid): ChunkedArray {
  const { dtype, shape, chunks: stored } = source;
  const array: ChunkedArray = new ChunkedArray({
    name: "read",
    dtype,
    grid,
    dims,
    inputs: [],
    details: { source },
    cost: sizeOf(shape),
    make(task, region) {
      const wide = widen(region, source, grid);
      if (keyOf(wide) === keyOf(region)) return read(task, source, region);
      return task.crop(task.block(array, wide), wide, region);
    },
    remake: (_, recut) =>
      readIn(source, dims, gridFor(recut(dims, grid), dims, shape, { present: grid, stored })),
  });
  return array;
}

/** A stored array as a lazy one. */
export function fromSource(
  source: ChunkSource,
  dims: readonly string[],
  chunks: Chunks,
): ChunkedArray {
  return readIn(source, dims, gridFor(chunks, dims, source.shape, { stored: source.chunks }));
}

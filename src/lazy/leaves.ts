import type { NDArray } from "../array/dense.js";
import { sizeOf } from "../array/shape.js";
import { ChunkedArray, isChunked } from "./chunked-array.js";
import { type Chunks, gridFor } from "./chunks.js";
import { type Grid, longestOf } from "./grid.js";
import type { ChunkSource } from "./storage.js";

/** An array of any other backend as a lazy one. */
export function fromMemory(array: NDArray, grid: Grid, dims?: readonly string[]): ChunkedArray {
  const { dtype, shape } = array;
  return new ChunkedArray({
    name: "chunk",
    dtype,
    grid,
    dims,
    inputs: [],
    operation: { kind: "hold", array },
    cost: 0,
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
    operation: { kind: "rechunk" },
    cost: recipe.cost,
    order: recipe.order,
    remake: ([input], recut) => rechunk(rechunk(input, dims, chunks), dims, recut(dims, grid)),
  });
}

function readIn(source: ChunkSource, dims: readonly string[], grid: Grid): ChunkedArray {
  const { dtype, shape, chunks: stored } = source;
  return new ChunkedArray({
    name: "read",
    dtype,
    grid,
    dims,
    inputs: [],
    operation: { kind: "read", source },
    cost: sizeOf(shape),
    remake: (_, recut) =>
      readIn(source, dims, gridFor(recut(dims, grid), dims, shape, { present: grid, stored })),
  });
}

/** A stored array as a lazy one. */
export function fromSource(
  source: ChunkSource,
  dims: readonly string[],
  chunks: Chunks,
): ChunkedArray {
  return readIn(source, dims, gridFor(chunks, dims, source.shape, { stored: source.chunks }));
}

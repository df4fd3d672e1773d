import type { DenseArray, NDArray } from "../array/dense.js";
import { bytesOf } from "../array/dtype.js";
import { type Shape, sizeOf, unravel } from "../array/shape.js";
import { indexDense } from "../array/views.js";
import { type Region, wholeOf } from "./stored.js";

/** Large enough to hide the cost of a call, and small enough to be no burden as scratch. */
const SLAB_BYTES = 1 << 22;

/** How many cells of a grid a region touches along each axis. */
export function cellCounts({ start, shape }: Region, cell: Shape): number[] {
  const count = (length: number, axis: number): number =>
    Math.ceil((start[axis] + length) / cell[axis]) - Math.floor(start[axis] / cell[axis]);
  return shape.map((length, axis) => length && count(length, axis));
}

/** The parts into which a grid of cells cuts a region, in row-major order. */
export function* cut(region: Region, cell: Shape): Generator<Region> {
  const counts = cellCounts(region, cell);
  for (let n = 0, total = sizeOf(counts); n < total; n++) {
    const edges = unravel(n, counts).map(
      (i, axis) => (Math.floor(region.start[axis] / cell[axis]) + i) * cell[axis],
    );
    const start = edges.map((edge, axis) => Math.max(edge, region.start[axis]));
    const ends = edges.map((edge, axis) =>
      Math.min(edge + cell[axis], region.start[axis] + region.shape[axis]),
    );
    yield { start, shape: ends.map((end, axis) => end - start[axis]) };
  }
}

export const tiles = (shape: Shape, cell: Shape): Generator<Region> => cut(wholeOf(shape), cell);

/** A view of a region, in an array whose first element lies at `origin`. */
export function viewOf(
  array: DenseArray,
  { start, shape }: Region,
  origin?: readonly number[],
): DenseArray {
  const ranges = shape.map((length, axis) => ({
    start: start[axis] - (origin?.[axis] ?? 0),
    step: 1,
    length,
  }));
  return indexDense(array, ranges);
}

/** A shape of about some bytes, made of whole units, that fills the last axes first. */
export function slabShape(
  { dtype, shape }: NDArray,
  unit: Shape = shape.map(() => 1),
  bytes = SLAB_BYTES,
): number[] {
  const slab = unit.slice();
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const room = Math.floor(bytes / bytesOf(dtype) / sizeOf(slab));
    slab[axis] *= Math.max(1, Math.min(room, Math.ceil(shape[axis] / unit[axis])));
  }
  return slab;
}

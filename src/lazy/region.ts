import type { NDArray } from "../array/dense.js";
import { replaceAxis, type Shape, sizeOf, unravel } from "../array/shape.js";
import type { Borders, Grid, Order } from "./grid.js";

/** A box within an array. */
export interface Region {
  readonly origin: readonly number[];
  readonly shape: Shape;
}

/** The chunk that holds a position. */
export function chunkAt(borders: Borders, position: number): number {
  let [low, high] = [0, borders.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (borders[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Every way to take one item from each list, in row-major order. */
export function* product<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  const counts = lists.map((list) => list.length);
  for (let n = 0, total = sizeOf(counts); n < total; n++) {
    yield unravel(n, counts).map((i, axis) => lists[axis][i]);
  }
}

export const wholeOf = (shape: Shape): Region => ({ origin: shape.map(() => 0), shape });

/** The region with another extent along one axis. */
export function along(region: Region, axis: number, start: number, end: number): Region {
  return {
    origin: replaceAxis(region.origin, axis, start),
    shape: replaceAxis(region.shape, axis, end - start),
  };
}

export function intersect(a: Region, b: Region): Region {
  const origin = a.origin.map((start, d) => Math.max(start, b.origin[d]));
  const end = (region: Region, d: number): number => region.origin[d] + region.shape[d];
  return { origin, shape: origin.map((start, d) => Math.min(end(a, d), end(b, d)) - start) };
}

/** Where `part` starts within `whole`. */
export const offsetIn = (whole: Region, part: Region): number[] =>
  part.origin.map((start, d) => start - whole.origin[d]);

export const keyOf = ({ origin, shape }: Region): string => `${origin.join()}+${shape.join()}`;

/** The borders of the chunks that a region touches, along each axis. */
export function touched(grid: Grid, { origin, shape }: Region): Grid {
  return grid.map((borders, d) =>
    borders.slice(chunkAt(borders, origin[d]), chunkAt(borders, origin[d] + shape[d] - 1) + 2),
  );
}

/** The chunks of a grid, in row-major order. */
export function* chunksOf(grid: Grid): Generator<Region> {
  for (const at of product(grid.map((borders) => [...borders.slice(1).keys()]))) {
    const origin = at.map((i, d) => grid[d][i]);
    yield { origin, shape: at.map((i, d) => grid[d][i + 1] - origin[d]) };
  }
}

/** The chunks of a grid as lines, each to be done in turn. Different lines can be done at once. */
export function* linesOf(grid: Grid, order?: Order): Generator<Region[]> {
  if (!order) {
    for (const chunk of chunksOf(grid)) yield [chunk];
    return;
  }
  const { axis, reversed, serial } = order;
  const borders = grid[axis];
  for (const first of chunksOf(replaceAxis(grid, axis, borders.slice(0, 2)))) {
    const line = borders.slice(1).map((end, i) => along(first, axis, borders[i], end));
    if (reversed) line.reverse();
    if (serial) yield line;
    else for (const chunk of line) yield [chunk];
  }
}

/** The part of an operand that meets a region: it stretches where its length is 1. */
export function operandRegion({ shape }: NDArray, region: Region): Region {
  return {
    origin: region.origin.map((start, d) => (shape[d] === 1 ? 0 : start)),
    shape: region.shape.map((length, d) => (shape[d] === 1 ? 1 : length)),
  };
}

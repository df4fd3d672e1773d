import { replaceAxis, type Shape, sizeOf, unravel } from "../array/shape.js";

/** A box within an array. */
export interface Region {
  readonly origin: readonly number[];
  readonly shape: Shape;
}

/** Where the chunks along one axis meet, from 0 to its length. An empty axis has `[0, 0]`. */
export type Borders = readonly number[];

export type Grid = readonly Borders[];

/** The axis along which chunks are best visited one after another. Any order gives the same values. */
export interface Order {
  readonly axis: number;
  readonly reversed: boolean;
  /** Whether each chunk leaves a state for the next, which should therefore wait for it. */
  readonly serial: boolean;
}

export const lengthOf = (borders: Borders): number => borders[borders.length - 1];

export const lengthsOf = (borders: Borders): number[] =>
  borders.slice(1).map((end, i) => end - borders[i]);

export const longestOf = (borders: Borders): number =>
  lengthsOf(borders).reduce((a, b) => Math.max(a, b), 1);

/** The elements in the largest chunk. */
export const chunkSizeOf = (grid: Grid): number => sizeOf(grid.map(longestOf));

/** Borders at the given cuts, in rising order, leaving out repeats and those outside the axis. */
export function bordersAt(cuts: Iterable<number>, length: number): Borders {
  return [0, ...new Set([...cuts].filter((cut) => cut > 0 && cut < length)), length];
}

/** Chunks of one length, of which the last may be short. */
export function regular(length: number, chunk: number): Borders {
  const count = Math.max(1, Math.ceil(length / Math.max(1, chunk)));
  return Array.from({ length: count + 1 }, (_, i) => (i === count ? length : i * chunk));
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

/** Cuts chunks down to `most` elements if it can: outer axes first, and never the fixed ones. */
export function limitGrid(grid: Grid, most: number, fixed: (axis: number) => boolean): Grid {
  let size = chunkSizeOf(grid);
  return grid.map((borders, axis) => {
    if (size <= most || fixed(axis)) return borders;
    const across = size / longestOf(borders);
    const allowed = Math.max(1, Math.floor(most / across));
    size = across * allowed;
    const cuts = lengthsOf(borders).flatMap((length, i) =>
      regular(length, Math.ceil(length / Math.ceil(length / allowed))).map((at) => borders[i] + at),
    );
    return bordersAt(cuts, lengthOf(borders));
  });
}

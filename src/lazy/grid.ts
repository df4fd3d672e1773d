import { sizeOf } from "../array/shape.js";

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

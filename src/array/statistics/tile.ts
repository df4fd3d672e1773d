import { widthOf } from "../dtype.js";
import type { Lanes } from "../lanes.js";
import { copyRun, readRun } from "../runs.js";

export type Floats = Float32Array | Float64Array;

/** Added to a row of a tile, so that the samples of a column do not compete for one set of the cache. */
export const SKEW = 16;

/** The most rows that are summed together: few enough for float32 to need no compensation. */
export const SPAN = 1024;

/** The next multiple of four, which is how many columns the SIMD kernels take at a time. */
export const padded = (n: number): number => (n + 3) & ~3;

/** Whether a block is better read across its lanes, a position at a time, than lane by lane. */
export function liesAcross({ count, laneStride, length, step }: Lanes): boolean {
  if (Math.abs(laneStride) < Math.abs(step)) return count >= 16 || count > length;
  return length < 12 && count > length;
}

/** Copies `n` samples of a block, `step` apart from `start` in its storage, into a tile. */
export function load(
  tile: Floats,
  at: number,
  x: Lanes,
  start: number,
  step: number,
  n: number,
): void {
  if (tile instanceof Float32Array) copyRun(tile, at, 1, x.storage, start, step, n);
  else readRun(tile, at, x.storage, start, step, n);
}

/**
 * Cuts the positions into stretches, for a loop that takes each lane through one stretch in turn. Where
 * lanes lie side by side, a short one repays fetching a lane's state and reads memory as a few streams.
 */
export function eachStretch(x: Lanes, visit: (first: number, n: number) => void): void {
  const most = liesAcross(x) ? 16 : x.length;
  for (let first = 0; first < x.length; first += most)
    visit(first, Math.min(most, x.length - first));
}

const RUN = 2048;

/**
 * Visits a block as float64 in the order of memory, and each lane from its start to its end. A run
 * begins at one lane and position, and goes across the lanes or along that one. What `visit` leaves in
 * it is written to `output`.
 */
export function eachRun(
  x: Lanes,
  visit: (run: Float64Array, lane: number, position: number, across: boolean) => void,
  output?: Lanes,
): void {
  const across = liesAcross(x);
  const [from, to] = across ? [x.transposed(), output?.transposed()] : [x, output];
  const buffer = new Float64Array(Math.min(RUN, from.length) * widthOf(x.dtype));
  for (let first = 0; first < from.length; first += RUN) {
    const run = buffer.subarray(0, Math.min(RUN, from.length - first) * widthOf(x.dtype));
    for (let row = 0; row < from.count; row++) {
      visit(from.read(row, run, first), across ? first : row, across ? row : first, across);
      to?.write(row, run, first);
    }
  }
}

import type { Lanes } from "../lanes.js";
import { copyRun, readRun } from "../runs.js";

export type Floats = Float32Array | Float64Array;

/** The next multiple of four, which is how many columns the SIMD kernels take at a time. */
export const padded = (n: number): number => (n + 3) & ~3;

/** Whether a block is better read across its lanes, a position at a time, than lane by lane. */
export function liesAcross({ count, laneStride, length, step }: Lanes): boolean {
  if (length < 32) return count > length;
  return count >= 16 && Math.abs(laneStride) < Math.abs(step);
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

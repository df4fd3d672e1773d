import type { DenseArray } from "../array/dense.js";
import { flatten } from "../array/copy.js";
import { sizeOf } from "../array/shape.js";

/** How many elements of a boolean array are true at each position along an axis. */
export function countAlong(flags: DenseArray, axis: number): Float64Array {
  const data = flatten(flags) as Uint8Array;
  const counts = new Float64Array(flags.shape[axis]);
  const run = sizeOf(flags.shape.slice(axis + 1));
  for (let i = 0; i < data.length;) {
    for (let at = 0; at < counts.length; at++) {
      let count = 0;
      for (const end = i + run; i < end; i++) count += data[i];
      counts[at] += count;
    }
  }
  return counts;
}

/** The positions below `length` that pass a test. */
export function positionsWhere(length: number, test: (at: number) => unknown): number[] {
  const positions: number[] = [];
  for (let at = 0; at < length; at++) if (test(at)) positions.push(at);
  return positions;
}

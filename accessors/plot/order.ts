// The samples of an axis from left to right, whatever order their labels came in.
import type { Quantity } from "./quantity.js";

export interface Ordered {
  /** The rising labels. */
  readonly at: Float64Array;
  /** Where each is in the dimension. */
  readonly index: Uint32Array;
}

/** Leaves out samples whose label is missing or has no place on the axis. */
export function inOrder({ values }: Quantity, log: boolean): Ordered {
  const all = new Uint32Array(values.length);
  let [count, rising, falling] = [0, true, true];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]) || (log && values[i] <= 0)) continue;
    if (count > 0) {
      rising &&= values[i] >= values[all[count - 1]];
      falling &&= values[i] < values[all[count - 1]];
    }
    all[count++] = i;
  }
  const index = all.subarray(0, count);
  if (falling) index.reverse();
  else if (!rising) index.sort((a, b) => values[a] - values[b] || a - b);
  const at = new Float64Array(count);
  for (let k = 0; k < count; k++) at[k] = values[index[k]];
  return { at, index };
}

const JUMP = 10;
const NEIGHBOURS = 3;

/**
 * Whether a stretch is missing before sample k: the step to it is over ten times each of the three
 * on either side. Random and logarithmic spacing all but never do that.
 */
export function jumpsAt(at: Float64Array, k: number): boolean {
  if (k < 1 || k >= at.length || at.length <= NEIGHBOURS + 1) return false;
  const most = (at[k] - at[k - 1]) / JUMP;
  let usual = 0;
  for (let j = Math.max(1, k - NEIGHBOURS); j <= k + NEIGHBOURS && j < at.length; j++) {
    if (j !== k) usual = Math.max(usual, at[j] - at[j - 1]);
    if (usual >= most) return false;
  }
  return usual > 0;
}

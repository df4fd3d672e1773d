// Quantiles of sliding windows, at a cost that does not depend on their length: a Fenwick tree counts
// the samples of the window by their rank in the whole lane.
import { isTime } from "../dtype.js";
import type { Lanes } from "../lanes.js";
import { roundToMicrosecond } from "../microsecond.js";
import { compact, quantileOf, type QuantileParams } from "../statistics/quantile.js";
import { type Window, windowAt } from "./window.js";

/** How many of the sorted samples are less than the value. */
function rankOf(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function rollQuantiles(
  { q, method, skipna }: QuantileParams,
  x: Lanes,
  output: Lanes,
  window: Window,
): void {
  const wanted = [q].flat();
  const [lane, buffer] = [new Float64Array(x.length), new Float64Array(x.length)];
  const [ranks, tree] = [new Int32Array(x.length), new Int32Array(x.length + 1)];
  const top = 2 ** Math.floor(Math.log2(x.length));
  let n = 0;

  const change = (i: number, by: number): void => {
    if (i < 0 || i >= x.length || Number.isNaN(lane[i])) return;
    n += by;
    for (let node = ranks[i] + 1; node < tree.length; node += node & -node) tree[node] += by;
  };
  const ranked = (rank: number): number => {
    let node = 0;
    for (let step = top; step > 0; step >>= 1) {
      if (node + step < tree.length && tree[node + step] <= rank) rank -= tree[(node += step)];
    }
    return buffer[node];
  };

  for (let k = 0; k < x.count; k++) {
    buffer.set(x.read(k, lane));
    const sorted = buffer.subarray(0, compact(buffer)).sort();
    for (let i = 0; i < x.length; i++) ranks[i] = rankOf(sorted, lane[i]);
    tree.fill(0);
    n = 0;
    for (let i = -window.after; i < x.length; i++) {
      change(i + window.after, 1);
      change(i - window.before - 1, -1);
      if (i < 0) continue;
      const defined =
        n >= window.minPeriods && (skipna || n === windowAt(i, x.length, window).length);
      for (let j = 0; j < wanted.length; j++) {
        const value = defined ? quantileOf(n, wanted[j], method, ranked) : NaN;
        output.set(k, i * wanted.length + j, isTime(x.dtype) ? roundToMicrosecond(value) : value);
      }
    }
  }
}

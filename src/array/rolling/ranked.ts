// Quantiles of sliding windows, at a cost that grows only with the logarithm of their length: a
// Fenwick tree counts the samples of the window by their rank in a stretch of the lane.
import { isTime } from "../dtype.js";
import type { Lanes } from "../lanes.js";
import { roundToMicrosecond } from "../microsecond.js";
import { compact, quantileOf, type QuantileParams } from "../statistics/quantile.js";
import { type Window, windowAt } from "./window.js";

/** How many of the sorted samples are less than the value. */
function rankOf(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The fewest results of a stretch. A stretch is a few windows long, so that its tree stays small. */
const STRETCH = 256;

export function rollQuantiles(
  { q, method, skipna }: QuantileParams,
  x: Lanes,
  output: Lanes,
  window: Window,
): void {
  const { before, after, minPeriods } = window;
  const wanted = [q].flat();
  const stride = Math.max(STRETCH, 3 * (before + after));
  const most = Math.min(x.length, stride + before + after);
  const [samples, sorted] = [new Float64Array(most), new Float64Array(most)];
  const [ranks, tree] = [new Int32Array(most), new Int32Array(most + 1)];
  const results = new Float64Array(Math.min(stride, x.length) * wanted.length);
  const top = 2 ** Math.floor(Math.log2(most));
  let n = 0;

  const change = (i: number, by: number): void => {
    if (i < 0 || i >= most || Number.isNaN(samples[i])) return;
    n += by;
    for (let node = ranks[i] + 1; node <= most; node += node & -node) tree[node] += by;
  };
  const ranked = (rank: number): number => {
    let node = 0;
    for (let step = top; step > 0; step >>= 1) {
      if (node + step <= most && tree[node + step] <= rank) rank -= tree[(node += step)];
    }
    return sorted[node];
  };

  for (let k = 0; k < x.count; k++) {
    for (let first = 0; first < x.length; first += stride) {
      const start = Math.max(0, first - before);
      sorted.set(x.read(k, samples.fill(NaN), start));
      const present = sorted.subarray(0, compact(sorted)).sort();
      for (let i = 0; i < most; i++) ranks[i] = rankOf(present, samples[i]);
      tree.fill(0);
      n = 0;
      for (let i = start; i < first + after; i++) change(i - start, 1);
      for (let i = first, at = 0; i < Math.min(x.length, first + stride); i++) {
        change(i + after - start, 1);
        const defined = n >= minPeriods && (skipna || n === windowAt(i, x.length, window).length);
        for (const share of wanted)
          results[at++] = defined ? quantileOf(n, share, method, ranked) : NaN;
        change(i - before - start, -1);
      }
      output.write(
        k,
        isTime(x.dtype) ? results.map(roundToMicrosecond) : results,
        first * wanted.length,
      );
    }
  }
}

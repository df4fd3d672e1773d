import type { Heap } from "dimwise/kit";

export interface MedianKernels {
  /**
   * Result i is the median of the `window` samples from i on, none of which is NaN. `sorted` is
   * scratch for 2 (`window` + 1) numbers.
   */
  medians(to: number, n: number, from: number, window: number, sorted: number): void;
}

/** How many of the sorted values are below this one. */
function rank(sorted: Float64Array, value: number): number {
  let at = 0;
  for (let n = sorted.length; n > 1; n -= n >> 1) {
    at += (n >> 1) * Number(sorted[at + (n >> 1)] < value);
  }
  return at + Number(sorted[at] < value);
}

/** Each step moves only what lies between the sample that leaves and the one that enters. */
export const plainMedians = (heap: Heap): MedianKernels => ({
  medians(to, n, from, window, scratch) {
    const x = heap.f64.subarray(from >> 3);
    const sorted = heap.f64.subarray(scratch >> 3, (scratch >> 3) + window);
    sorted.set(x.subarray(0, window));
    sorted.sort();
    for (let i = 0; ; i++) {
      heap.f64[(to >> 3) + i] = sorted[window >> 1];
      if (i + 1 === n) return;
      const hole = rank(sorted, x[i]);
      const place = rank(sorted, x[i + window]);
      if (place > hole) sorted.copyWithin(hole, hole + 1, place)[place - 1] = x[i + window];
      else sorted.copyWithin(place + 1, place, hole)[place] = x[i + window];
    }
  },
});

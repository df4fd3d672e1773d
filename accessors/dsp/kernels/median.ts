// SciPy's medfilt: a running median of a signal with zeros beyond its ends.
import { defineSignalOperation } from "./signal-operation.js";
import { readExtended, TILE } from "./slide.js";

/** In a sorted window, a NaN keeps the place of an infinity. */
const rankable = (value: number): number => (Number.isNaN(value) ? Infinity : value);

/** Replaces one value of a sorted array by another, moving only those between the two. */
function replace(sorted: Float64Array, leaving: number, entering: number): void {
  let at = 0;
  for (let n = sorted.length; n > 1; n -= n >> 1) {
    at += (n >> 1) * Number(sorted[at + (n >> 1)] <= leaving);
  }
  for (; at + 1 < sorted.length && sorted[at + 1] < entering; at++) sorted[at] = sorted[at + 1];
  for (; at > 0 && sorted[at - 1] > entering; at--) sorted[at] = sorted[at - 1];
  sorted[at] = entering;
}

/** The median of each window of the samples: NaN if it holds one. Returns whether any did. */
function medians(samples: Float64Array, sorted: Float64Array, results: Float64Array): boolean {
  const window = sorted.length;
  let lastGap = -1;
  for (let i = 0; i < window; i++) {
    if (Number.isNaN(samples[i])) lastGap = i;
    sorted[i] = rankable(samples[i]);
  }
  sorted.sort();
  for (let i = 0; ; i++) {
    results[i] = lastGap >= i ? NaN : sorted[window >> 1];
    if (i + 1 === results.length) return lastGap >= 0;
    if (Number.isNaN(samples[i + window])) lastGap = i + window;
    replace(sorted, rankable(samples[i]), rankable(samples[i + window]));
  }
}

export const runMedian = defineSignalOperation<{ readonly window: number }>({
  name: "dsp.median",
  nonlinear: true,
  overlap: ({ window }) => ({ before: window >> 1, after: window >> 1 }),
  run(input, output, { window }) {
    const tile = Math.min(input.length, Math.max(TILE, 8 * window));
    const [samples, sorted, results] = [tile + window, window, tile].map(
      (n) => new Float64Array(n),
    );
    const spoilt = new Set<number>();
    for (let start = 0; start < input.length; start += tile) {
      const n = Math.min(tile, input.length - start);
      const [from, to] = [samples.subarray(0, n + window - 1), results.subarray(0, n)];
      for (let k = 0; k < input.count; k++) {
        readExtended(input, k, from, start - (window >> 1), "zeros");
        if (medians(from, sorted, to)) spoilt.add(k);
        output.write(k, to, start);
      }
    }
    return spoilt;
  },
});

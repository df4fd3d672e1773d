// SciPy's medfilt: a running median of a signal with zeros beyond its ends.
import { loadKernels } from "dimwise/kit";
import { plainMedians } from "./median.plain.js";
import wasm from "./median.wasm.js";
import { defineSignalOperation } from "./signal-operation.js";
import { readExtended, TILE } from "./slide.js";

const kernels = loadKernels(wasm, plainMedians);

/** Past this window, the binary search of the plain kernel beats touching every value. */
const WIDEST_SIMD = 200;

/** Puts an infinity, which can be sorted, in place of each NaN, and returns where they were. */
function takeGaps(samples: Float64Array): number[] {
  const gaps: number[] = [];
  for (let i = 0; i < samples.length; i++) {
    if (!Number.isNaN(samples[i])) continue;
    samples[i] = Infinity;
    gaps.push(i);
  }
  return gaps;
}

export const runMedian = defineSignalOperation<{ readonly window: number }>({
  name: "dsp.median",
  nonlinear: true,
  overlap: ({ window }) => ({ before: window >> 1, after: window >> 1 }),
  scratch: (_length, { window }) => 8 * (4 * TILE + 35 * window),
  run(input, output, { window }) {
    const { run, heap } = kernels();
    const { medians } = window > WIDEST_SIMD ? plainMedians(heap) : run;
    const tile = Math.min(input.length, 2 * TILE + 16 * window);
    const [to, from] = [2 * (window + 1), 2 * (window + 1) + tile];
    heap.reserve(8 * (from + tile + window));
    const spoilt = new Set<number>();
    for (let start = 0; start < input.length; start += tile) {
      const n = Math.min(tile, input.length - start);
      const samples = heap.f64.subarray(from, from + n + window - 1);
      const results = heap.f64.subarray(to, to + n);
      for (let k = 0; k < input.count; k++) {
        readExtended(input, k, samples, start - (window >> 1), "zeros");
        const gaps = takeGaps(samples);
        medians(8 * to, n, 8 * from, window, 0);
        let filled = 0;
        for (const i of gaps) results.fill(NaN, Math.max(filled, i - window + 1), (filled = i + 1));
        if (gaps.length > 0) spoilt.add(k);
        output.write(k, results, start);
      }
    }
    return spoilt;
  },
});

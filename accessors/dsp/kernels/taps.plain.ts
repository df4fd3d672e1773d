import type { Heap } from "dimwise/kit";

/** Each function returns the sum of its results, which shows a NaN at no further cost. */
export interface TapKernels {
  /** Result i is the product of `count` taps with the samples from i on. `n` is a multiple of 12. */
  slide(to: number, n: number, from: number, taps: number, count: number): number;
  /**
   * Each result is the product of one of the `up` rows of a bank, from row `phase` on, with `count`
   * samples. The next result is `down` rows on; each wrap moves one sample along. It gives twelve
   * runs of `n` results, which start `turns * up` apart. `woven` is scratch for the samples of each.
   */
  polyphase(
    to: number,
    n: number,
    from: number,
    woven: number,
    bank: number,
    count: number,
    phase: number,
    up: number,
    down: number,
    turns: number,
  ): number;
}

function dot(f: Float64Array, a: number, b: number, n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += f[a + i] * f[b + i];
  return sum;
}

export const plainTaps = (heap: Heap): TapKernels => ({
  slide(to, n, from, taps, count) {
    const f = heap.f64;
    let all = 0;
    for (let i = 0; i < n; i++) all += f[(to >> 3) + i] = dot(f, taps >> 3, (from >> 3) + i, count);
    return all;
  },
  polyphase(to, n, from, _woven, bank, count, phase, up, down, turns) {
    const f = heap.f64;
    let all = 0;
    for (let i = 0; i < n; i++, phase += down) {
      const [row, x] = [(bank >> 3) + count * (phase % up), (from >> 3) + Math.floor(phase / up)];
      for (let turn = 0; turn < 12 * turns; turn += turns) {
        all += f[(to >> 3) + i + turn * up] = dot(f, row, x + turn * down, count);
      }
    }
    return all;
  },
});

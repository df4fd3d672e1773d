import type { Heap } from "dimwise/kit";

export interface SumKernels {
  /**
   * Sums `groups` groups of four columns over `rows` rows. Samples are float32 if `narrow`, with rows
   * `pitch` bytes apart. Weights are float64, with rows `wPitch` and groups `wAcross` bytes apart.
   * Each group gets five rows of four results in `out`, which starts as zeros: the sums of w and w x,
   * to which a later call adds; or with `spread` the sum of |w|, a centre c, and the sums of w,
   * w (x - c) and w (x - c)^2.
   */
  sumColumns(
    x: number,
    pitch: number,
    w: number,
    wPitch: number,
    wAcross: number,
    rows: number,
    groups: number,
    out: number,
    narrow: boolean,
    skipna: boolean,
    spread: boolean,
  ): void;
  /**
   * `sumColumns` for one packed group of float32 whose NaNs are skipped. `runs` lists, up to a 0, how many
   * rows in turn have the same four weights, which then need to be applied only once.
   */
  sumRuns(x: number, w: number, runs: number, out: number, spread: boolean): void;
}

export const plainSums = (heap: Heap): SumKernels => ({
  sumRuns(x, w, runs, out, spread) {
    let rows = 0;
    for (let at = runs >> 2; heap.i32[at] > 0; at++) rows += heap.i32[at];
    this.sumColumns(x, 16, w, 32, 0, rows, 1, out, true, true, spread);
  },
  sumColumns(x, pitch, w, wPitch, wAcross, rows, groups, out, narrow, skipna, spread) {
    const { f64 } = heap;
    const [samples, shift] = narrow ? [heap.f32, 2] : [f64, 3];
    const [step, wStep] = [pitch >> shift, wPitch >> 3];
    for (let column = 0; column < 4 * groups; column++) {
      const top = (x >> shift) + column;
      const wTop = ((w + (column >> 2) * wAcross) >> 3) + (column & 3);
      const at = (out >> 3) + 20 * (column >> 2) + (column & 3);
      let [mass, sum] = [f64[at], f64[at + 4]];
      for (let row = 0; row < rows; row++) {
        const weight = spread ? Math.abs(f64[wTop + row * wStep]) : f64[wTop + row * wStep];
        const product = weight * samples[top + row * step];
        if (skipna ? Number.isNaN(product) : weight === 0) continue;
        mass += weight;
        sum += product;
      }
      const centre = sum / mass;
      f64[at] = mass;
      f64[at + 4] = spread ? centre : sum;
      if (!spread) continue;
      let [total, first, second] = [0, 0, 0];
      for (let row = 0; row < rows; row++) {
        const weight = f64[wTop + row * wStep];
        const deviation = samples[top + row * step] - centre;
        const product = weight * deviation;
        if (Number.isNaN(product)) continue;
        total += weight;
        first += product;
        second += product * deviation;
      }
      f64[at + 8] = total;
      f64[at + 12] = first;
      f64[at + 16] = second;
    }
  },
});

import type { Heap } from "dimwise/kit";

const FLUSH_EVERY = 256;
const TINY = 1e-290;

export interface SectionKernels {
  /**
   * Runs pairs of sections in place over `n` samples of some lanes; a negative `step` goes backwards.
   * Either the samples of a lane or the lanes themselves lie side by side.
   * A section's coefficients are b0, b1, b2, -a1 and -a2. A lane's state is, for each pair, the last
   * two inputs, the last two values between its sections, and the last two outputs. Tiny states are
   * cleared at fixed values of `position`, so that where a signal is cut changes nothing.
   */
  cascade(
    at: number,
    laneStride: number,
    lanes: number,
    step: number,
    n: number,
    coefficients: number,
    pairs: number,
    state: number,
    position: number,
  ): void;
  /** Converts `n` float32 to doubles. */
  widen(to: number, from: number, n: number): void;
  /** Rounds `n` doubles to float32. */
  narrow(to: number, from: number, n: number): void;
}

/** Two sections over one lane. Positions count doubles. */
function twoSections(
  f: Float64Array,
  at: number,
  step: number,
  n: number,
  c: number,
  s: number,
): void {
  const [b0, b1, b2, a1, a2] = [f[c], f[c + 1], f[c + 2], f[c + 3], f[c + 4]];
  const [d0, d1, d2, c1, c2] = [f[c + 5], f[c + 6], f[c + 7], f[c + 8], f[c + 9]];
  let [x1, x2, y1, y2, z1, z2] = [f[s], f[s + 1], f[s + 2], f[s + 3], f[s + 4], f[s + 5]];
  for (; n > 0; n--, at += step) {
    const x = f[at];
    const y = b1 * x1 + b2 * x2 + b0 * x + a2 * y2 + a1 * y1;
    const z = d1 * y1 + d2 * y2 + d0 * y + c2 * z2 + c1 * z1;
    x2 = x1;
    x1 = x;
    y2 = y1;
    y1 = y;
    z2 = z1;
    z1 = f[at] = z;
  }
  f.set([x1, x2, y1, y2, z1, z2], s);
}

export const plainSections = (heap: Heap): SectionKernels => ({
  cascade(at, laneStride, lanes, step, n, coefficients, pairs, state, position) {
    const f = heap.f64;
    while (n > 0) {
      const run = Math.min(n, FLUSH_EVERY - (position & (FLUSH_EVERY - 1)));
      for (let lane = 0, s = state >> 3; lane < lanes; lane++) {
        for (let p = 0; p < pairs; p++, s += 6) {
          twoSections(
            f,
            (at + lane * laneStride) >> 3,
            step >> 3,
            run,
            (coefficients >> 3) + 10 * p,
            s,
          );
        }
      }
      position += run;
      at += run * step;
      n -= run;
      if ((position & (FLUSH_EVERY - 1)) !== 0) continue;
      for (let s = state >> 3, end = s + 6 * pairs * lanes; s < end; s += 2) {
        if (Math.abs(f[s]) < TINY && Math.abs(f[s + 1]) < TINY) f[s] = f[s + 1] = 0;
      }
    }
  },
  widen: (to, from, n) => heap.f64.set(heap.f32.subarray(from >> 2, (from >> 2) + n), to >> 3),
  narrow: (to, from, n) => heap.f32.set(heap.f64.subarray(from >> 3, (from >> 3) + n), to >> 2),
});

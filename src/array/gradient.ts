import { type LaneKernel, registerKernel } from "./kernel.js";
import type { Lanes } from "./lanes.js";
import { eachSlab } from "./slabs.js";
import type { Floats } from "./statistics/tile.js";

export interface GradientParams {
  readonly edgeOrder: 1 | 2;
  /** How far the knots lie apart for a step of 1. */
  readonly unit: number;
}

/** The first of the three samples that give the slope at `i`, in a lane of `n`. */
const firstOf = (i: number, n: number): number => Math.max(0, Math.min(i - 1, n - 3));

/** For each position, the coefficients of the next two samples' differences from `firstOf`'s. */
function coefficientsOf(x: Float64Array, { edgeOrder, unit }: GradientParams): Float64Array {
  const n = x.length;
  const c = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    const first = firstOf(i, n);
    const at = i - first;
    const a = (x[first + 1] - x[first]) / unit;
    const b = (x[first + 2] - x[first + 1]) / unit;
    // The derivatives of Lagrange's basis, on the knots 0, a and a + b.
    c[2 * i] = (at === 1 ? b - a : at === 0 ? a + b : -a - b) / (a * b);
    c[2 * i + 1] = (at === 1 ? a : at === 0 ? -a : a + 2 * b) / (b * (a + b));
  }
  if (edgeOrder === 1) {
    c.set([1 / ((x[1] - x[0]) / unit), 0]);
    c.set([1 / ((x[n - 1] - x[n - 2]) / unit), 0], 2 * n - 2);
  }
  return c;
}

/** Differences keep a large offset harmless, and a coefficient of 0 removes its term, even a missing one. */
function slopes(x: Lanes, output: Lanes, c: Float64Array, edgeOrder: number): void {
  const y = x.storage as Floats;
  const out = output.storage as Floats;
  const { count, length, step, laneStride } = x;
  const outStride = output.laneStride;
  for (let i = 0; i < length; i++) {
    const first = edgeOrder === 1 && i === length - 1 ? i - 1 : firstOf(i, length);
    const second = c[2 * i];
    const third = c[2 * i + 1];
    let at = x.offset + first * step;
    let to = output.offset + i * output.step;
    for (let k = 0; k < count; k++, at += laneStride, to += outStride) {
      const base = y[at];
      let sum = 0;
      if (second !== 0) sum += second * (y[at + step] - base);
      if (third !== 0) sum += third * (y[at + 2 * step] - base);
      out[to] = sum;
    }
  }
}

/**
 * The slope of real or complex floats at the knots, which are the second input: that of the parabola
 * through each sample and its neighbours, or at the two ends of a line if `edgeOrder` is 1.
 */
export const gradientKernel = registerKernel<LaneKernel<GradientParams>>({
  name: "gradient",
  overlap: ({ edgeOrder }) => ({ before: edgeOrder, after: edgeOrder }),
  run([samples, knots], output, params) {
    const c = coefficientsOf(knots.read(0), params);
    eachSlab(samples, output, (x, out) => slopes(x, out, c, params.edgeOrder));
  },
});

import { type Combinations, combineSamples } from "./combinations.js";
import { type LaneKernel, registerKernel } from "./kernel.js";

export interface GradientParams {
  readonly edgeOrder: 1 | 2;
  /** How far the knots lie apart for a step of 1. */
  readonly unit: number;
}

function slopesAt(x: Float64Array, { edgeOrder, unit }: GradientParams): Combinations {
  const n = x.length;
  const table = new Float64Array(4 * n);
  for (let i = 0; i < n; i++) {
    const first = Math.max(0, Math.min(i - 1, n - 3));
    const at = i - first;
    const a = (x[first + 1] - x[first]) / unit;
    const b = (x[first + 2] - x[first + 1]) / unit;
    table[4 * i] = first;
    // The derivatives of Lagrange's basis, on the knots 0, a and a + b.
    table[4 * i + 2] = (at === 1 ? b - a : at === 0 ? a + b : -a - b) / (a * b);
    table[4 * i + 3] = (at === 1 ? a : at === 0 ? -a : a + 2 * b) / (b * (a + b));
  }
  if (edgeOrder === 1) {
    table.set([0, 0, 1 / ((x[1] - x[0]) / unit), 0]);
    table.set([n - 2, 0, 1 / ((x[n - 1] - x[n - 2]) / unit), 0], 4 * n - 4);
  }
  return table;
}

/**
 * The slope of real or complex floats at the knots, which are the second input: that of the parabola
 * through each sample and its neighbours, or at the two ends of a line if `edgeOrder` is 1.
 */
export const gradientKernel = registerKernel<LaneKernel<GradientParams>>({
  name: "gradient",
  overlap: ({ edgeOrder }) => ({ before: edgeOrder, after: edgeOrder }),
  run([samples, knots], output, params) {
    combineSamples(samples, output, slopesAt(knots.read(0), params));
  },
});

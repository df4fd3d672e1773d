import { defineReduction } from "dimwise/core";
import { forEachPiece } from "./pieces.js";

export interface HistogramParams {
  readonly edges: readonly number[];
  readonly density: boolean;
}

/** The bin of a value within the edges. The guess is right for even bins, and bisection serves the rest. */
function binOf(value: number, edges: readonly number[], guess: number): number {
  if (edges[guess] <= value && value < edges[guess + 1]) return guess;
  let [low, high] = [0, edges.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The weight in each bin. As in NumPy, a bin holds its left edge, and the last also its right. */
export const histogram = defineReduction<HistogramParams>({
  name: "weighted.histogram",
  dtype: () => "float64",
  shape: ({ edges }: HistogramParams) => [edges.length - 1],
  start: ({ edges }) => edges.slice(1).fill(0),
  add(state, inputs, { edges }) {
    const bins = edges.length - 1;
    const [low, high] = [edges[0], edges[bins]];
    const scale = bins / (high - low);
    forEachPiece(inputs, (lane, [x, w], n) => {
      for (let i = 0; i < n; i++) {
        if (!(x[i] >= low && x[i] <= high) || Number.isNaN(w[i])) continue;
        const guess = Math.min(bins - 1, ((x[i] - low) * scale) | 0);
        state[lane * bins + binOf(x[i], edges, guess)] += w[i];
      }
    });
  },
  merge(state, later) {
    for (let at = 0; at < state.length; at++) state[at] += later[at];
  },
  finish(state, output, { edges, density }) {
    const bins = edges.length - 1;
    for (let lane = 0; lane < output.count; lane++) {
      const weights = state.subarray(lane * bins, (lane + 1) * bins);
      const total = weights.reduce((sum, weight) => sum + weight, 0);
      const perUnit = (weight: number, k: number): number =>
        weight / total / (edges[k + 1] - edges[k]);
      output.write(lane, density ? weights.map(perUnit) : weights);
    }
  },
});

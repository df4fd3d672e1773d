import { defineReduction } from "dimwise/core";
import { precision } from "./precision.js";
import { Sample } from "./sample.js";

export interface QuantileParams {
  /** One share for a result without a new dimension, or a list for one with it. */
  readonly q: number | readonly number[];
  readonly method: "linear" | "inverted_cdf";
  readonly skipna: boolean;
}

/** The share of the total weight by which rounding may move a cumulative weight. */
const SLACK = 2 ** -42;

/** The least value at which the cumulative weight reaches a level. */
function valueAt({ values, weights, size, total }: Sample, level: number): number {
  if (level === total) return values[size - 1];
  let i = 0;
  for (let below = weights[0]; below < level * (1 - SLACK) && i < size - 1;) below += weights[++i];
  return values[i];
}

/** The mean of the values over a stretch of cumulative weight. */
function meanWithin({ values, weights, size, total }: Sample, start: number, end: number): number {
  let [first, last, sum, covered] = [NaN, NaN, 0, 0];
  for (let i = 0, below = 0; i < size && below < end; below += weights[i++]) {
    const overlap = Math.min(end, below + weights[i]) - Math.max(start, below);
    // A sample that rounding alone lets in might be infinite.
    if (overlap <= 0 || (overlap < SLACK * total && overlap < weights[i] / 2)) continue;
    if (covered === 0) first = values[i];
    last = values[i];
    sum += (overlap / total) * last;
    covered += overlap / total;
  }
  return first === last ? first : sum / covered;
}

/**
 * Weighted quantiles. `"linear"` is Akinshin's extension of Hyndman and Fan's type 7, as in xarray: the
 * mean over a stretch of cumulative weight that is as wide as one sample of Kish's effective size.
 */
export const quantile = defineReduction<QuantileParams>({
  name: "weighted.quantile",
  dtype: precision,
  shape: (_, { q }) => (typeof q === "number" ? [] : [q.length]),
  scratch: (length) => 26 * length,
  run([x, w], output, { q, method, skipna }) {
    const shares = [q].flat();
    const rising = [...shares].sort((a, b) => a - b);
    const sample = new Sample(x.length);
    const weights = new Float64Array(x.length);
    for (let lane = 0; lane < x.count; lane++) {
      if (lane === 0 || w.laneStride !== 0) w.read(lane, weights);
      x.read(lane, sample.values);
      sample.gather(weights);
      const defined = sample.size > 0 && (skipna || !sample.incomplete);
      const width = method === "linear" ? sample.total / sample.effectiveSize : 0;
      const startOf = (share: number): number => share * Math.max(0, sample.total - width);
      if (defined) sample.order(rising.map(startOf), width);
      shares.forEach((share, k) => {
        const start = startOf(share);
        if (!defined) output.set(lane, k, NaN);
        else
          output.set(
            lane,
            k,
            width > 0 ? meanWithin(sample, start, start + width) : valueAt(sample, start),
          );
      });
    }
  },
});

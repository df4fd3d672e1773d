import { isTime } from "../dtype.js";
import { type LaneKernel, registerKernel } from "../kernel.js";
import { roundToMicrosecond } from "../microsecond.js";
import { floatOrTime } from "./real.js";

type Rank = (n: number, q: number) => number;

/** The continuous definitions of Hyndman and Fan, by their plotting positions. */
const plotted =
  (alpha: number, beta: number): Rank =>
  (n, q) =>
    n * q + (alpha + q * (1 - alpha - beta)) - 1;

const roundToEven = (x: number): number => (x % 2 === 0.5 ? Math.floor(x) : Math.round(x));

/** Where a quantile lies among `n` sorted samples, counted from 0, by each of NumPy's methods. */
const RANKS = {
  linear: (n, q) => (n - 1) * q,
  lower: (n, q) => Math.floor((n - 1) * q),
  higher: (n, q) => Math.ceil((n - 1) * q),
  nearest: (n, q) => roundToEven((n - 1) * q),
  midpoint: (n, q) => (Math.floor((n - 1) * q) + Math.ceil((n - 1) * q)) / 2,
  inverted_cdf: (n, q) => Math.ceil(n * q - 1),
  averaged_inverted_cdf: (n, q) => ((n * q) % 1 === 0 ? n * q - 0.5 : Math.ceil(n * q - 1)),
  closest_observation: (n, q) => roundToEven(n * q) - 1,
  interpolated_inverted_cdf: plotted(0, 1),
  hazen: plotted(0.5, 0.5),
  weibull: plotted(0, 0),
  median_unbiased: plotted(1 / 3, 1 / 3),
  normal_unbiased: plotted(3 / 8, 3 / 8),
} satisfies Record<string, Rank>;

export type QuantileMethod = keyof typeof RANKS;

export const QUANTILE_METHODS = Object.keys(RANKS) as QuantileMethod[];

export interface QuantileParams {
  /** With a list, the result gains a dimension. */
  readonly q: number | readonly number[];
  readonly method: QuantileMethod;
  readonly skipna: boolean;
}

/** A quantile of `n` samples, given a function from a rank to the sample that has it. */
export function quantileOf(
  n: number,
  q: number,
  method: QuantileMethod,
  ranked: (rank: number) => number,
): number {
  if (n === 0) return NaN;
  const rank = Math.min(n - 1, Math.max(0, RANKS[method](n, q)));
  const share = rank % 1;
  const low = ranked(rank - share);
  if (share === 0) return low;
  const high = ranked(rank - share + 1);
  const span = high - low;
  if (!Number.isFinite(span)) return low * (1 - share) + high * share;
  return share < 0.5 ? low + span * share : high - span * (1 - share);
}

/**
 * Hoare's selection: moves the sample of rank `k` to its place among the first `n`, with none greater
 * before it. If the pivots keep falling badly it sorts instead.
 */
function select(x: Float64Array, n: number, k: number): number {
  let [left, right] = [0, n - 1];
  for (let rounds = 64; left < right; rounds--) {
    if (rounds === 0) return x.subarray(left, right + 1).sort()[k - left];
    const pivot = x[k];
    let [i, j] = [left, right];
    while (i <= j) {
      while (x[i] < pivot) i++;
      while (x[j] > pivot) j--;
      if (i > j) break;
      const swapped = x[i];
      x[i++] = x[j];
      x[j--] = swapped;
    }
    if (j < k) left = i;
    if (k < i) right = j;
  }
  return x[k];
}

/** Moves the samples that are not NaN to the front, and counts them. */
export function compact(x: Float64Array): number {
  let n = 0;
  for (let i = 0; i < x.length; i++) if (!Number.isNaN(x[i])) x[n++] = x[i];
  return n;
}

/** From this many quantiles on, one sort costs less than their selections. */
const MANY = 8;

export const quantileKernel = registerKernel<LaneKernel<QuantileParams>>({
  name: "quantile",
  shape: (_, { q }) => (typeof q === "number" ? [] : [q.length]),
  dtype: floatOrTime,
  scratch: (length) => 8 * length,
  run([x], output, { q, method, skipna }) {
    const wanted = [q].flat();
    const lane = new Float64Array(x.length);
    const sorted = wanted.length >= MANY;
    let n = 0;
    const ranked = (rank: number): number => (sorted ? lane[rank] : select(lane, n, rank));
    for (let k = 0; k < x.count; k++) {
      n = compact(x.read(k, lane));
      if (!skipna && n < x.length) n = 0;
      if (sorted) lane.subarray(0, n).sort();
      for (let i = 0; i < wanted.length; i++) {
        const value = quantileOf(n, wanted[i], method, ranked);
        output.set(k, i, isTime(x.dtype) ? roundToMicrosecond(value) : value);
      }
    }
  },
});

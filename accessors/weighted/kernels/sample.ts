import { compact, thin, weigh } from "./passes.js";

/** The most buckets to a round: they and their weights stay in the first-level cache. */
const BUCKETS = 1024;
/** A sample this small is sorted by insertion. */
const SMALL = 24;
/** Rounds of thinning before what is left is sorted, however skewed it is. */
const ROUNDS = 6;
/** About how many values are looked at for the range that the first round divides. */
const PROBES = 64;

/**
 * Values with positive weights, from which quantiles are selected without sorting them all. Each round
 * totals the weight in even buckets of value, keeps the buckets in which a wanted share of the weight
 * falls, and puts one stand-in for each run of the others. The few values left are then sorted.
 */
export class Sample {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly #buckets: Uint16Array;
  // For each bucket: its weight, one of its values, and whether it is kept. The first and the last
  // bucket are for whatever lies outside the range.
  readonly #mass: Float64Array;
  readonly #member: Float64Array;
  readonly #wanted: Uint8Array;
  size = 0;
  /** The sum of the weights. */
  total = 0;
  /** Kish's effective sample size. */
  effectiveSize = 0;
  /** Whether a missing value had weight. */
  incomplete = false;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.weights = new Float64Array(capacity);
    this.#buckets = new Uint16Array(capacity);
    this.#mass = new Float64Array(Math.min(BUCKETS, capacity) + 3);
    this.#member = this.#mass.slice();
    this.#wanted = new Uint8Array(this.#mass.length);
  }

  /** Takes the numbers now in `values` with the given weights, less those missing or of no weight. */
  gather(given: Float64Array): void {
    const [size, weighty, total, squares] = compact(this.values, this.weights, given);
    this.size = size;
    this.incomplete = size < weighty;
    this.total = total;
    // The squares of likelihoods, say, may leave the range of float64.
    this.effectiveSize =
      total > 1e-140 && total < 1e140
        ? total ** 2 / squares
        : 1 / this.weights.subarray(0, size).reduce((sum, w) => sum + (w / total) ** 2, 0);
  }

  /**
   * Sorts the sample, as far as it matters within some stretches of cumulative weight: those of the
   * given width that begin at `starts`, which rise.
   */
  order(starts: readonly number[], width: number): void {
    const margin = 1e-9 * this.total;
    // Stand-ins come last, and do not count towards the range that the next round divides.
    let real = this.size;
    for (let round = 0; round < ROUNDS && real > SMALL; round++) {
      const count = Math.min(BUCKETS, real >> 1) + 3;
      const [low, high] = this.#range(real, round === 0 ? Math.ceil(real / PROBES) : 1);
      const [buckets, mass, wanted] = [
        this.#buckets.subarray(0, this.size),
        this.#mass,
        this.#wanted,
      ];
      weigh(this.values, this.weights, buckets, mass.subarray(0, count).fill(0), low, high);
      for (let bucket = 0, next = 0, below = 0; bucket < count; bucket++) {
        while (next < starts.length && starts[next] + width + margin < below) next++;
        below += mass[bucket];
        wanted[bucket] = next < starts.length && starts[next] - margin <= below ? 1 : 0;
      }
      // Equal values need only one stand-in, which nothing else may join.
      if (low === high) wanted[1] = 0;
      real = this.size = thin(this.values, this.weights, buckets, wanted, this.#member);
      this.#addStandIns(count, low !== high);
    }
    this.#sort();
  }

  /** The least and the greatest finite value among every `step`-th of the first `n`. */
  #range(n: number, step: number): [low: number, high: number] {
    const { values } = this;
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < n; i += step) {
      if (values[i] < low && values[i] > -Infinity) low = values[i];
      if (values[i] > high && values[i] < Infinity) high = values[i];
    }
    return [low, high];
  }

  #addStandIns(count: number, joinRuns: boolean): void {
    for (let bucket = 0, open = false; bucket < count; bucket++) {
      const mass = this.#mass[bucket];
      if (mass === 0) continue;
      const dropped = this.#wanted[bucket] === 0;
      if (dropped && open) this.weights[this.size - 1] += mass;
      else if (dropped) {
        this.values[this.size] = this.#member[bucket];
        this.weights[this.size++] = mass;
      }
      open = dropped && joinRuns;
    }
  }

  #sort(): void {
    const { values, weights, size } = this;
    if (size > 4 * SMALL) {
      const order = new Uint32Array(size).map((_, i) => i);
      order.sort((i, j) => values[i] - values[j] || 0);
      for (const list of [values, weights]) list.set(Float64Array.from(order, (i) => list[i]));
      return;
    }
    for (let i = 1; i < size; i++) {
      const value = values[i];
      const weight = weights[i];
      let at = i;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
        weights[at] = weights[at - 1];
      }
      values[at] = value;
      weights[at] = weight;
    }
  }
}

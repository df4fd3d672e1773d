/** The most buckets to a round: they and their weights stay in the first-level cache. */
const BUCKETS = 1024;
/** A sample this small is sorted by insertion. */
const SMALL = 24;
/** Rounds of thinning before what is left is sorted, however skewed it is. */
const ROUNDS = 6;

/**
 * Values with positive weights, from which quantiles are selected without sorting them all. Each round
 * totals the weight in even buckets of value, keeps the buckets in which a wanted share of the weight
 * falls, and puts one stand-in for each run of the others. The few values left are then sorted.
 */
export class Sample {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  size = 0;
  /** The sum of the weights. */
  total = 0;
  /** Kish's effective sample size. */
  effectiveSize = 0;
  /** Whether a missing value had weight. */
  incomplete = false;

  // The range that is being divided, with one more bucket at each end for what lies outside it.
  #low = 0;
  #high = 0;
  readonly #mass = new Float64Array(BUCKETS + 3);
  readonly #member = new Float64Array(BUCKETS + 3);
  readonly #wanted = new Uint8Array(BUCKETS + 3);

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  /** Takes the numbers now in `values` with the given weights, less those missing or of no weight. */
  gather(given: Float64Array): void {
    const { values, weights } = this;
    let size = 0,
      weighty = 0,
      total = 0,
      squares = 0,
      low = Infinity,
      high = -Infinity;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const weight = given[i];
      if (!(weight > 0)) continue;
      // Missing values come in no order, so a branch on them would often be mispredicted.
      const present = +(value === value);
      values[size] = value;
      weights[size] = weight;
      size += present;
      weighty++;
      total += present * weight;
      squares += present * weight * weight;
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
    this.effectiveSize = (total / squares) * total;
    if (!(squares > 1e-290 && squares < Infinity)) {
      this.effectiveSize =
        1 / weights.subarray(0, size).reduce((sum, w) => sum + (w / total) ** 2, 0);
    }
    this.size = size;
    this.total = total;
    this.incomplete = size < weighty;
    this.#low = low;
    this.#high = high;
  }

  /**
   * Sorts the sample, as far as it matters within some stretches of cumulative weight: those of the
   * given width that begin at `starts`, which rise.
   */
  order(starts: readonly number[], width: number): void {
    for (let round = 0; round < ROUNDS && this.size > SMALL; round++) {
      const buckets = Math.min(BUCKETS, this.size >> 1);
      const tied = this.#low === this.#high;
      const scale = tied ? 0 : buckets / (this.#high - this.#low);
      this.#weigh(buckets, scale);
      this.#choose(buckets, starts, width);
      // Equal values need only one stand-in.
      if (tied) this.#wanted[1] = 0;
      this.#thin(buckets, scale);
      if (!(this.#low <= this.#high)) break;
    }
    this.#sort();
  }

  #weigh(buckets: number, scale: number): void {
    const { values, weights, size } = this;
    const [low, high, mass] = [this.#low, this.#high, this.#mass.fill(0, 0, buckets + 3)];
    for (let i = 0; i < size; i++)
      mass[bucketOf(values[i], low, high, scale, buckets)] += weights[i];
  }

  #choose(buckets: number, starts: readonly number[], width: number): void {
    const margin = 1e-9 * this.total;
    for (let bucket = 0, next = 0, below = 0; bucket < buckets + 3; bucket++) {
      while (next < starts.length && starts[next] + width + margin < below) next++;
      below += this.#mass[bucket];
      this.#wanted[bucket] = +(next < starts.length && starts[next] - margin <= below);
    }
  }

  #thin(buckets: number, scale: number): void {
    const { values, weights, size } = this;
    const [low, high, wanted, member] = [this.#low, this.#high, this.#wanted, this.#member];
    let kept = 0;
    [this.#low, this.#high] = [Infinity, -Infinity];
    for (let i = 0; i < size; i++) {
      const value = values[i];
      const bucket = bucketOf(value, low, high, scale, buckets);
      member[bucket] = value;
      if (wanted[bucket] === 0) continue;
      values[kept] = value;
      weights[kept++] = weights[i];
      if (value < this.#low && value > -Infinity) this.#low = value;
      if (value > this.#high && value < Infinity) this.#high = value;
    }
    for (let bucket = 0, open = false; bucket < buckets + 3; bucket++) {
      if (this.#mass[bucket] === 0) continue;
      // Tied values are wanted although merged, so nothing else may join them.
      const alone = scale === 0;
      if (wanted[bucket] === 0 && open && !alone) weights[kept - 1] += this.#mass[bucket];
      else if (wanted[bucket] === 0) {
        values[kept] = member[bucket];
        weights[kept++] = this.#mass[bucket];
      }
      open = wanted[bucket] === 0;
    }
    this.size = kept;
  }

  #sort(): void {
    const { values, weights, size } = this;
    if (size > 4 * SMALL) {
      const order = new Uint32Array(size)
        .map((_, i) => i)
        .sort((i, j) => values[i] - values[j] || 0);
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

/** Never falls as the value rises, whatever the rounding. */
function bucketOf(
  value: number,
  low: number,
  high: number,
  scale: number,
  buckets: number,
): number {
  if (value < low) return 0;
  return value > high ? buckets + 2 : 1 + (((value - low) * scale) | 0);
}

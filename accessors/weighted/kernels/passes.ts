// The passes over all of a `Sample`. They take bare arrays, so their compiled code outlives any sample.

/**
 * Moves to the front the values that are present and have weight, and lists their weights. Returns how
 * many they are, how many have weight at all, and the sums of the listed weights and of their squares.
 */
export function compact(
  values: Float64Array,
  weights: Float64Array,
  given: Float64Array,
): [size: number, weighty: number, total: number, squares: number] {
  let size = 0;
  let weighty = 0;
  let total = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const weight = given[i];
    if (!(weight > 0)) continue;
    const value = values[i];
    values[size] = value;
    weights[size] = weight;
    // Missing values come in no order, so a branch would often be mispredicted.
    const present = +(value >= -Infinity);
    const kept = weight * present;
    size = (size + present) | 0;
    total += kept;
    squares += kept * kept;
    weighty++;
  }
  return [size, weighty, total, squares];
}

/** Gives each value a bucket, which never falls as the value rises, whatever the rounding. */
export function weigh(
  values: Float64Array,
  weights: Float64Array,
  buckets: Uint16Array,
  mass: Float64Array,
  low: number,
  high: number,
): void {
  const last = mass.length - 1;
  const scale = low < high ? (last - 2) / (high - low) : 0;
  for (let i = 0; i < buckets.length; i++) {
    const value = values[i];
    const bucket = value < low ? 0 : value > high ? last : 1 + (((value - low) * scale) | 0);
    buckets[i] = bucket;
    mass[bucket] += weights[i];
  }
}

/** Keeps the values in the wanted buckets, and a member of each bucket. Returns how many are kept. */
export function thin(
  values: Float64Array,
  weights: Float64Array,
  buckets: Uint16Array,
  wanted: Uint8Array,
  member: Float64Array,
): number {
  let kept = 0;
  for (let i = 0; i < buckets.length; i++) {
    const bucket = buckets[i];
    member[bucket] = values[i];
    if (wanted[bucket] === 0) continue;
    values[kept] = values[i];
    weights[kept++] = weights[i];
  }
  return kept;
}

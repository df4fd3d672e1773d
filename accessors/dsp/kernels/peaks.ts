// The steps of SciPy's find_peaks, for one lane. A NaN ends a signal as its edges do.

/** The local maxima of a lane. A flat one lies at its middle, rounded down. */
export function localMaxima(x: Float64Array): number[] {
  const peaks: number[] = [];
  for (let i = 1; i < x.length - 1; i++) {
    if (!(x[i - 1] < x[i])) continue;
    let end = i + 1;
    while (end < x.length - 1 && x[end] === x[i]) end++;
    if (x[end] < x[i]) peaks.push(Math.floor((i + end - 1) / 2));
    i = end - 1;
  }
  return peaks;
}

/** Drops each peak that has a higher one, itself not dropped, less than `distance` samples away. */
export function keepApart(x: Float64Array, peaks: readonly number[], distance: number): number[] {
  const dropped = new Uint8Array(peaks.length);
  const highestFirst = [...peaks.keys()].sort((a, b) => x[peaks[b]] - x[peaks[a]] || b - a);
  for (const k of highestFirst) {
    if (dropped[k]) continue;
    for (let j = k - 1; j >= 0 && peaks[k] - peaks[j] < distance; j--) dropped[j] = 1;
    for (let j = k + 1; j < peaks.length && peaks[j] - peaks[k] < distance; j++) dropped[j] = 1;
  }
  return peaks.filter((_, k) => !dropped[k]);
}

/**
 * The lowest value between each maximum and the nearest higher ground on one side. A stack of the
 * maxima not yet overtopped makes this linear, where searching from each would be quadratic.
 */
function basesOnOneSide(
  x: Float64Array,
  maxima: readonly number[],
  direction: 1 | -1,
): Float64Array {
  const bases = new Float64Array(maxima.length);
  const standing: number[] = [];
  let i = direction > 0 ? 0 : x.length - 1;
  for (let k = direction > 0 ? 0 : maxima.length - 1; k >= 0 && k < maxima.length; k += direction) {
    const peak = maxima[k];
    let lowest = x[peak];
    for (; i !== peak; i += direction) {
      if (x[i] < lowest) lowest = x[i];
      else if (Number.isNaN(x[i])) [lowest, standing.length] = [x[peak], 0];
    }
    while (standing.length > 0 && x[maxima[standing[standing.length - 1]]] <= x[peak]) {
      lowest = Math.min(lowest, bases[standing.pop() as number]);
    }
    bases[k] = lowest;
    standing.push(k);
  }
  return bases;
}

/** For some of the maxima, the level of the higher of their two bases: height less prominence. */
export function baseLevels(
  x: Float64Array,
  maxima: readonly number[],
  peaks: readonly number[],
): number[] {
  const [left, right] = [basesOnOneSide(x, maxima, 1), basesOnOneSide(x, maxima, -1)];
  let k = 0;
  return peaks.map((peak) => {
    while (maxima[k] !== peak) k++;
    return Math.max(left[k], right[k]);
  });
}

/** The distance from a peak to where the signal falls to a level, interpolated between samples. */
function reach(x: Float64Array, peak: number, level: number, direction: 1 | -1): number {
  let i = peak;
  while (x[i] > level) i += direction;
  const overshoot = x[i] < level ? (level - x[i]) / (x[i - direction] - x[i]) : 0;
  return Math.abs(i - peak) - overshoot;
}

/** A peak's width in samples, at a share of the way from its top down to its base. */
export function widthOf(x: Float64Array, peak: number, base: number, share: number): number {
  const level = Math.max(base, x[peak] - (x[peak] - base) * share);
  return reach(x, peak, level, -1) + reach(x, peak, level, 1);
}

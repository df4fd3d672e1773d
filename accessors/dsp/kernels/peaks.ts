// The steps of SciPy's find_peaks, for one lane. A NaN ends a signal as its edges do.

/** The ups and downs of a lane. Each gap stands among the maxima as a wall, whose height is NaN. */
export interface Relief {
  /** A flat maximum lies at its middle, rounded down. */
  readonly positions: number[];
  readonly heights: number[];
  /** The lowest value before each maximum, and after the last. */
  readonly valleys: number[];
}

export function reliefOf(x: Float64Array): Relief {
  const { positions, heights, valleys }: Relief = { positions: [], heights: [], valleys: [] };
  const last = x.length - 1;
  for (let i = 0; i <= last; i++) {
    while (i < last && x[i + 1] <= x[i]) i++;
    valleys.push(x[i]);
    let top = i;
    for (; i < last && x[i + 1] >= x[i]; i++) if (x[i + 1] > x[i]) top = i + 1;
    if (i === last) break;
    positions.push(Math.floor((top + i) / 2));
    heights.push(x[i + 1] < x[i] ? x[i] : NaN);
    while (i < last - 1 && Number.isNaN(x[i + 1])) i++;
  }
  return { positions, heights, valleys };
}

/** Of some maxima, drops each that has a higher one, itself not dropped, less than `distance` away. */
export function keepApart(
  { positions, heights }: Relief,
  some: readonly number[],
  distance: number,
): number[] {
  const at = some.map((k) => positions[k]);
  const dropped = new Uint8Array(some.length);
  const highestFirst = [...some.keys()].sort(
    (a, b) => heights[some[b]] - heights[some[a]] || b - a,
  );
  for (const k of highestFirst) {
    if (dropped[k]) continue;
    for (let j = k - 1; j >= 0 && at[k] - at[j] < distance; j--) dropped[j] = 1;
    for (let j = k + 1; j < at.length && at[j] - at[k] < distance; j++) dropped[j] = 1;
  }
  return some.filter((_, k) => !dropped[k]);
}

/**
 * The lowest value between each maximum and the nearest higher ground on one side. A stack of the
 * maxima not yet overtopped makes this linear, where searching from each would be quadratic.
 */
export function basesOf({ heights, valleys }: Relief, side: "left" | "right"): Float64Array {
  const bases = new Float64Array(heights.length);
  const standing: number[] = [];
  for (let done = 0; done < heights.length; done++) {
    const k = side === "left" ? done : heights.length - 1 - done;
    let lowest = valleys[side === "left" ? k : k + 1];
    while (standing.length > 0 && heights[standing[standing.length - 1]] <= heights[k]) {
      lowest = Math.min(lowest, bases[standing.pop() as number]);
    }
    bases[k] = lowest;
    standing.push(k);
  }
  return bases;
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

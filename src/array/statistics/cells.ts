// The cells in which sums, moments and extremes are gathered, and how two are joined.

/**
 * Numbers in the cell of a summary: how many samples were present, how many were seen in all, and
 * three of the summary's own.
 */
export const CELL = 5;

/**
 * The summaries, in the order of their codes. Their own numbers are: the sum and what rounding took from
 * it; a centre near the mean, and the sums of the deviations from it and of their squares; the least and
 * the greatest.
 */
export const SUMMARIES = ["sums", "moments", "extremes"] as const;

export type SummaryName = (typeof SUMMARIES)[number];

/** What rounding took from `sum = a + b`: Knuth's TwoSum. */
export function lost(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** The total of a cell of `sums`. An infinite sum has no error to add. */
export function totalOf(state: Float64Array, at: number): number {
  return Number.isFinite(state[at + 2]) ? state[at + 2] + state[at + 3] : state[at + 2];
}

/** The sum of squared deviations from the mean, for a cell of `moments`. */
export function spreadOf(state: Float64Array, at: number): number {
  return Math.max(0, state[at + 4] - state[at + 3] * (state[at + 3] / state[at]));
}

/**
 * The pairwise update of Chan, Golub and LeVeque. A mean is held as a centre and the deviations from
 * it, so that a large offset in the data costs no digits.
 */
function joinMoments(state: Float64Array, at: number, later: Float64Array, from: number): void {
  const n = state[at];
  const m = later[from];
  if (n === 0) {
    for (let i = 2; i < CELL; i++) state[at + i] = later[from + i];
    return;
  }
  const offset = state[at + 3] / n;
  const gap = later[from + 2] - state[at + 2] + (later[from + 3] / m - offset);
  const share = m / (n + m);
  const spread = spreadOf(state, at) + spreadOf(later, from) + gap * gap * n * share;
  const centre = state[at + 2] + (offset + gap * share);
  const rest = lost(state[at + 2], offset + gap * share, centre);
  state[at + 2] = centre;
  state[at + 3] = rest * (n + m);
  state[at + 4] = spread + rest * rest * (n + m);
}

/** Adds to the cell at `at` the one at `from`, which has seen later samples. */
export function joinCell(
  name: SummaryName,
  state: Float64Array,
  at: number,
  later: Float64Array,
  from: number,
): void {
  state[at + 1] += later[from + 1];
  if (later[from] === 0) return;
  if (name === "sums") {
    const sum = state[at + 2] + later[from + 2];
    state[at + 3] += later[from + 3] + lost(state[at + 2], later[from + 2], sum);
    state[at + 2] = sum;
  } else if (name === "extremes") {
    if (later[from + 2] < state[at + 2]) state[at + 2] = later[from + 2];
    if (later[from + 3] > state[at + 3]) state[at + 3] = later[from + 3];
  } else joinMoments(state, at, later, from);
  state[at] += later[from];
}

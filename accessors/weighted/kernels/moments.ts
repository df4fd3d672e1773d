import { defineReduction, type DType, type Lanes } from "dimwise/core";
import { precision } from "./precision.js";
import { type CellResult, forEachPiece, writeCells } from "./pieces.js";
import { sumBlock, type Tally } from "./tiles.js";

/** Adds to the sum at `at`, and keeps what rounding lost just after it (Knuth's TwoSum). */
function accumulate(state: Float64Array, at: number, value: number): void {
  const sum = state[at] + value;
  const part = sum - state[at];
  if (Number.isFinite(sum)) state[at + 1] += state[at] - (sum - part) + (value - part);
  state[at] = sum;
}

export interface TotalParams {
  readonly result: "sum" | "mean" | "weight";
  readonly skipna: boolean;
}

const absorbTotals: Tally["absorb"] = (state, lane, sums, at) => {
  accumulate(state, 4 * lane, sums[at]);
  accumulate(state, 4 * lane + 2, sums[at + 4]);
};

function addComplex(state: Float64Array, inputs: readonly Lanes[], skipna: boolean): void {
  forEachPiece(inputs, (lane, [z, w], n) => {
    for (let i = 0; i < n; i++) {
      const missing = Number.isNaN(z[2 * i]) || Number.isNaN(z[2 * i + 1]) || Number.isNaN(w[i]);
      if (w[i] === 0 || (skipna && missing)) continue;
      accumulate(state, 6 * lane, w[i]);
      accumulate(state, 6 * lane + 2, w[i] * z[2 * i]);
      accumulate(state, 6 * lane + 4, w[i] * z[2 * i + 1]);
    }
  });
}

/** The compensated sum at `at`. */
const sumAt = (state: Float64Array, at: number): number => state[at] + state[at + 1];

/** The results of a cell, of whose sum of w x they are given the place. */
const TOTALS: Record<TotalParams["result"], CellResult> = {
  sum: (state, cell, part) => sumAt(state, cell + part),
  mean: (state, cell, part) => sumAt(state, cell + part) / (sumAt(state, cell) || NaN),
  weight: (state, cell) => sumAt(state, cell) || NaN,
};

/** A cell holds the compensated sums of w and of w x, the second in two parts if x is complex. */
export const total = defineReduction<TotalParams>({
  name: "weighted.total",
  dtype: (dtypes: readonly DType[], { result }: TotalParams) =>
    dtypes[0] === "complex128" && result !== "weight" ? "complex128" : precision(dtypes),
  start: (_, [dtype]) => (dtype === "complex128" ? [0, 0, 0, 0, 0, 0] : [0, 0, 0, 0]),
  add(state, [x, w], { skipna }) {
    if (x.dtype === "complex128") addComplex(state, [x, w], skipna);
    else sumBlock(state, x, w, { skipna, spread: false, absorb: absorbTotals });
  },
  merge(state, later) {
    for (let at = 0; at < state.length; at += 2) {
      accumulate(state, at, later[at]);
      state[at + 1] += later[at + 1];
    }
  },
  finish(state, output, { result }) {
    if (output.dtype !== "complex128") {
      writeCells(output, state, state.length / output.count, TOTALS[result], 2);
      return;
    }
    for (let k = 0; k < output.count; k++) {
      const [re, im] = [2, 4].map((part) => TOTALS[result](state, 6 * k, part));
      output.set(k, 0, { re, im });
    }
  },
});

export interface SpreadParams {
  readonly result: "squares" | "variance" | "std";
  readonly skipna: boolean;
  readonly ddof: number;
}

/** Moves two sets of sums to their common centre, and adds them. `from` has its numbers `step` apart. */
function pool(
  state: Float64Array,
  cell: number,
  from: Float64Array,
  at: number,
  step: number,
): void {
  const mass = from[at];
  if (mass === 0) return;
  const centre = from[at + step];
  const weight = from[at + 2 * step];
  const first = from[at + 3 * step];
  const common = state[cell + 1] + (centre - state[cell + 1]) * (mass / (state[cell] += mass));
  const ours = state[cell + 1] - common;
  const theirs = centre - common;
  state[cell + 4] +=
    from[at + 4 * step] +
    ours * (2 * state[cell + 3] + ours * state[cell + 2]) +
    theirs * (2 * first + theirs * weight);
  state[cell + 3] += first + ours * state[cell + 2] + theirs * weight;
  state[cell + 2] += weight;
  state[cell + 1] = common;
}

const absorbSpread: Tally["absorb"] = (state, lane, sums, at) => {
  pool(state, 5 * lane, sums, at, 4);
};

function squaresOf(state: Float64Array, cell: number): number {
  const weight = state[cell + 2];
  const first = state[cell + 3];
  const exact = weight === 0 ? NaN : state[cell + 4] - first * (first / weight);
  // Rounding may leave a sum just below zero, which only negative weights can truly give.
  return weight === state[cell] ? Math.max(0, exact) : exact;
}

const varianceOf: CellResult = (state, cell, ddof) =>
  state[cell + 2] > ddof ? squaresOf(state, cell) / (state[cell + 2] - ddof) : NaN;

const SPREADS: Record<SpreadParams["result"], CellResult> = {
  squares: (state, cell) => (state[cell] === 0 ? 0 : squaresOf(state, cell)),
  variance: varianceOf,
  std: (state, cell, ddof) => Math.sqrt(varianceOf(state, cell, ddof)),
};

/**
 * The corrected two-pass variance, a tile at a time. A cell holds the sum of |w|, a centre c, and the
 * sums of w, w (x - c) and w (x - c)^2. The centre is the mean under |w|, which lies among the samples
 * even where weights of both signs cancel.
 */
export const spread = defineReduction<SpreadParams>({
  name: "weighted.spread",
  dtype: precision,
  start: () => [0, 0, 0, 0, 0],
  add(state, [x, w], { skipna }) {
    sumBlock(state, x, w, { skipna, spread: true, absorb: absorbSpread });
  },
  merge(state, later) {
    for (let cell = 0; cell < state.length; cell += 5) pool(state, cell, later, cell, 1);
  },
  finish(state, output, { result, ddof }) {
    writeCells(output, state, 5, SPREADS[result], ddof);
  },
});

import { defineReduction, type DType, type Lanes } from "dimwise/core";
import { precision } from "./precision.js";
import { forEachPiece, writeCells } from "./pieces.js";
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
    const part = (cell: number, at = 2): number => {
      const weight = state[cell] + state[cell + 1];
      const sum = state[cell + at] + state[cell + at + 1];
      if (result === "sum") return sum;
      return weight === 0 ? NaN : result === "mean" ? sum / weight : weight;
    };
    if (output.dtype !== "complex128") writeCells(output, state.length / output.count, part);
    else
      for (let k = 0; k < output.count; k++)
        output.set(k, 0, { re: part(6 * k), im: part(6 * k, 4) });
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
    writeCells(output, 5, (cell) => {
      const [mass, weight, first] = [state[cell], state[cell + 2], state[cell + 3]];
      const exact = weight === 0 ? NaN : state[cell + 4] - first * (first / weight);
      // Rounding may leave a sum just below zero, which only negative weights can truly give.
      const squares = weight === mass ? Math.max(0, exact) : exact;
      if (result === "squares") return mass === 0 ? 0 : squares;
      const variance = weight > ddof ? squares / (weight - ddof) : NaN;
      return result === "std" ? Math.sqrt(variance) : variance;
    });
  },
});

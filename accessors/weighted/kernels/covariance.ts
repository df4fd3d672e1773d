import { defineReduction } from "dimwise/core";
import { precision } from "./precision.js";
import { type CellResult, forEachPiece, writeCells } from "./pieces.js";

export interface CovarianceParams {
  readonly result: "cov" | "corr";
  readonly skipna: boolean;
  readonly ddof: number;
}

// A cell holds the weight, the two means, and the sums of the products of deviations.
const [WEIGHT, X, Y, XX, YY, XY, SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** Takes in a weight that is centred on (x, y): the update of West, and of Chan, Golub and LeVeque. */
function include(state: Float64Array, cell: number, weight: number, x: number, y: number): void {
  const before = state[cell + WEIGHT];
  const share = weight / (state[cell + WEIGHT] += weight);
  const dx = x - state[cell + X];
  const dy = y - state[cell + Y];
  state[cell + X] += dx * share;
  state[cell + Y] += dy * share;
  state[cell + XX] += before * share * dx * dx;
  state[cell + YY] += before * share * dy * dy;
  state[cell + XY] += before * share * dx * dy;
}

const covarianceOf: CellResult = (state, cell, ddof) =>
  state[cell + WEIGHT] > ddof ? state[cell + XY] / (state[cell + WEIGHT] - ddof) : NaN;

const correlationOf: CellResult = (state, cell) => {
  const scale = Math.sqrt(state[cell + XX]) * Math.sqrt(state[cell + YY]);
  return Math.max(-1, Math.min(1, state[cell + XY] / scale));
};

/** The covariance or correlation of the first and third inputs, over the pairs that are complete. */
export const covariance = defineReduction<CovarianceParams>({
  name: "weighted.covariance",
  dtype: precision,
  start: () => [0, 0, 0, 0, 0, 0],
  add(state, inputs, { skipna }) {
    forEachPiece(inputs, (lane, [x, w, y], n) => {
      for (let i = 0; i < n; i++) {
        const skipped = skipna && (Number.isNaN(x[i]) || Number.isNaN(y[i]));
        if (w[i] > 0 && !skipped) include(state, lane * SIZE, w[i], x[i], y[i]);
      }
    });
  },
  merge(state, later) {
    for (let cell = 0; cell < state.length; cell += SIZE) {
      if (later[cell + WEIGHT] === 0) continue;
      include(state, cell, later[cell + WEIGHT], later[cell + X], later[cell + Y]);
      for (let at = cell + XX; at <= cell + XY; at++) state[at] += later[at];
    }
  },
  finish(state, output, { result, ddof }) {
    writeCells(output, state, SIZE, result === "cov" ? covarianceOf : correlationOf, ddof);
  },
});

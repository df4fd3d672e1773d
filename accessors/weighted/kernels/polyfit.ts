import { defineReduction } from "dimwise/core";
import { Matrix, solve } from "ml-matrix";
import { forEachPiece } from "./pieces.js";

export interface FitParams {
  /** The number of coefficients. */
  readonly terms: number;
  readonly skipna: boolean;
  /** The fit is made in (t - centre) / radius, whose powers stay apart. */
  readonly centre: number;
  readonly radius: number;
  /** How many of t's units make one of those that the coefficients refer to. */
  readonly unit: number;
}

/** What is left of a term, beside its size before the rotations, when it only repeats earlier ones. */
const DEPENDENT = 1e-24;

/**
 * Rotates a weighted row of powers, followed by its sample, into a cell: Gentleman's Givens rotations
 * without square roots. The cell has a row for each term, with its weight on the diagonal, the unit
 * triangle R and the right side beyond that, and last the term's plain weighted sum of squares.
 */
function rotate(state: Float64Array, cell: number, row: Float64Array, weight: number): void {
  const terms = row.length - 1;
  for (let i = 0; i < terms && weight > 0; i++, cell += terms + 2) {
    const lead = row[i];
    const pivot = state[cell + i] + weight * lead * lead;
    if (lead === 0 || pivot === 0) continue;
    const cosine = state[cell + i] / pivot;
    const sine = (weight * lead) / pivot;
    state[cell + i] = pivot;
    weight *= cosine;
    for (let j = i + 1; j <= terms; j++) {
      const entry = row[j];
      row[j] -= lead * state[cell + j];
      state[cell + j] = cosine * state[cell + j] + sine * entry;
    }
  }
}

/** The matrix that turns rising coefficients in the scaled abscissa into falling ones in the plain one. */
function changeOfBasis({ terms, centre, radius, unit }: FitParams): Matrix {
  const basis = Matrix.zeros(terms, terms).set(terms - 1, 0, 1);
  for (let power = 1; power < terms; power++) {
    for (let i = 0; i < terms; i++) {
      const raised = i + 1 < terms ? basis.get(i + 1, power - 1) : 0;
      basis.set(i, power, (unit * raised - centre * basis.get(i, power - 1)) / radius);
    }
  }
  return basis;
}

/** The least-squares polynomial of the first input in the third, by a QR factorisation kept up to date. */
export const polyfit = defineReduction<FitParams>({
  name: "weighted.polyfit",
  dtype: () => "float64",
  shape: ({ terms }: FitParams) => [terms],
  start: ({ terms }) => new Array<number>(terms * (terms + 2)).fill(0),
  add(state, inputs, { terms, skipna, centre, radius }) {
    const row = new Float64Array(terms + 1);
    forEachPiece(inputs, (lane, [y, w, t], n) => {
      const cell = lane * terms * (terms + 2);
      for (let i = 0; i < n; i++) {
        if (!(w[i] > 0) || Number.isNaN(t[i]) || (skipna && Number.isNaN(y[i]))) continue;
        const scaled = (t[i] - centre) / radius;
        for (let k = 0, power = 1; k < terms; k++, power *= scaled) {
          row[k] = power;
          state[cell + k * (terms + 2) + terms + 1] += w[i] * power * power;
        }
        row[terms] = y[i];
        rotate(state, cell, row, w[i]);
      }
    });
  },
  merge(state, later, { terms }) {
    const width = terms + 2;
    for (let at = 0; at < state.length; at += width) {
      const i = (at / width) % terms;
      const row = later.slice(at, at + terms + 1).fill(1, i, i + 1);
      rotate(state, at - i * width, row, later[at + i]);
      state[at + terms + 1] += later[at + terms + 1];
    }
  },
  finish(state, output, params) {
    const { terms } = params;
    const basis = changeOfBasis(params);
    const [triangle, side] = [Matrix.eye(terms), Matrix.zeros(terms, 1)];
    for (let lane = 0; lane < output.count; lane++) {
      let determined = true;
      for (let i = 0; i < terms; i++) {
        const at = (lane * terms + i) * (terms + 2);
        determined &&= state[at + i] > DEPENDENT * state[at + terms + 1];
        for (let j = i + 1; j < terms; j++) triangle.set(i, j, state[at + j]);
        side.set(i, 0, state[at + terms]);
      }
      const coefficients = determined ? basis.mmul(solve(triangle, side)) : undefined;
      for (let i = 0; i < terms; i++) output.set(lane, i, coefficients?.get(i, 0) ?? NaN);
    }
  },
});

// SciPy's savgol_filter with mode="interp": the ends come from the fit to the first and last window.
import { Matrix, QrDecomposition } from "ml-matrix";
import { defineSignalOperation } from "./signal-operation.js";
import { slide } from "./slide.js";

export interface SavgolParams {
  readonly window: number;
  readonly order: number;
  readonly deriv: number;
  /** Samples to a unit of the axis; negative if its labels fall. */
  readonly rate: number;
}

interface Fit {
  /** From a window's samples to the coefficients of their least-squares polynomial. */
  readonly toPolynomial: Matrix;
  /** From those to the results in the first half of the window, and in the second. */
  readonly toEnds: readonly Matrix[];
  /** The weights of the samples in the result at the middle. */
  readonly taps: readonly number[];
}

/** The positions are scaled to [-1, 1], which keeps the powers well conditioned. */
function fitOf({ window, order, deriv, rate }: SavgolParams): Fit {
  const half = (window - 1) / 2;
  const unit = Math.max(half, 1);
  const powers = (from: number, rows: number, derivative: number): Matrix => {
    const matrix = new Matrix(rows, order + 1);
    for (let p = derivative; p <= order; p++) {
      let factor = (rate / unit) ** derivative;
      for (let k = 0; k < derivative; k++) factor *= p - k;
      for (let i = 0; i < rows; i++)
        matrix.set(i, p, factor * ((from + i) / unit) ** (p - derivative));
    }
    return matrix;
  };
  const { orthogonalMatrix: q, upperTriangularMatrix: r } = new QrDecomposition(
    powers(-half, window, 0),
  );
  const toPolynomial = new QrDecomposition(r).solve(q.transpose());
  const toEnds = half > 0 ? [powers(-half, half, deriv), powers(1, half, deriv)] : [];
  return { toPolynomial, toEnds, taps: powers(0, 1, deriv).mmul(toPolynomial).getRow(0) };
}

/** The matrix times a vector, into another. */
function multiply(matrix: Matrix, vector: Float64Array, into: Float64Array): Float64Array {
  for (let i = 0; i < into.length; i++) {
    let sum = 0;
    for (let j = 0; j < vector.length; j++) sum += matrix.get(i, j) * vector[j];
    into[i] = sum;
  }
  return into;
}

/** Blocks and chunks of one call share its parameters. */
const fits = new WeakMap<SavgolParams, Fit>();

export const runSavgol = defineSignalOperation<SavgolParams>({
  name: "dsp.savgol",
  minLength: ({ window }) => window,
  overlap: ({ window }) => ({ before: window - 1, after: window - 1 }),
  run(input, output, params) {
    const fit = fits.get(params) ?? fitOf(params);
    fits.set(params, fit);
    const { window, order } = params;
    const half = (window - 1) / 2;
    const spoilt = slide(input, output, fit.taps, half, "zeros");
    const [samples, polynomial, results] = [window, order + 1, half].map(
      (n) => new Float64Array(n),
    );
    for (let k = 0; k < input.count; k++) {
      fit.toEnds.forEach((toEnd, side) => {
        multiply(
          fit.toPolynomial,
          input.read(k, samples, side * (input.length - window)),
          polynomial,
        );
        output.write(k, multiply(toEnd, polynomial, results), side * (input.length - half));
      });
    }
    return spoilt;
  },
});

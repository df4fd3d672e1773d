import { type DType, floatResult, isTime, widthOf } from "./dtype.js";
import { type ElementwiseKernel, type LaneKernel, registerKernel } from "./kernel.js";
import { roundToMicrosecond } from "./microsecond.js";

export interface StencilParams {
  /** How many of the terms after the first count by their difference from it. */
  readonly differenced: number;
  /** The result where the first coefficient is infinite, or `null` for a missing one. */
  readonly fill: number | null;
}

/**
 * A linear combination, of inputs that alternate between terms and their real coefficients. Taking
 * differences keeps a constant exact and a large offset harmless; a coefficient of 0 removes its
 * term, even a missing one.
 */
export const stencilKernel: ElementwiseKernel<StencilParams> = registerKernel({
  name: "stencil",
  plan([first]: readonly DType[], { differenced, fill }: StencilParams) {
    const dtype = isTime(first) ? first : floatResult([first]);
    const width = widthOf(dtype);
    // A complex number's two slots share the real part of the coefficient.
    const real = -width;
    return {
      dtype,
      complex: width === 2,
      loop(out, inputs, count) {
        const n = count * width;
        const [base, gain] = inputs;
        for (let i = 0; i < n; i++) out[i] = gain[i & real] === 0 ? 0 : gain[i & real] * base[i];
        for (let k = 2; k < inputs.length; k += 2) {
          const [term, coefficient, relative] = [inputs[k], inputs[k + 1], k <= 2 * differenced];
          for (let i = 0; i < n; i++) {
            const c = coefficient[i & real];
            if (c !== 0) out[i] += c * (relative ? term[i] - base[i] : term[i]);
          }
        }
        for (let i = 0; i < n; i++) {
          if (gain[i & real] === Infinity)
            out[i] = (i & real) === i ? (fill ?? NaN) : 0 * (fill ?? NaN);
        }
        if (isTime(dtype)) for (let i = 0; i < n; i++) out[i] = roundToMicrosecond(out[i]);
      },
    };
  },
});

/**
 * The second derivative, at each of four or more rising knots, of the cubic spline whose first two
 * and last two pieces are one ("not a knot"). The tridiagonal system is diagonally dominant, so Thomas's
 * algorithm solves it without pivots; it depends only on the knots, which are the second input.
 */
export const curvatureKernel = registerKernel<LaneKernel>({
  name: "curvature",
  dtype: ([dtype]) => (dtype === "complex128" ? dtype : "float64"),
  run([samples, knots], output) {
    const x = knots.read(0);
    const h = x.subarray(1).map((next, i) => next - x[i]);
    const last = x.length - 1;
    const [head, tail] = [h[0] / h[1], h[last - 1] / h[last - 2]];
    const lower = x.map((_, i) => h[i - 1]);
    const upper = x.map((_, i) => h[i]);
    const diagonal = x.map((_, i) => 2 * (h[i - 1] + h[i]));
    diagonal[1] += h[0] * (1 + head);
    upper[1] -= h[0] * head;
    diagonal[last - 1] += h[last - 1] * (1 + tail);
    lower[last - 1] -= h[last - 1] * tail;
    for (let i = 2; i < last; i++) diagonal[i] -= (lower[i] /= diagonal[i - 1]) * upper[i - 1];

    const width = widthOf(samples.dtype);
    const [y, m] = [new Float64Array(width * x.length), new Float64Array(width * x.length)];
    const solve = (part: number): void => {
      const [first, end] = [part + width, part + width * (last - 1)];
      for (let i = 1, at = first; i < last; i++, at += width) {
        const bend = 6 * ((y[at + width] - y[at]) / h[i] - (y[at] - y[at - width]) / h[i - 1]);
        m[at] = i === 1 ? bend : bend - lower[i] * m[at - width];
      }
      m[end] /= diagonal[last - 1];
      for (let i = last - 2, at = end - width; i > 0; i--, at -= width) {
        m[at] = (m[at] - upper[i] * m[at + width]) / diagonal[i];
      }
      m[part] = m[first] + head * (m[first] - m[first + width]);
      m[end + width] = m[end] + tail * (m[end] - m[end - width]);
    };
    for (let lane = 0; lane < samples.count; lane++) {
      samples.read(lane, y);
      for (let part = 0; part < width; part++) solve(part);
      output.write(lane, m);
    }
  },
});

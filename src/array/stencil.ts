import { type DType, floatResult, isTime, widthOf } from "./dtype.js";
import { type ElementwiseKernel, type LaneKernel, registerKernel } from "./kernel.js";
import { roundToMicrosecond } from "./microsecond.js";

export interface StencilParams {
  /** How many of the terms after the first count by their difference from it. */
  readonly differenced: 1 | 2;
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
    return {
      dtype,
      complex: width === 2,
      loop(out, inputs, n) {
        combineTiles(out, inputs, n * width, -width, differenced, fill ?? NaN);
        if (isTime(dtype)) for (let i = 0; i < n; i++) out[i] = roundToMicrosecond(out[i]);
      },
    };
  },
});

/** Up to four terms in one pass. `real` masks a slot's index to that of its number's real part. */
function combineTiles(
  out: Float64Array,
  inputs: readonly Float64Array[],
  n: number,
  real: number,
  differenced: number,
  fill: number,
): void {
  const terms = inputs.length >> 1;
  const tile = (k: number): Float64Array => inputs[Math.min(k, inputs.length - 1)];
  const y0 = tile(0),
    c0 = tile(1),
    y1 = tile(2),
    c1 = tile(3),
    y2 = tile(4),
    c2 = tile(5),
    y3 = tile(6),
    c3 = tile(7);
  for (let i = 0; i < n; i++) {
    const at = i & real;
    const base = y0[i];
    let sum = c0[at] === 0 ? 0 : c0[at] * base;
    if (terms > 1 && c1[at] !== 0) sum += c1[at] * (y1[i] - base);
    if (terms > 2 && c2[at] !== 0) sum += c2[at] * (differenced > 1 ? y2[i] - base : y2[i]);
    if (terms > 3 && c3[at] !== 0) sum += c3[at] * y3[i];
    out[i] = c0[at] !== Infinity ? sum : at === i ? fill : 0 * fill;
  }
}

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
    const [perStep, perPivot] = [h, diagonal].map((list) => list.map((each) => 1 / each));

    const width = widthOf(samples.dtype);
    const [y, m] = [new Float64Array(width * x.length), new Float64Array(width * x.length)];
    const solve = (part: number): void => {
      const first = part + width;
      const end = part + width * (last - 1);
      for (let i = 1, at = first; i < last; i++, at += width) {
        const bend =
          6 * ((y[at + width] - y[at]) * perStep[i] - (y[at] - y[at - width]) * perStep[i - 1]);
        m[at] = i === 1 ? bend : bend - lower[i] * m[at - width];
      }
      m[end] /= diagonal[last - 1];
      for (let i = last - 2, at = end - width; i > 0; i--, at -= width) {
        m[at] = (m[at] - upper[i] * m[at + width]) * perPivot[i];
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

import { type DType, floatResult, isTime, widthOf } from "./dtype.js";
import { type ElementwiseKernel, registerKernel } from "./kernel.js";
import { roundToMicrosecond } from "./microsecond.js";

export interface StencilParams {
  /** The result where the first coefficient is infinite, or `null` for a missing one. */
  readonly fill: number | null;
}

/**
 * A linear combination, of inputs that alternate between terms and their real coefficients. The
 * second term counts by its difference from the first, which keeps a constant exact and a large offset
 * harmless; a coefficient of 0 removes its term, even a missing one.
 */
export const stencilKernel: ElementwiseKernel<StencilParams> = registerKernel({
  name: "stencil",
  plan([first]: readonly DType[], { fill }: StencilParams) {
    const dtype = isTime(first) ? first : floatResult([first]);
    const width = widthOf(dtype);
    return {
      dtype,
      complex: width === 2,
      loop(out, inputs, n) {
        combineTiles(out, inputs, n * width, -width, fill ?? NaN);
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
    if (terms > 2 && c2[at] !== 0) sum += c2[at] * y2[i];
    if (terms > 3 && c3[at] !== 0) sum += c3[at] * y3[i];
    out[i] = c0[at] !== Infinity ? sum : at === i ? fill : 0 * fill;
  }
}

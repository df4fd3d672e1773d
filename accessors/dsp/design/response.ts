import type { Complex } from "dimwise/core";
import { complex, ONE, over, plus, polar, scaled, times } from "./complex.js";
import type { Coefficients } from "./design.js";

/** A transfer function's value at some frequency, and its group delay there in samples. */
export interface Response {
  readonly value: Complex;
  readonly delay: number;
}

/** The delay of a symmetric or antisymmetric polynomial, which holds even at its zeros. */
function constantDelay(c: readonly number[]): number | undefined {
  const [first, last] = [c.findIndex((v) => v !== 0), c.findLastIndex((v) => v !== 0)];
  const slack = 8 * Number.EPSILON * c.reduce((peak, v) => Math.max(peak, Math.abs(v)), 0);
  const mirrors = (sign: number): boolean =>
    c.every((v, i) => Math.abs(v - sign * (c[first + last - i] ?? 0)) <= slack);
  return mirrors(1) || mirrors(-1) ? (first + last) / 2 : undefined;
}

/** A polynomial in 1/z as a function on the unit circle, by Horner's rule. */
function polynomialResponse(c: readonly number[]): (angle: number) => Response {
  const delay = constantDelay(c);
  return (angle) => {
    const w = polar(1, -angle);
    let [value, ramp] = [complex(0), complex(0)];
    for (let k = c.length - 1; k >= 0; k--) {
      value = plus(times(value, w), scaled(ONE, c[k]));
      ramp = plus(times(ramp, w), scaled(ONE, k * c[k]));
    }
    return { value, delay: delay ?? over(ramp, value).re };
  };
}

/** The response of one pass of a filter, as a function of radians a sample. */
export function responseOf({ sections, taps }: Coefficients): (angle: number) => Response {
  if (taps) return polynomialResponse(taps);
  const ratios = sections.map((s) => [s.slice(0, 3), s.slice(3)].map(polynomialResponse));
  return (angle) =>
    ratios.reduce<Response>(
      ({ value, delay }, [numerator, denominator]) => {
        const [b, a] = [numerator(angle), denominator(angle)];
        return { value: times(value, over(b.value, a.value)), delay: delay + b.delay - a.delay };
      },
      { value: ONE, delay: 0 },
    );
}

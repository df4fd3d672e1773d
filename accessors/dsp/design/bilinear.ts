// From an analogue prototype to digital sections: a frequency transformation, then the bilinear one.
// Each stage is transformed by itself, so poles stay with the zeros that balance them.
import type { Complex } from "dimwise/core";
import { complex, conjugate, minus, modulus, ONE, over, plus } from "./complex.js";
import { scaled, squareRoot, times } from "./complex.js";
import type { Prototype } from "./prototypes.js";
import type { Section } from "./sections.js";

export const BANDS = ["lowpass", "highpass", "bandpass", "bandstop"] as const;

/** What a filter lets through. */
export type Band = (typeof BANDS)[number];

const NYQUIST = { re: -1, im: 0 };

const bilinear = (s: Complex): Complex => over(plus(ONE, s), minus(ONE, s));

/** Where the prototype's points go in the z-plane. */
interface Mapping {
  /** One image, or for a band the lower and then the higher in frequency. */
  of(root: Complex): Complex[];
  readonly infinity: readonly Complex[];
  readonly origin: Complex;
}

function mappingOf(band: Band, edges: readonly number[]): Mapping {
  const [low, high] = edges.map((edge) => Math.tan((Math.PI * edge) / 2));
  if (band === "lowpass") {
    return { of: (s) => [bilinear(scaled(s, low))], infinity: [NYQUIST], origin: ONE };
  }
  if (band === "highpass") {
    return { of: (s) => [bilinear(over(complex(low), s))], infinity: [ONE], origin: NYQUIST };
  }
  const [product, half] = [complex(low * high), (high - low) / 2];
  const centre = bilinear(complex(0, Math.sqrt(low * high)));
  // The roots of s^2 - 2 h s + product: the larger first, as the smaller would cancel.
  const split = (h: Complex): Complex[] => {
    const root = squareRoot(minus(times(h, h), product));
    const larger = root.re * h.re + root.im * h.im >= 0 ? plus(h, root) : minus(h, root);
    return [over(product, larger), larger].map(bilinear);
  };
  return band === "bandpass"
    ? { of: (s) => split(scaled(s, half)), infinity: [ONE, NYQUIST], origin: centre }
    : {
        of: (s) => split(over(complex(half), s)),
        infinity: [centre, conjugate(centre)],
        origin: ONE,
      };
}

/** The monic polynomial in 1/z with one real root, or with two that are real or conjugate. */
function polynomial([p, q = complex(0)]: readonly Complex[]): number[] {
  return [1, -plus(p, q).re, times(p, q).re];
}

/** The section with these roots whose gain at the point `at` is `gain`. */
function sectionOf(
  zeros: readonly Complex[],
  poles: readonly Complex[],
  at: Complex,
  gain: number,
): Section {
  const distance = (roots: readonly Complex[]): number =>
    roots.reduce((product, root) => product * modulus(minus(at, root)), 1);
  const scale = (gain * distance(poles)) / distance(zeros);
  const [, b1, b2] = polynomial(zeros);
  // Every zero lies on the unit circle, so b2 is exactly 1, -1 or 0.
  return [scale, scale * b1, scale * Math.round(b2), ...polynomial(poles)].map((c) => c + 0);
}

/** The digital filter for a prototype, with its edges given as fractions of the Nyquist frequency. */
export function toSections(prototype: Prototype, band: Band, edges: readonly number[]): Section[] {
  const mapping = mappingOf(band, edges);
  const withConjugate = (root: Complex): Complex[] => [root, conjugate(root)];
  return prototype.stages
    .flatMap(({ pole, zero, real }) => {
      const [zeros, poles] = [zero ? mapping.of(zero) : mapping.infinity, mapping.of(pole)];
      if (real) return [[zeros, poles]];
      return poles.map((image, k) => [withConjugate(zeros[k]), withConjugate(image)]);
    })
    .map(([zeros, poles], k) => sectionOf(zeros, poles, mapping.origin, k ? 1 : prototype.gain));
}

/** SciPy's `iirnotch`, for a frequency as a fraction of the Nyquist frequency. */
export function notchSection(fraction: number, q: number): Section {
  const gain = 1 / (1 + Math.tan((Math.PI * fraction) / (2 * q)));
  const middle = -2 * gain * Math.cos(Math.PI * fraction);
  return [gain, middle, gain, 1, middle, 2 * gain - 1];
}

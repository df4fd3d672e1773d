// The classical analogue lowpass filters, with their edge at 1 rad/s and scaled as in SciPy.
import type { Complex } from "dimwise/core";
import { complex, minus, modulus, ONE, over, plus, polar, scaled, times } from "./complex.js";

/** A real pole, or one of a conjugate pair, with the zero that goes with it unless that is infinite. */
export interface Stage {
  readonly pole: Complex;
  readonly zero?: Complex | undefined;
  readonly real: boolean;
}

export interface Prototype {
  /** From the most damped to the most resonant, the order that keeps rounding noise low. */
  readonly stages: readonly Stage[];
  /** The gain at zero frequency. */
  readonly gain: number;
}

/** One stage for each of the angles (2k - 1) pi / 2n up to a right angle, which gives a real pole. */
function stagesOf(order: number, at: (angle: number) => Omit<Stage, "real">): Stage[] {
  return Array.from({ length: Math.ceil(order / 2) }, (_, k) => {
    const { pole, zero } = at(((2 * k + 1) * Math.PI) / (2 * order));
    const real = 2 * k + 1 === order;
    return real ? { pole: complex(pole.re), real } : { pole, zero, real };
  }).reverse();
}

/** The ripple factor for a loss in decibels. */
const epsilon = (decibels: number): number => Math.sqrt(Math.expm1((decibels * Math.LN10) / 10));

/** An even order starts at the bottom of its passband ripple. */
const rippleGain = (order: number, ripple: number): number =>
  order % 2 ? 1 : 10 ** (-ripple / 20);

const onEllipse = (mu: number, angle: number): Complex =>
  complex(-Math.sinh(mu) * Math.sin(angle), Math.cosh(mu) * Math.cos(angle));

export function butter(order: number): Prototype {
  return { stages: stagesOf(order, (angle) => ({ pole: polar(1, Math.PI / 2 + angle) })), gain: 1 };
}

export function cheby1(order: number, ripple: number): Prototype {
  const mu = Math.asinh(1 / epsilon(ripple)) / order;
  const stages = stagesOf(order, (angle) => ({ pole: onEllipse(mu, angle) }));
  return { stages, gain: rippleGain(order, ripple) };
}

export function cheby2(order: number, attenuation: number): Prototype {
  const mu = Math.asinh(epsilon(attenuation)) / order;
  const stages = stagesOf(order, (angle) => ({
    pole: over(ONE, onEllipse(mu, Math.PI - angle)),
    zero: complex(0, 1 / Math.cos(angle)),
  }));
  return { stages, gain: 1 };
}

/** The descending Landen sequence of the modulus k, whose complement is given so as to stay exact. */
function landen(k: number, complement: number): number[] {
  const moduli: number[] = [];
  while (k > 1e-20 && moduli.length < 64) {
    [k, complement] = [(k / (1 + complement)) ** 2, (2 * Math.sqrt(complement)) / (1 + complement)];
    moduli.push(k);
  }
  return moduli;
}

/** The complete elliptic integral K, over pi / 2. */
const quarterPeriod = (moduli: number[]): number => moduli.reduce((K, v) => K * (1 + v), 1);

/** The Jacobi function cd, from the cosine that it becomes at modulus zero. */
const cd = (cosine: Complex, moduli: number[]): Complex =>
  moduli.reduceRight((w, v) => over(scaled(w, 1 + v), plus(ONE, scaled(times(w, w), v))), cosine);

/** The modulus and its complement for a nome, by their infinite products. */
function modulusOfNome(q: number): [k: number, complement: number] {
  let [k, complement] = [4 * Math.sqrt(q), 1];
  for (let odd = q; odd > 1e-20; odd *= q * q) {
    k *= ((1 + odd * q) / (1 + odd)) ** 4;
    complement *= ((1 - odd) / (1 + odd)) ** 4;
  }
  return [k, complement];
}

/** The elliptic filter, by Landen transformations. The nome solves the degree equation exactly. */
export function ellip(order: number, ripple: number, attenuation: number): Prototype {
  const k1 = epsilon(ripple) / epsilon(attenuation);
  const k1Complement = Math.sqrt((1 - k1) * (1 + k1));
  const moduli1 = landen(k1, k1Complement);
  const periodRatio = quarterPeriod(landen(k1Complement, k1)) / quarterPeriod(moduli1);
  const [k, complement] = modulusOfNome(Math.exp((-Math.PI * periodRatio) / order));
  const moduli = landen(k, complement);
  let [y, previous] = [1 / epsilon(ripple), k1];
  for (const v of moduli1) {
    [y, previous] = [(2 * y) / ((1 + v) * (1 + Math.hypot(1, y * previous))), v];
  }
  const mu = Math.asinh(y) / order;
  const stages = stagesOf(order, (angle) => {
    const { re, im } = onEllipse(mu, angle);
    return {
      pole: times(complex(0, 1), cd(complex(im, -re), moduli)),
      zero: complex(0, 1 / (k * cd(complex(Math.cos(angle)), moduli).re)),
    };
  });
  return { stages, gain: rippleGain(order, ripple) };
}

/** A polynomial at z, in fixed point: near a root, doubles would cancel to nothing at high orders. */
function evaluateExactly(descending: readonly bigint[], z: Complex): Complex {
  const [bits, unit] = [64n, 2 ** 64];
  const [x, y] = [z.re, z.im].map((part) => BigInt(Math.round(part * unit)));
  let [re, im] = [0n, 0n];
  for (const c of descending) {
    [re, im] = [((re * x - im * y) >> bits) + (c << bits), (re * y + im * x) >> bits];
  }
  return complex(Number(re) / unit, Number(im) / unit);
}

/**
 * The roots of the reverse Bessel polynomial, by the Durand-Kerner iteration. They are scaled to the
 * asymptotes of a Butterworth filter: SciPy's norm="phase".
 */
export function bessel(order: number): Prototype {
  const coefficients = [1n];
  for (let k = 1; k <= order; k++) {
    coefficients.push(
      (coefficients[k - 1] * BigInt((order + k) * (order - k + 1))) / BigInt(2 * k),
    );
  }
  const radius = Number(coefficients[order]) ** (1 / order);
  const roots = Array.from({ length: order }, (_, k) =>
    polar(radius, Math.PI / 2 + ((2 * k + 1) * Math.PI) / (2 * order)),
  );
  for (let turn = 0, moved = Infinity; turn < 500 && moved > 1e-13 * radius; turn++) {
    moved = 0;
    roots.forEach((root, i) => {
      const others = roots.reduce(
        (p, other, j) => (j === i ? p : times(p, minus(root, other))),
        ONE,
      );
      const correction = over(evaluateExactly(coefficients, root), others);
      roots[i] = minus(root, correction);
      moved = Math.max(moved, modulus(correction));
    });
  }
  roots.sort((a, b) => a.im - b.im);
  const stages = stagesOf(order, () => ({ pole: scaled(roots.pop() as Complex, 1 / radius) }));
  return { stages, gain: 1 };
}

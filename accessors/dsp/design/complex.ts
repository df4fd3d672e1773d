import type { Complex } from "dimwise/core";

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const ONE = { re: 1, im: 0 };

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scaled = (a: Complex, by: number): Complex => complex(a.re * by, a.im * by);
export const conjugate = (a: Complex): Complex => complex(a.re, -a.im);
export const modulus = (a: Complex): number => Math.hypot(a.re, a.im);

export const times = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export const over = (a: Complex, b: Complex): Complex =>
  scaled(times(a, conjugate(b)), 1 / (b.re * b.re + b.im * b.im));

export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));

export function squareRoot(a: Complex): Complex {
  const large = Math.sqrt((modulus(a) + Math.abs(a.re)) / 2);
  const small = large && a.im / (2 * large);
  return a.re >= 0 ? complex(large, small) : complex(Math.abs(small), a.im < 0 ? -large : large);
}

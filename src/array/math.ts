import { type Complex, type DType, floatResult, isReal } from "./dtype.js";
import { type ElementwiseKernel, type ElementwisePlan, registerKernel } from "./kernel.js";

/** Halves go to the even neighbour, as in NumPy, where `Math.round` always goes up. */
function roundHalfEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const REAL = {
  abs: Math.abs,
  negative: (x: number) => -x,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: roundHalfEven,
  sqrt: Math.sqrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  arcsin: Math.asin,
  arccos: Math.acos,
  arctan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  deg2rad: (x: number) => x * (Math.PI / 180),
  rad2deg: (x: number) => x * (180 / Math.PI),
  real: (x: number) => x,
  imag: () => 0,
  conj: (x: number) => x,
  angle: (x: number) => Math.atan2(0, x),
};

export type MathFunction = keyof typeof REAL;

const COMPLEX_TO_REAL: Partial<Record<MathFunction, (re: number, im: number) => number>> = {
  abs: Math.hypot,
  real: (re) => re,
  imag: (_, im) => im,
  angle: (re, im) => Math.atan2(im, re),
};

const COMPLEX: Partial<Record<MathFunction, (z: Complex) => Complex>> = {
  negative: ({ re, im }) => ({ re: -re, im: -im }),
  conj: ({ re, im }) => ({ re, im: -im }),
  exp: ({ re, im }) => ({ re: Math.exp(re) * Math.cos(im), im: im && Math.exp(re) * Math.sin(im) }),
  log: ({ re, im }) => ({ re: Math.log(Math.hypot(re, im)), im: Math.atan2(im, re) }),
  sqrt({ re, im }) {
    const large = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
    const small = large === 0 ? 0 : Math.abs(im) / (2 * large);
    const sign = im < 0 || Object.is(im, -0) ? -1 : 1;
    return re >= 0 ? { re: large, im: sign * small } : { re: small, im: sign * large };
  },
};

function planComplex(name: MathFunction): ElementwisePlan | undefined {
  const [toReal, toComplex] = [COMPLEX_TO_REAL[name], COMPLEX[name]];
  if (!toReal) return toComplex && { dtype: "complex128", each: (z) => toComplex(z as Complex) };
  return {
    dtype: "float64",
    loop(out, [z], n) {
      for (let i = 0; i < n; i++) out[i] = toReal(z[2 * i], z[2 * i + 1]);
    },
  };
}

/** A function of one number. `decimals` moves the place at which `round` works. */
export const mathKernel: ElementwiseKernel<{ name: MathFunction; decimals?: number }> =
  registerKernel({
    name: "math",
    plan([from]: readonly DType[], params: { name: MathFunction; decimals?: number }) {
      const { name, decimals = 0 } = params;
      if (from === "complex128") return planComplex(name);
      const duration = from === "timedelta" && (name === "abs" || name === "negative");
      if (!isReal(from) && !duration) return undefined;
      const scale = 10 ** Math.abs(decimals);
      const shifted = (x: number): number => {
        if (decimals < 0) return roundHalfEven(x / scale) * scale;
        return Math.abs(x * scale) < 2 ** 53 ? roundHalfEven(x * scale) / scale : x;
      };
      const fn = decimals === 0 ? REAL[name] : shifted;
      return {
        dtype: duration ? from : floatResult([from]),
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) out[i] = fn(a[i]);
        },
      };
    },
  });

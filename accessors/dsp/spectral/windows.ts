import { type Check, is } from "dimwise/kit";

/** The Bessel function I0, by its power series. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-17; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** A window's value at `u`, the distance from its centre, which is 1 at the ends of `m` samples. */
type Shape = (u: number, m: number, parameter: number) => number;

const cosineSum = (u: number, ...terms: number[]): number =>
  terms.reduce((sum, term, k) => sum + term * (k === 0 ? 1 : Math.cos(Math.PI * k * u)), 0);

const SHAPES = {
  barthann: (u) => 0.62 - 0.24 * u + 0.38 * Math.cos(Math.PI * u),
  bartlett: (u) => 1 - u,
  blackman: (u) => cosineSum(u, 0.42, 0.5, 0.08),
  blackmanharris: (u) => cosineSum(u, 0.35875, 0.48829, 0.14128, 0.01168),
  bohman: (u) => (u < 1 ? (1 - u) * Math.cos(Math.PI * u) + Math.sin(Math.PI * u) / Math.PI : 0),
  boxcar: () => 1,
  cosine: (u, m) => Math.cos((Math.PI * u * (m - 1)) / (2 * m)),
  flattop: (u) => cosineSum(u, 0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368),
  gaussian: (u, m, deviation) => Math.exp(-(((u * (m - 1)) / deviation) ** 2) / 8),
  hamming: (u) => 0.54 + 0.46 * Math.cos(Math.PI * u),
  hann: (u) => 0.5 + 0.5 * Math.cos(Math.PI * u),
  kaiser: (u, _, beta) => besselI0(beta * Math.sqrt(1 - u * u)) / besselI0(beta),
  lanczos: (u) => (u === 0 ? 1 : Math.sin(Math.PI * u) / (Math.PI * u)),
  nuttall: (u) => cosineSum(u, 0.3635819, 0.4891775, 0.1365995, 0.0106411),
  parzen(u, m) {
    const v = (u * (m - 1)) / m;
    return u <= 0.5 ? 1 - 6 * v * v * (1 - v) : 2 * (1 - v) ** 3;
  },
  triang: (u, m) => 1 - (u * (m - 1)) / (m + (m % 2)),
  tukey: (u, _, taper) => (u <= 1 - taper ? 1 : 0.5 - 0.5 * Math.cos((Math.PI * (1 - u)) / taper)),
} satisfies Record<string, Shape>;

type Shaped = "gaussian" | "kaiser" | "tukey";
type Plain = Exclude<keyof typeof SHAPES, "gaussian" | "kaiser">;

/**
 * One of SciPy's windows by name; with its parameter, as in `["kaiser", 8]`, `["tukey", 0.25]` or
 * `["gaussian", deviation]`; or the weights themselves.
 */
export type Window = Plain | readonly [Shaped, number] | ArrayLike<number>;

/** A checked `Window`, as plain JSON. */
export type WindowSpec = Plain | [Shaped, number] | number[];

export const isWeights = (window: WindowSpec): window is number[] => typeof window[0] === "number";

export function windowSchema(): Check<WindowSpec> {
  const names = Object.keys(SHAPES).filter((name) => name !== "gaussian" && name !== "kaiser");
  const error =
    `expected one of ${names.join(", ")}; ["tukey", 0 to 1], ["kaiser", 0 to 700] or ` +
    `["gaussian", above 0]; or a list of finite weights`;
  const forms = [
    is.oneOf(names as Plain[]),
    is.tuple([is.oneOf(["tukey"]), is.number().min(0).max(1)]),
    is.tuple([is.oneOf(["kaiser"]), is.number().min(0).max(700)]),
    is.tuple([is.oneOf(["gaussian"]), is.number().positive()]),
    is.array(is.number()).min(1),
  ] as const;
  const toList = (given: unknown): unknown =>
    ArrayBuffer.isView(given) ? Array.from(given as Float64Array) : given;
  return is.preprocess(toList, is.union(forms, error));
}

/** The n weights of a window: periodic, as spectra need, or symmetric, as filter design does. */
export function windowOf(window: WindowSpec, n: number, symmetric = false): Float64Array {
  if (isWeights(window)) return Float64Array.from(window);
  const weights = new Float64Array(n);
  if (n === 1 || window === "boxcar") return weights.fill(1);
  const [name, parameter] = typeof window === "string" ? [window, 0.5] : window;
  const shape: Shape = SHAPES[name];
  const last = symmetric ? n - 1 : n;
  for (let i = 0; 2 * i <= last; i++) {
    weights[i] = shape((last - 2 * i) / last, last + 1, parameter);
    if (last - i < n) weights[last - i] = weights[i];
  }
  return weights;
}

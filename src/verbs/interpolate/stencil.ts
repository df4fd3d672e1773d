import type { Variable } from "../../labels/variable.js";
import { shapedLike } from "./combination.js";

export const METHODS = ["linear", "nearest", "cubic"] as const;

export type InterpMethod = (typeof METHODS)[number];

/** How the samples along one dimension give the values at some targets, whose layout all this has. */
export interface Stencil {
  /** The positions of the sample at or below each target and, unless it is the nearest, the next. */
  readonly positions: readonly Variable[];
  /** Those of the samples, then for a cubic those of their curvatures. */
  readonly coefficients: readonly Variable[];
}

export interface Placement {
  readonly method: InterpMethod;
  readonly extrapolate: boolean;
  /** Whether a target and a knot are the same if they agree in float32. */
  readonly narrow: boolean;
}

/** The last of the rising knots that is not above the target, kept within the intervals. */
function intervalOf(knots: Float64Array, target: number): number {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (knots[middle] <= target) low = middle;
    else high = middle;
  }
  return low;
}

/** The stencil for the targets `wanted`, which are laid out as `like`, among rising knots. */
export function stencilOf(
  knots: Float64Array,
  wanted: Float64Array,
  like: Variable,
  { method, extrapolate, narrow }: Placement,
): Stencil {
  const list = (): Float64Array => new Float64Array(wanted.length);
  const terms = { nearest: 1, linear: 2, cubic: 4 }[method];
  const [lows, highs] = [list(), list()];
  const coefficients = Array.from({ length: terms }, list);
  const same = (a: number, b: number): boolean =>
    a === b || (narrow && Math.fround(a) === Math.fround(b));

  wanted.forEach((target, i) => {
    const low = intervalOf(knots, target);
    const high = Math.min(low + 1, knots.length - 1);
    const h = knots[high] - knots[low];
    const t = (target - knots[low]) / h;
    // As in SciPy, a target halfway between two samples takes the lower.
    const nearest = target > knots[low] / 2 + knots[high] / 2 ? high : low;
    const exact = same(target, knots[nearest]);
    const beyond = !exact && !(t >= 0 && t <= 1);
    const reachable = extrapolate && (method === "nearest" || Number.isFinite(t));
    coefficients[0][i] = Number.isNaN(target) ? NaN : beyond && !reachable ? Infinity : 1;
    lows[i] = exact || method === "nearest" ? nearest : low;
    highs[i] = high;
    if (exact || method === "nearest") return;
    coefficients[1][i] = t;
    if (method === "linear") return;
    const bow = (t * (t - 1) * h * h) / 6;
    coefficients[2][i] = bow * (2 - t);
    coefficients[3][i] = bow * (1 + t);
  });

  const shaped = (values: Float64Array): Variable => shapedLike(like, values);
  return {
    positions: (method === "nearest" ? [lows] : [lows, highs]).map(shaped),
    coefficients: coefficients.map(shaped),
  };
}

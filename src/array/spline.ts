// Splines through the lanes of a block of floats, whose rising knots are the second input.
import { type Combinations, combineSamples } from "./combinations.js";
import { type LaneKernel, registerKernel } from "./kernel.js";
import { Lanes } from "./lanes.js";
import { copyRun } from "./runs.js";
import { eachSlab } from "./slabs.js";
import type { Floats } from "./statistics/tile.js";
import type { StencilParams } from "./stencil.js";

/** The most curvatures of one slab: with its samples they stay in the second-level cache. */
const SLAB = 2 ** 15;

const lanesToSlab = ({ count, length }: Lanes): number => Math.min(count, Math.ceil(SLAB / length));

/**
 * A function that finds the second derivative, at each of four or more knots, of the cubic spline whose
 * first two and last two pieces are one ("not a knot"). The tridiagonal system is diagonally dominant, so
 * Thomas's algorithm solves it without pivots; it depends only on the knots, and is factored once.
 */
function curvatureSolver(x: Float64Array): (samples: Lanes, curvatures: Lanes) => void {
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

  return (samples, curvatures) => {
    const y = samples.storage as Floats;
    const m = curvatures.storage as Float64Array;
    const { count, step, laneStride } = samples;
    const { offset, step: down, laneStride: across } = curvatures;
    for (let i = 1; i < last; i++) {
      const before = perStep[i - 1];
      const after = perStep[i];
      const factor = lower[i];
      let at = samples.offset + i * step;
      for (let k = 0, to = offset + i * down; k < count; k++, at += laneStride, to += across) {
        const bend = 6 * ((y[at + step] - y[at]) * after - (y[at] - y[at - step]) * before);
        m[to] = i === 1 ? bend : bend - factor * m[to - down];
      }
    }
    const end = offset + (last - 1) * down;
    for (let k = 0; k < count; k++) m[end + k * across] /= diagonal[last - 1];
    for (let i = last - 2; i > 0; i--) {
      const factor = upper[i];
      const scale = perPivot[i];
      for (let k = 0, at = offset + i * down; k < count; k++, at += across) {
        m[at] = (m[at] - factor * m[at + down]) * scale;
      }
    }
    for (let k = 0, top = offset + down, at = end; k < count; k++, top += across, at += across) {
      m[top - down] = m[top] + head * (m[top] - m[top + down]);
      m[at + down] = m[at] + tail * (m[at] - m[at - down]);
    }
  };
}

/** The second derivative of the cubic spline at each knot. */
export const curvatureKernel = registerKernel<LaneKernel>({
  name: "curvature",
  dtype: ([dtype]) => (dtype === "complex128" ? dtype : "float64"),
  run([samples, knots], output) {
    eachSlab(samples, output, curvatureSolver(knots.read(0)), lanesToSlab(samples));
  },
});

/** `stencilKernel`'s sum, of the samples at `lows` and just after, and of their curvatures `m`. */
function evaluate(
  x: Lanes,
  m: Float64Array,
  output: Lanes,
  lists: readonly Float64Array[],
  fill: number,
): void {
  const lows = lists[0];
  const y = x.storage as Floats;
  const out = output.storage as Floats;
  const { count, step, laneStride } = x;
  const outStride = output.laneStride;
  for (let i = 0; i < lows.length; i++) {
    const c0 = lists[1][i];
    const c1 = lists[2][i];
    const c2 = lists[3][i];
    const c3 = lists[4][i];
    const low = lows[i] | 0;
    let at = x.offset + low * step;
    let to = output.offset + i * output.step;
    for (let k = 0; k < count; k++, at += laneStride, to += outStride) {
      const base = y[at];
      let sum = c0 * base;
      if (c1 !== 0) sum += c1 * (y[at + step] - base);
      if (c2 !== 0) sum += c2 * m[low * count + k];
      if (c3 !== 0) sum += c3 * m[(low + 1) * count + k];
      out[to] = c0 === Infinity ? fill : sum;
    }
  }
}

function tableOf(lists: readonly Float64Array[], knots: number): Combinations {
  const table = new Float64Array(4 * lists[0].length);
  // A single knot has no next one.
  lists
    .slice(0, knots > 1 ? 3 : 2)
    .forEach((list, k) => copyRun(table, k, 4, list, 0, 1, list.length));
  return table;
}

/**
 * Real floats at other places. After the knots come, for each target, the position of the sample at or
 * below it, and one, two or four coefficients: for the nearest sample, a line, or a cubic.
 */
export const splineKernel = registerKernel<LaneKernel<StencilParams>>({
  name: "spline",
  shape: (lengths) => [lengths[2]],
  run([samples, knots, ...stencil], output, { fill }) {
    const lists = stencil.map((list) => list.read(0));
    if (lists.length <= 3) {
      combineSamples(samples, output, tableOf(lists, samples.length), fill ?? NaN);
      return;
    }
    const solve = curvatureSolver(knots.read(0));
    const most = lanesToSlab(samples);
    const storage = new Float64Array(most * samples.length);
    const visit = (x: Lanes, out: Lanes): void => {
      solve(x, new Lanes({ storage, dtype: "float64" }, 0, x.count, 1, x.length, x.count));
      evaluate(x, storage, out, lists, fill ?? NaN);
    };
    eachSlab(samples, output, visit, most);
  },
});

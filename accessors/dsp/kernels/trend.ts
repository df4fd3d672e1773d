// SciPy's detrend, by the normal equations. Their sums are carried forwards, and the fit backwards.
import { inverse, Matrix } from "ml-matrix";
import type { LaneContext } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import { defineSignalOperation } from "./signal-operation.js";
import { TILE } from "./slide.js";

/** The inverse Gram matrix of 1 and t, where t = i / n at each of n samples; of 1 alone if not `linear`. */
function inverseGram(n: number, linear: boolean): number[] {
  if (!linear || n < 2) return [1 / n, 0, 0, 0];
  const [sum, squares] = [(n - 1) / 2, ((n - 1) * (2 * n - 1)) / (6 * n)];
  return inverse(Matrix.from1DArray(2, 2, [n, sum, sum, squares])).to1DArray();
}

/** Visits each tile of each lane, with the t of its first sample. */
function eachTile(
  input: Lanes,
  context: LaneContext,
  visit: (values: Float64Array, lane: number, start: number, t: number) => void,
): void {
  const scratch = new Float64Array(Math.min(TILE, input.length));
  for (let start = 0; start < input.length; start += TILE) {
    const values = scratch.subarray(0, input.length - start);
    const t = (context.start + start) / context.total;
    for (let k = 0; k < input.count; k++) visit(input.read(k, values, start), k, start, t);
  }
}

export const runDetrend = defineSignalOperation<{ readonly linear: boolean }>({
  name: "dsp.detrend",
  carry: () => ({ size: 2, direction: "both" }),
  run(input, output, { linear }, context) {
    const { count, length } = input;
    const [sums, fits] = [context.forward, context.backward].map((state) =>
      state.length > 0 ? state : new Float64Array(2 * count),
    );
    const [stride, dt] = [sums.length / count, 1 / context.total];
    eachTile(input, context, (values, k, _start, t) => {
      let [sum, moment] = [0, 0];
      for (let i = 0; i < values.length; i++) {
        sum += values[i];
        moment += i * values[i];
      }
      sums[k * stride] += sum;
      sums[k * stride + 1] += t * sum + dt * moment;
    });
    const spoilt = [...Array(count).keys()].filter((k) => Number.isNaN(sums[k * stride]));
    if (context.stateOnly) return spoilt;
    if (context.start + length === context.total) {
      const [a, b, c, d] = inverseGram(context.total, linear);
      for (let s = 0; s < sums.length; s += stride) {
        fits[s] = a * sums[s] + b * sums[s + 1];
        fits[s + 1] = c * sums[s] + d * sums[s + 1];
      }
    }
    eachTile(input, context, (values, k, start, t) => {
      const slope = fits[k * stride + 1];
      const [level, rise] = [fits[k * stride] + slope * t, slope * dt];
      for (let i = 0; i < values.length; i++) values[i] -= level + rise * i;
      output.write(k, values, start);
    });
    return spoilt;
  },
});

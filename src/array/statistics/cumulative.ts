import { isBigInt, isFloat, isNullable, widthOf } from "../dtype.js";
import { type LaneKernel, registerKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { roundToMicrosecond } from "../microsecond.js";
import { lost } from "./cells.js";
import { addInto, multiplyInto, requireExact, sumAt } from "./product.js";
import { floatOrTime } from "./real.js";
import { eachRun, eachStretch, type Floats } from "./tile.js";

export type CumulativeKernel = LaneKernel<{ skipna: boolean }>;

/** `cumsumKernel` for real floats, with each sum in a register for a stretch of its lane. */
function runSums(
  state: Float64Array,
  x: Lanes,
  y: Lanes,
  skipna: boolean,
  first: number,
  n: number,
): void {
  const from = x.storage as Floats;
  const to = y.storage as Floats;
  const { step } = x;
  const { step: toStep } = y;
  for (let k = 0; k < x.count; k++) {
    let i = x.offset + k * x.laneStride + first * step;
    let j = y.offset + k * y.laneStride + first * toStep;
    let sum = state[4 * k];
    let error = state[4 * k + 1];
    for (let left = n; left > 0; left--, i += step, j += toStep) {
      const value = from[i];
      if (value === value || !skipna) {
        error += lost(sum, value, sum + value);
        sum += value;
      }
      to[j] = Number.isFinite(sum) ? sum + error : sum;
    }
    state[4 * k] = sum;
    state[4 * k + 1] = error;
  }
}

/** Running sums. The state is a compensated sum for each complex part. */
export const cumsumKernel = registerKernel<CumulativeKernel>({
  name: "cumsum",
  dtype: floatOrTime,
  carry: () => ({ size: 4, direction: "forward" }),
  run([x], output, { skipna }, { forward }) {
    if (isFloat(x.dtype)) {
      eachStretch(x, (first, n) => runSums(forward, x, output, skipna, first, n));
      return;
    }
    const width = widthOf(x.dtype);
    const visit = (run: Float64Array, lane: number, _: number, across: boolean): void => {
      for (let i = 0, at = 4 * lane; i < run.length; i += width, at += across ? 4 : 0) {
        const skipped = skipna && (Number.isNaN(run[i]) || Number.isNaN(run[i + width - 1]));
        for (let part = 0; part < width; part++) {
          if (!skipped) addInto(forward, at + 2 * part, run[i + part]);
          run[i + part] = sumAt(forward, at + 2 * part);
        }
      }
      if (isBigInt(x.dtype)) for (const sum of run) requireExact("cumsum", sum);
      if (x.dtype === "timedelta") run.set(run.map(roundToMicrosecond));
    };
    eachRun(x, visit, output);
  },
});

/** Running products. The state is the two parts of the product. */
export const cumprodKernel = registerKernel<CumulativeKernel>({
  name: "cumprod",
  carry: () => ({ size: 2, direction: "forward" }),
  run([x], output, { skipna }, { forward, start }) {
    const [width, whole] = [widthOf(x.dtype), !isNullable(x.dtype)];
    if (start === 0) for (let k = 0; k < x.count; k++) forward[2 * k] = 1;
    const visit = (run: Float64Array, lane: number, _: number, across: boolean): void => {
      for (let i = 0, at = 2 * lane; i < run.length; i += width, at += across ? 2 : 0) {
        const im = width === 2 ? run[i + 1] : 0;
        const skipped = skipna && (Number.isNaN(run[i]) || Number.isNaN(im));
        if (!skipped) multiplyInto(forward, at, run[i], im);
        // Integers give NaN only when a zero meets an overflow.
        if (whole) forward[at] ||= 0;
        for (let part = 0; part < width; part++) run[i + part] = forward[at + part];
      }
      if (isBigInt(x.dtype)) for (const product of run) requireExact("cumprod", product);
    };
    eachRun(x, visit, output);
  },
});

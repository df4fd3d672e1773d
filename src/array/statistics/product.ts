import { DimwiseError } from "../../errors/error.js";
import { floatResult, isBigInt, isFloat, isNullable, widthOf } from "../dtype.js";
import { type ReductionKernel, registerKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { addWeighedRows } from "../rows.js";
import { lost } from "./cells.js";
import { isDefined, type StatisticKernel } from "./real.js";
import { eachRun, eachStretch, type Floats } from "./tile.js";

/** Refuses a result of 64-bit integers that float64 may have rounded. */
export function requireExact(op: string, value: number): void {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
  throw new DimwiseError(
    "PRECISION_LOSS",
    `${op}: a result of about ${value} lies beyond 2^53, where float64 rounds integers. ` +
      `To accept the rounding, call astype("float64") first.`,
  );
}

/** Multiplies the complex number at `at` by another. Real ones stay so, also when infinite. */
export function multiplyInto(state: Float64Array, at: number, re: number, im: number): void {
  const a = state[at];
  const b = state[at + 1];
  state[at] = b === 0 && im === 0 ? a * re : a * re - b * im;
  if (b !== 0 || im !== 0) state[at + 1] = a * im + b * re;
}

function setNumber(output: Lanes, lane: number, re: number, im: number): void {
  output.set(lane, 0, output.dtype === "complex128" ? { re, im } : re);
}

/** A cell holds the samples present and seen, the product's two parts, and whether it is of integers. */
export const prodKernel = registerKernel<StatisticKernel>({
  name: "prod",
  start: (_, [dtype]) => [0, 0, 1, 0, Number(!isNullable(dtype))],
  add(state, [x]) {
    const width = widthOf(x.dtype);
    eachRun(x, (run, lane, _, across) => {
      for (let i = 0, at = 5 * lane; i < run.length; i += width, at += across ? 5 : 0) {
        const im = width === 2 ? run[i + 1] : 0;
        state[at + 1]++;
        if (Number.isNaN(run[i]) || Number.isNaN(im)) continue;
        state[at]++;
        multiplyInto(state, at + 2, run[i], im);
      }
    });
  },
  merge(state, later) {
    for (let at = 0; at < state.length; at += 5) {
      state[at] += later[at];
      state[at + 1] += later[at + 1];
      multiplyInto(state, at + 2, later[at + 2], later[at + 3]);
    }
  },
  finish(state, output, params) {
    for (let k = 0, at = 0; k < output.count; k++, at += 5) {
      // Integers give NaN only when a zero meets an overflow.
      const re = state[at + 4] ? state[at + 2] || 0 : state[at + 2];
      if (params.exact) requireExact("prod", re);
      if (isDefined(state, at, params)) setNumber(output, k, re, state[at + 3]);
      else setNumber(output, k, NaN, NaN);
    }
  },
});

/** Adds to the sum at `at`, and its rounding error to the number after it. */
export function addInto(state: Float64Array, at: number, value: number): void {
  const sum = state[at] + value;
  state[at + 1] += lost(state[at], value, sum);
  state[at] = sum;
}

/** The sum that `addInto` has made. */
export const sumAt = (state: Float64Array, at: number): number =>
  Number.isFinite(state[at]) ? state[at] + state[at + 1] : state[at];

/** `dotKernel` for real floats, with each sum in a register for a stretch of its lane. */
function addProducts(state: Float64Array, x: Lanes, y: Lanes, first: number, n: number): void {
  const a = x.storage as Floats;
  const b = y.storage as Floats;
  const { step: aStep } = x;
  const { step: bStep } = y;
  for (let k = 0; k < x.count; k++) {
    let i = x.offset + k * x.laneStride + first * aStep;
    let j = y.offset + k * y.laneStride + first * bStep;
    let sum = state[5 * k];
    let error = state[5 * k + 1];
    for (let left = n; left > 0; left--, i += aStep, j += bStep) {
      const product = a[i] * b[j];
      error += lost(sum, product, sum + product);
      sum += product;
    }
    state[5 * k] = sum;
    state[5 * k + 1] = error;
  }
}

/**
 * The sum of the products of two inputs. A cell holds a compensated sum for each complex part, and
 * whether it must be exact.
 */
export const dotKernel = registerKernel<ReductionKernel>({
  name: "dot",
  dtype: floatResult,
  start: (_, dtypes) => [0, 0, 0, 0, Number(dtypes.some(isBigInt) && !dtypes.some(isNullable))],
  add(state, [x, y]) {
    if (isFloat(x.dtype) && isFloat(y.dtype)) {
      if (addWeighedRows(state, 5, x, y)) return;
      eachStretch(x, (first, n) => addProducts(state, x, y, first, n));
      return;
    }
    const [xWidth, yWidth] = [widthOf(x.dtype), widthOf(y.dtype)];
    const yAcross = y.transposed();
    let other = new Float64Array();
    eachRun(x, (run, lane, position, across) => {
      const n = run.length / xWidth;
      if (other.length !== n * yWidth) other = new Float64Array(n * yWidth);
      const b = across ? yAcross.read(position, other, lane) : y.read(lane, other, position);
      for (let i = 0, at = 5 * lane; i < n; i++, at += across ? 5 : 0) {
        const re = run[i * xWidth];
        addInto(state, at, re * b[i * yWidth]);
        if (state[at + 4]) requireExact("dot", re * b[i]);
        if (yWidth === 2) addInto(state, at + 2, re * b[2 * i + 1]);
        if (xWidth === 2) addInto(state, at + 2, run[2 * i + 1] * b[i * yWidth]);
        if (xWidth + yWidth === 4) addInto(state, at, -run[2 * i + 1] * b[2 * i + 1]);
      }
    });
  },
  merge(state, later) {
    for (let at = 0; at < state.length; at += 5) {
      for (const part of [at, at + 2]) {
        addInto(state, part, later[part]);
        state[part + 1] += later[part + 1];
      }
    }
  },
  finish(state, output) {
    for (let k = 0; k < output.count; k++) {
      if (state[5 * k + 4]) requireExact("dot", sumAt(state, 5 * k));
      setNumber(output, k, sumAt(state, 5 * k), sumAt(state, 5 * k + 2));
    }
  },
});

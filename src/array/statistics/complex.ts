import type { DType } from "../dtype.js";
import { registerKernel } from "../kernel.js";
import { Lanes } from "../lanes.js";
import { CELL, spreadOf, totalOf } from "./cells.js";
import { isDefined, type StatisticKernel, type StatisticParams } from "./real.js";
import { moments, type Summary, sums } from "./summaries.js";

/** A reduction of complex numbers, from one cell of a summary for each of their two parts. */
function byParts(
  name: string,
  summary: Summary,
  dtype: DType,
  result: (
    state: Float64Array,
    re: number,
    im: number,
    params: StatisticParams,
  ) => [number, number?],
): StatisticKernel {
  return registerKernel<StatisticKernel>({
    name: `${name}.complex`,
    dtype: () => dtype,
    start: (params, dtypes) => [...summary.start(params, dtypes), ...summary.start(params, dtypes)],
    add(state, [z], params) {
      const storage = new Float64Array(2 * z.length);
      const parts = new Lanes({ storage, dtype: "float64" }, 0, 2, 1, z.length, 2);
      for (let k = 0; k < z.count; k++) {
        z.read(k, storage);
        // A number is missing if either part is.
        for (let i = 0; i < storage.length; i++) if (Number.isNaN(storage[i])) storage[i ^ 1] = NaN;
        summary.add(state.subarray(2 * k * CELL, 2 * (k + 1) * CELL), [parts], params);
      }
    },
    merge: summary.merge,
    finish(state, output, params) {
      for (let k = 0, at = 0; k < output.count; k++, at += 2 * CELL) {
        const [re, im = NaN] = isDefined(state, at, params)
          ? result(state, at, at + CELL, params)
          : [NaN];
        output.set(k, 0, dtype === "complex128" ? { re, im } : re);
      }
    },
  });
}

export const complexSumKernel = byParts("sum", sums, "complex128", (state, re, im) => [
  totalOf(state, re),
  totalOf(state, im),
]);

export const complexMeanKernel = byParts("mean", sums, "complex128", (state, re, im) => [
  totalOf(state, re) / state[re],
  totalOf(state, im) / state[re],
]);

function varianceOf(
  state: Float64Array,
  re: number,
  im: number,
  { ddof = 0 }: StatisticParams,
): number {
  return state[re] > ddof ? (spreadOf(state, re) + spreadOf(state, im)) / (state[re] - ddof) : NaN;
}

export const complexVarianceKernel = byParts("var", moments, "float64", (...cell) => [
  varianceOf(...cell),
]);
export const complexStdKernel = byParts("std", moments, "float64", (...cell) => [
  Math.sqrt(varianceOf(...cell)),
]);

import { DimwiseError } from "../../errors/error.js";
import {
  type DType,
  floatResult,
  isBigInt,
  isNullable,
  isTime,
  type NumberStorage,
  type Scalar,
} from "../dtype.js";
import { type ReductionKernel, registerKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { roundToMicrosecond } from "../microsecond.js";
import { exactNumber, isMissing, scalarsEqual } from "../scalar.js";
import { CELL } from "./columns.plain.js";
import { extremes, moments, spreadOf, type Summary, sums, totalOf } from "./summaries.js";

/** The parameters of the built-in reductions. */
export interface StatisticParams {
  readonly skipna: boolean;
  readonly minCount?: number;
  readonly ddof?: number;
  /** Whether the samples are 64-bit integers, whose sum or product must not be rounded. */
  readonly exact?: boolean;
}

export type StatisticKernel = ReductionKernel<StatisticParams>;

/** The dtype of a sum or a mean: times stay times. */
export const floatOrTime = ([dtype]: readonly DType[]): DType =>
  isTime(dtype) ? dtype : floatResult([dtype]);

/** Whether a cell, which starts with the counts of samples present and seen, has a result. */
export function isDefined(
  state: Float64Array,
  at: number,
  { skipna, minCount = 0 }: StatisticParams,
): boolean {
  return state[at] >= minCount && (skipna || state[at] === state[at + 1]);
}

export function noSamples(op: string, dtype: DType): DimwiseError {
  const message = `${op}: there are no samples, and ${dtype} has no missing value to stand for the result.`;
  return new DimwiseError(
    "SHAPE_MISMATCH",
    `${message} Select some, or convert with astype("float64").`,
  );
}

/** A reduction whose result is one number, worked out from a cell of a summary. */
function statistic(
  name: string,
  summary: Summary,
  dtype: (dtypes: readonly DType[]) => DType,
  result: (state: Float64Array, at: number, params: StatisticParams) => number,
): StatisticKernel {
  return registerKernel<StatisticKernel>({
    name,
    ...summary,
    dtype,
    finish(state, output, params) {
      const out = output.storage as NumberStorage;
      const [time, nullable] = [isTime(output.dtype), isNullable(output.dtype)];
      for (let at = 0, to = output.offset; at < state.length; at += CELL, to += output.laneStride) {
        const value = isDefined(state, at, params) ? result(state, at, params) : NaN;
        if (!nullable && Number.isNaN(value)) throw noSamples(name, output.dtype);
        out[to] = time ? roundToMicrosecond(value) : value;
      }
    },
  });
}

export const sumKernel = statistic("sum", sums, floatOrTime, (state, at, { exact }) =>
  exact ? exactNumber(BigInt(state[at + 2]) + BigInt(state[at + 3])) : totalOf(state, at),
);

export const meanKernel = statistic(
  "mean",
  sums,
  floatOrTime,
  (state, at) => totalOf(state, at) / state[at],
);

function varianceOf(state: Float64Array, at: number, { ddof = 0 }: StatisticParams): number {
  return state[at] > ddof ? spreadOf(state, at) / (state[at] - ddof) : NaN;
}

export const varianceKernel = statistic("var", moments, floatResult, varianceOf);

export const stdKernel = statistic("std", moments, floatOrTime, (state, at, params) =>
  Math.sqrt(varianceOf(state, at, params)),
);

const same = ([dtype]: readonly DType[]): DType => dtype;

export const minKernel = statistic("min", extremes, same, (state, at) =>
  state[at] > 0 ? state[at + 2] : NaN,
);
export const maxKernel = statistic("max", extremes, same, (state, at) =>
  state[at] > 0 ? state[at + 3] : NaN,
);

/**
 * Cells of `sums` in which the number at `slot` counts the samples that pass a test. Where `sums`
 * gives that count by itself, as `isFast` says, it does the work.
 */
function tally(
  slot: number,
  isFast: (dtype: DType) => boolean,
  test: (value: Scalar) => boolean,
): Summary {
  const add = (state: Float64Array, x: Lanes): void => {
    for (let k = 0, at = 0; k < x.count; k++, at += CELL) {
      let passed = 0;
      for (let i = 0; i < x.length; i++) if (test(x.get(k, i))) passed++;
      state[at + slot] += passed;
      if (slot > 0) state[at] += x.length;
      state[at + 1] += x.length;
    }
  };
  return {
    ...sums,
    add: (state, [x]) => (isFast(x.dtype) ? sums.add(state, [x], null) : add(state, x)),
  };
}

const present = tally(
  0,
  (dtype) => !(isBigInt(dtype) || dtype === "string" || dtype === "complex128"),
  (value) => !isMissing(value),
);

// As in NumPy, NaN is true.
const truths = tally(
  2,
  (dtype) => dtype === "bool",
  (value) => (typeof value === "string" ? value !== "" : value !== null && !scalarsEqual(value, 0)),
);

export const countKernel = statistic(
  "count",
  present,
  () => "float64",
  (state, at) => state[at],
);
export const anyKernel = statistic(
  "any",
  truths,
  () => "bool",
  (state, at) => Number(state[at + 2] > 0),
);
export const allKernel = statistic(
  "all",
  truths,
  () => "bool",
  (state, at) => Number(state[at + 2] === state[at]),
);

import { DimwiseError } from "../../errors/error.js";
import {
  type DType,
  floatResult,
  isBigInt,
  isFloat,
  isNullable,
  isTime,
  type Scalar,
} from "../dtype.js";
import { type ReductionKernel, registerKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { roundToMicrosecond } from "../microsecond.js";
import { copyRun } from "../runs.js";
import { exactNumber, isMissing, scalarsEqual } from "../scalar.js";
import { CELL, spreadOf, totalOf } from "./cells.js";
import { extremes, moments, type Summary, sums, writeMeans } from "./summaries.js";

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

/** Works out the result of each of `n` cells. Each statistic has a loop of its own, to be compiled on its own. */
type Results = (out: Float64Array, state: Float64Array, n: number, params: StatisticParams) => void;

let scratch = new Float64Array();

/**
 * A reduction whose result is one number, worked out from a cell of a summary. `writeFloats` does the
 * same faster for many cells, where all are defined.
 */
function statistic(
  name: string,
  summary: Summary,
  dtype: (dtypes: readonly DType[]) => DType,
  results: Results,
  writeFloats?: (state: Float64Array, output: Lanes) => void,
): StatisticKernel {
  return registerKernel<StatisticKernel>({
    name,
    ...summary,
    dtype,
    finish(state, output, params) {
      const n = output.count;
      const allDefined = params.skipna && !params.minCount;
      if (writeFloats && allDefined && n >= 64 && isFloat(output.dtype)) {
        writeFloats(state, output);
        return;
      }
      const out = scratch.length < n ? (scratch = new Float64Array(n)) : scratch;
      results(out, state, n, params);
      if (!allDefined) {
        for (let k = 0; k < n; k++) if (!isDefined(state, k * CELL, params)) out[k] = NaN;
      }
      if (isTime(output.dtype)) for (let k = 0; k < n; k++) out[k] = roundToMicrosecond(out[k]);
      if (!isNullable(output.dtype) && out.subarray(0, n).includes(NaN))
        throw noSamples(name, output.dtype);
      const { storage, offset, laneStride } = output;
      // The native copy rounds to float32 more slowly than a loop.
      if (storage instanceof Float32Array)
        for (let k = 0; k < n; k++) storage[offset + k * laneStride] = out[k];
      else copyRun(storage, offset, laneStride, out, 0, 1, n);
    },
  });
}

export const sumKernel = statistic("sum", sums, floatOrTime, (out, state, n, { exact }) => {
  for (let k = 0, at = 0; k < n; k++, at += CELL) {
    out[k] = totalOf(state, at);
    if (exact) exactNumber(BigInt(state[at + 2]) + BigInt(state[at + 3]));
  }
});

const means: Results = (out, state, n) => {
  for (let k = 0, at = 0; k < n; k++, at += CELL) out[k] = totalOf(state, at) / state[at];
};

export const meanKernel = statistic("mean", sums, floatOrTime, means, writeMeans);

const variances: Results = (out, state, n, { ddof = 0 }) => {
  for (let k = 0, at = 0; k < n; k++, at += CELL) {
    out[k] = state[at] > ddof ? spreadOf(state, at) / (state[at] - ddof) : NaN;
  }
};

export const varianceKernel = statistic("var", moments, floatResult, variances);

export const stdKernel = statistic("std", moments, floatOrTime, (out, state, n, params) => {
  variances(out, state, n, params);
  for (let k = 0; k < n; k++) out[k] = Math.sqrt(out[k]);
});

const extreme = (name: string, slot: number): StatisticKernel =>
  statistic(
    name,
    extremes,
    ([dtype]) => dtype,
    (out, state, n) => {
      for (let k = 0, at = 0; k < n; k++, at += CELL)
        out[k] = state[at] > 0 ? state[at + slot] : NaN;
    },
  );

export const minKernel = extreme("min", 2);
export const maxKernel = extreme("max", 3);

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
    gathers: (dtype) => (isFast(dtype) ? "sums" : undefined),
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

const counted = (): DType => "float64";
const logical = (): DType => "bool";

export const countKernel = statistic("count", present, counted, (out, state, n) => {
  for (let k = 0; k < n; k++) out[k] = state[k * CELL];
});

export const anyKernel = statistic("any", truths, logical, (out, state, n) => {
  for (let k = 0; k < n; k++) out[k] = Number(state[k * CELL + 2] > 0);
});

export const allKernel = statistic("all", truths, logical, (out, state, n) => {
  for (let k = 0; k < n; k++) out[k] = Number(state[k * CELL + 2] === state[k * CELL]);
});

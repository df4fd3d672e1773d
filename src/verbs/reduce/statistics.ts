// Each reduction once: its options, the dtypes that it takes, its kernel, and what becomes of units.
// The plain verbs, groups and windows all run these.
import * as z from "zod";
import { type DType, isBigInt, isNumeric, isReal, isTime } from "../../array/dtype.js";
import {
  complexMeanKernel,
  complexStdKernel,
  complexSumKernel,
  complexVarianceKernel,
} from "../../array/statistics/complex.js";
import { pickKernel } from "../../array/statistics/pick.js";
import * as real from "../../array/statistics/real.js";
import { defineOptions } from "../../errors/options.js";
import { type Attrs, withUnits } from "../../labels/attrs.js";
import type { Statistic } from "../../labels/reduction.js";

export interface SkipOptions {
  /** Whether missing values are left out. If not, one makes the result missing. Default `true`. */
  readonly skipna?: boolean;
}

export interface SumOptions extends SkipOptions {
  /** The result is missing where fewer samples than this are present. Default 0. */
  readonly minCount?: number;
}

export interface VarianceOptions extends SkipOptions {
  /** The divisor is the number of samples less this. Default 0. */
  readonly ddof?: number;
}

export const skipShape = () => ({ skipna: z.boolean().default(true) });
export const readSkip = defineOptions(skipShape);
const readSum = defineOptions(() => ({ ...skipShape(), minCount: z.int().min(0).default(0) }));
const readVariance = defineOptions(() => ({ ...skipShape(), ddof: z.number().min(0).default(0) }));
const readNone = defineOptions(() => ({}));

export const unitless = (attrs: Attrs): Attrs => withUnits(attrs, undefined);
export const isSummable = (dtype: DType): boolean => isNumeric(dtype) || dtype === "timedelta";
export const isOrdered = (dtype: DType): boolean => dtype !== "complex128";
/** Whether float64 holds every value of the dtype. */
export const fitsFloat = (dtype: DType): boolean =>
  (isReal(dtype) && !isBigInt(dtype)) || isTime(dtype);
const always = (): boolean => true;

/** A statistic with one kernel for real numbers and one for complex. */
function numeric(
  op: string,
  [forReal, forComplex]: readonly real.StatisticKernel[],
  params: real.StatisticParams,
  accepts: Statistic["accepts"],
  attrs?: Statistic["attrs"],
): Statistic {
  return {
    op,
    accepts,
    attrs,
    call: (dtype) => ({
      kernel: dtype === "complex128" ? forComplex : forReal,
      params: isBigInt(dtype) ? { ...params, exact: true } : params,
    }),
  };
}

export const sum = (options: unknown): Statistic =>
  numeric("sum", [real.sumKernel, complexSumKernel], readSum("sum", options), isSummable);

export const mean = (options: unknown): Statistic =>
  numeric(
    "mean",
    [real.meanKernel, complexMeanKernel],
    readSkip("mean", options),
    (dtype) => dtype !== "string",
  );

export const variance = (options: unknown): Statistic =>
  numeric(
    "var",
    [real.varianceKernel, complexVarianceKernel],
    readVariance("var", options),
    isNumeric,
    unitless,
  );

export const std = (options: unknown): Statistic =>
  numeric("std", [real.stdKernel, complexStdKernel], readVariance("std", options), isSummable);

function extreme(which: "min" | "max", kernel: real.StatisticKernel, options: unknown): Statistic {
  const params = readSkip(which, options);
  return {
    op: which,
    accepts: isOrdered,
    call: (dtype) =>
      fitsFloat(dtype) ? { kernel, params } : { kernel: pickKernel, params: { ...params, which } },
  };
}

export const min = (options: unknown): Statistic => extreme("min", real.minKernel, options);
export const max = (options: unknown): Statistic => extreme("max", real.maxKernel, options);

export function end(which: "first" | "last", options: unknown): Statistic {
  const params = { ...readSkip(which, options), which };
  return { op: which, accepts: always, call: () => ({ kernel: pickKernel, params }) };
}

function tally(kernel: real.StatisticKernel, options: unknown): Statistic {
  readNone(kernel.name, options);
  return numeric(kernel.name, [kernel, kernel], { skipna: true }, always, unitless);
}

export const count = (options?: unknown): Statistic => tally(real.countKernel, options);
export const all = (options?: unknown): Statistic => tally(real.allKernel, options);
export const any = (options?: unknown): Statistic => tally(real.anyKernel, options);

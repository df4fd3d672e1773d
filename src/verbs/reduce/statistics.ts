// Each reduction once: its options, the dtypes that it takes, its kernel, and what becomes of units.
// The plain verbs, groups and windows all run these.
import { type DType, isBigInt, isNumeric, isReal, isTime } from "../../array/dtype.js";
import type { LaneKernel } from "../../array/kernel.js";
import {
  complexMeanKernel,
  complexStdKernel,
  complexSumKernel,
  complexVarianceKernel,
} from "../../array/statistics/complex.js";
import { pickKernel } from "../../array/statistics/pick.js";
import { prodKernel } from "../../array/statistics/product.js";
import {
  QUANTILE_METHODS,
  quantileKernel,
  type QuantileMethod,
} from "../../array/statistics/quantile.js";
import * as real from "../../array/statistics/real.js";
import { DimwiseError } from "../../errors/error.js";
import { type Check, is } from "../../errors/is.js";
import { defineOptions, requireFunction, validate } from "../../errors/options.js";
import { isList, show } from "../../errors/show.js";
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

export interface QuantileOptions extends SkipOptions {
  /** Which of NumPy's definitions applies. Default `"linear"`. */
  readonly method?: QuantileMethod;
}

/** The dimension that a list of quantiles adds. */
export type QuantileDim<Q> = Q extends number ? never : "quantile";

/** Makes one number of some samples, which it may change. Missing ones are NaN. */
export type Reducer = (values: Float64Array) => number | boolean;

const skipShape = (): { skipna: Check<boolean> } => ({
  skipna: is.boolean().default(true),
});
export const readSkip = defineOptions(skipShape);
const readSum = defineOptions(() => ({ ...skipShape(), minCount: is.int().min(0).default(0) }));
const readVariance = defineOptions(() => ({ ...skipShape(), ddof: is.number().min(0).default(0) }));
const readQuantile = defineOptions(() => ({
  ...skipShape(),
  method: is.oneOf(QUANTILE_METHODS).default("linear"),
}));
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

export const prod = (options: unknown): Statistic =>
  numeric("prod", [prodKernel, prodKernel], readSum("prod", options), isNumeric, unitless);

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

function end(which: "first" | "last", options: unknown): Statistic {
  const params = { ...readSkip(which, options), which };
  return { op: which, accepts: always, call: () => ({ kernel: pickKernel, params }) };
}

export const first = (options: unknown): Statistic => end("first", options);
export const last = (options: unknown): Statistic => end("last", options);

function tally(kernel: real.StatisticKernel, options: unknown): Statistic {
  readNone(kernel.name, options);
  return numeric(kernel.name, [kernel, kernel], { skipna: true }, always, unitless);
}

export const count = (options?: unknown): Statistic => tally(real.countKernel, options);
export const all = (options?: unknown): Statistic => tally(real.allKernel, options);
export const any = (options?: unknown): Statistic => tally(real.anyKernel, options);

const isRanked = (dtype: DType): boolean => isReal(dtype) || isTime(dtype);

export function median(options: unknown): Statistic {
  const params = { ...readSkip("median", options), q: 0.5, method: "linear" };
  return { op: "median", accepts: isRanked, call: () => ({ kernel: quantileKernel, params }) };
}

export function quantile(given: unknown, options: unknown): Statistic {
  const share = is.number().min(0).max(1);
  const q = isList(given)
    ? validate("quantile: q", is.array(share), Array.from(given))
    : validate("quantile: q", share, given);
  const params = { ...readQuantile("quantile", options), q };
  const outputDims = typeof q === "number" ? [] : ["quantile"];
  return {
    op: "quantile",
    accepts: isRanked,
    outputDims,
    coords: { quantile: [outputDims, q] },
    call: () => ({ kernel: quantileKernel, params }),
  };
}

export function custom(fn: Reducer): Statistic {
  requireFunction("reduce", fn);
  const kernel: LaneKernel = {
    name: "reduce",
    shape: () => [],
    run([x], output) {
      for (let k = 0; k < x.count; k++) {
        const result: unknown = fn(x.read(k));
        if (typeof result !== "number" && typeof result !== "boolean") {
          const message = `reduce: the function must return a number, but gave ${show(result)}.`;
          throw new DimwiseError(
            "INVALID_ARGUMENT",
            `${message} For other results, use applyAlong.`,
          );
        }
        output.set(k, 0, Number(result));
      }
    },
  };
  return { op: "reduce", attrs: unitless, call: () => ({ kernel, params: null }) };
}

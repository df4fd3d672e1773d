import {
  type Attrs,
  type Container,
  DimwiseError,
  type SkipOptions,
  type VarianceOptions,
} from "dimwise/core";
import { defineOptions, is, isContainer, isNumeric, show, withUnits } from "dimwise/kit";
import { covariance, type CovarianceParams } from "./kernels/covariance.js";
import { spread, type SpreadParams, total, type TotalParams } from "./kernels/moments.js";
import type { Plan, Statistic } from "./statistic.js";

const readNone = defineOptions(() => ({}));
const readSkip = defineOptions(() => ({ skipna: is.boolean().default(true) }));
const readSpread = defineOptions(() => ({
  skipna: is.boolean().default(true),
  ddof: is.number().min(0).default(0),
}));

export const unitless = (attrs: Attrs): Attrs => withUnits(attrs, undefined);

/** The attrs of a sum of weights. */
export const inWeightUnits = (data: Attrs, weights: Attrs): Attrs => withUnits(data, weights.units);

/** The attrs of a sum of products, whose units are known only if the weights have none. */
const inProductUnits = (data: Attrs, { units = "1" }: Attrs): Attrs =>
  units === "1" || units === 1 || units === "" ? data : unitless(data);

const fixed = <Params>(op: string, unsigned: boolean, plan: Plan<Params>): Statistic<Params> => ({
  op,
  unsigned,
  plan: () => plan,
});

export function sum(options?: SkipOptions): Statistic<TotalParams> {
  const op = "weighted sum";
  const params = { result: "sum", ...readSkip(op, options) } as const;
  return fixed<TotalParams>(op, false, {
    reduction: total,
    accepts: isNumeric,
    params,
    attrs: inProductUnits,
  });
}

export function mean(options?: SkipOptions): Statistic<TotalParams> {
  const op = "weighted mean";
  const params = { result: "mean", ...readSkip(op, options) } as const;
  return fixed<TotalParams>(op, false, { reduction: total, accepts: isNumeric, params });
}

export function sumOfWeights(options?: object): Statistic<TotalParams> {
  const op = "weighted sumOfWeights";
  const params = { result: "weight", ...readNone(op, options), skipna: true } as const;
  return fixed<TotalParams>(op, false, {
    reduction: total,
    accepts: isNumeric,
    params,
    attrs: inWeightUnits,
  });
}

export function sumOfSquares(options?: SkipOptions): Statistic<SpreadParams> {
  const op = "weighted sumOfSquares";
  const params = { result: "squares", ddof: 0, ...readSkip(op, options) } as const;
  return fixed<SpreadParams>(op, false, { reduction: spread, params, attrs: unitless });
}

export function variance(options?: VarianceOptions): Statistic<SpreadParams> {
  const op = "weighted var";
  const params = { result: "variance", ...readSpread(op, options) } as const;
  return fixed<SpreadParams>(op, true, { reduction: spread, params, attrs: unitless });
}

export function std(options?: VarianceOptions): Statistic<SpreadParams> {
  const op = "weighted std";
  const params = { result: "std", ...readSpread(op, options) } as const;
  return fixed<SpreadParams>(op, true, { reduction: spread, params });
}

function paired(
  op: string,
  other: Container,
  params: CovarianceParams,
): Statistic<CovarianceParams> {
  if (!isContainer(other)) {
    const message = `${op}: expected a second DataArray, Dataset or DataTree, but got ${show(other)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", `${message} The dimension comes after it.`);
  }
  return {
    op,
    unsigned: true,
    other,
    plan: (_, ...others) => ({ reduction: covariance, params, with: others, attrs: unitless }),
  };
}

export function cov(other: Container, options?: VarianceOptions): Statistic<CovarianceParams> {
  const op = "weighted cov";
  return paired(op, other, { result: "cov", ...readSpread(op, options) });
}

export function corr(other: Container, options?: SkipOptions): Statistic<CovarianceParams> {
  const op = "weighted corr";
  return paired(op, other, { result: "corr", ddof: 0, ...readSkip(op, options) });
}

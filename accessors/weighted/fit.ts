import { dataArray, DimwiseError, type SkipOptions } from "dimwise/core";
import {
  defineOptions,
  is,
  isReal,
  isTime,
  parseDuration,
  show,
  timeUnit,
  validate,
} from "dimwise/kit";
import { type FitParams, polyfit as leastSquares } from "./kernels/polyfit.js";
import { unitless } from "./moments.js";
import type { Statistic } from "./statistic.js";
import { lookUp } from "./weights.js";

export interface WeightedPolyfitOptions extends SkipOptions {
  /** The unit in which times since 1970 are counted, such as `"day"` or `"year"`. Default `"s"`. */
  readonly datetimeUnit?: string | undefined;
}

/** Beyond this, powers of the abscissa cannot be told apart in float64. */
const MAX_DEGREE = 30;

const readOptions = defineOptions(() => ({
  skipna: is.boolean().default(true),
  datetimeUnit: is
    .string()
    .refine((unit) => timeUnit(unit, "standard"), 'expected a unit such as "min" or "day"')
    .default("s"),
}));

export function polyfit(
  dim: string,
  degree: number,
  options?: WeightedPolyfitOptions,
): Statistic<FitParams> {
  const op = "weighted polyfit";
  const { skipna, datetimeUnit } = readOptions(op, options);
  validate(`${op}: dim`, is.string(), dim);
  const terms = 1 + validate(`${op}: degree`, is.int().min(0).max(MAX_DEGREE), degree);
  return {
    op,
    unsigned: true,
    leading: "degree",
    plan(node) {
      const labels = lookUp(node, dim);
      if (!isReal(labels.dtype) && !isTime(labels.dtype)) {
        const message = `${op}: the labels of ${show(dim)} are ${labels.dtype}, which has no powers.`;
        throw new DimwiseError("WRONG_DTYPE", `${message} Give it numbers with assignCoords.`);
      }
      const abscissa = dataArray(Float64Array.from(labels.data as Float64Array, Number), {
        dims: dim,
      });
      const [low, high] =
        abscissa.size > 0 ? [abscissa.min().item(), abscissa.max().item()] : [0, 0];
      const unit = isTime(labels.dtype) ? parseDuration(datetimeUnit, labels.calendar) : 1;
      return {
        reduction: leastSquares,
        params: {
          terms,
          skipna,
          centre: (low + high) / 2 || 0,
          radius: (high - low) / 2 || 1,
          unit,
        },
        with: [abscissa],
        attrs: degree === 0 ? (attrs) => attrs : unitless,
        outputDims: ["degree"],
        coords: { degree: Int32Array.from({ length: terms }, (_, k) => degree - k) },
      };
    },
  };
}

import { floatResult, isNumeric, isTime } from "../../array/dtype.js";
import { gradientKernel } from "../../array/gradient.js";
import { type ReductionKernel, registerKernel } from "../../array/kernel.js";
import { dotKernel } from "../../array/statistics/product.js";
import { DimwiseError } from "../../errors/error.js";
import { type Check, is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show, showNames } from "../../errors/show.js";
import { isAccepted } from "../../labels/along.js";
import { type Attrs, withUnits } from "../../labels/attrs.js";
import {
  type Container,
  frameOf,
  mapFrames,
  nodesOf,
  toNames,
  WRAP,
} from "../../labels/container.js";
import { findArray, requireArray } from "../../labels/find-variable.js";
import { Frame, mapVariables } from "../../labels/frame.js";
import { reduceOver } from "../../labels/reduction.js";
import type { Floating, Many, Named, Reshaped } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";
import { parseDuration, timeUnit } from "../../time/duration.js";
import { alongLanes, numbersOf, shapedLike } from "./combination.js";

export interface IntegrateOptions {
  /** The unit of a time-typed coordinate, such as `"h"` or `"day"`. Default `"s"`. */
  readonly datetimeUnit?: string | undefined;
}

export interface DifferentiateOptions extends IntegrateOptions {
  /** The order of the one-sided differences at the two ends. Default 1. */
  readonly edgeOrder?: 1 | 2 | undefined;
}

const unitSchema = (): Check<string> =>
  is
    .string()
    .refine((unit) => timeUnit(unit, "standard"), 'expected a unit such as "min" or "day"')
    .default("s");

const readIntegrate = defineOptions(() => ({ datetimeUnit: unitSchema() }));
const readDifferentiate = defineOptions(() => ({
  datetimeUnit: unitSchema(),
  edgeOrder: is.oneOf([1, 2]).default(1),
}));

/** A sum of samples times widths, in the samples' own precision. */
const integralKernel = registerKernel<ReductionKernel>({
  ...dotKernel,
  name: "integral",
  dtype: ([dtype]) => floatResult([dtype]),
});

/** A coordinate as the distances between neighbours. */
interface Ruler {
  readonly dim: string;
  readonly length: number;
  readonly knots: Float64Array;
  /** How far the knots lie apart for a step of 1. */
  readonly unit: number;
  readonly steps: Float64Array;
  readonly units: unknown;
}

function rulerOf(op: string, name: string, labels: Variable, datetimeUnit: string): Ruler {
  if (labels.dims.length !== 1) {
    const message = `${op}: ${show(name)} must lie along one dimension, but has ${showNames(labels.dims)}.`;
    throw new DimwiseError("SHAPE_MISMATCH", `${message} Name another coordinate.`);
  }
  const x = numbersOf(op, name, labels);
  const time = isTime(labels.dtype);
  const unit = time ? parseDuration(datetimeUnit, labels.calendar) : 1;
  const steps = x.subarray(1).map((next, i) => (next - x[i]) / unit);
  return {
    dim: labels.dims[0],
    length: x.length,
    knots: x,
    unit,
    steps,
    units: time ? datetimeUnit : labels.attrs.units,
  };
}

/** Applies a function to each node that has the coordinate, as at least one must. */
function alongCoordinate<Result>(
  op: string,
  x: Container,
  name: string,
  datetimeUnit: string,
  fn: (frame: Frame, ruler: Ruler) => Frame,
): Result {
  const frames = [...nodesOf(op, x).values()];
  requireArray(op, frames.find((frame) => findArray(frame, name)) ?? frames[0], name);
  return mapFrames(op, x, (frame) => {
    const labels = findArray(frame, name)?.variable;
    return labels ? fn(frame, rulerOf(op, name, labels, datetimeUnit)) : frame;
  });
}

/** The attrs with their units divided or multiplied by the coordinate's, if both are known. */
function withDerivedUnits(attrs: Attrs, operator: "/" | " ", by: unknown): Attrs {
  if (typeof attrs.units !== "string" || typeof by !== "string") return withUnits(attrs, undefined);
  const factors = [attrs.units, by.replace(/\s+since\s.*/i, "")];
  return withUnits(
    attrs,
    factors.map((unit) => (/[\s/*.]/.test(unit) ? `(${unit})` : unit)).join(operator),
  );
}

/**
 * The derivative along a coordinate, by second-order central differences, as NumPy's `gradient`.
 *
 * @example
 * level.differentiate("time", { datetimeUnit: "h" });
 */
export function differentiate<X extends Container>(
  x: X,
  coord: string,
  options?: DifferentiateOptions,
): Floating<X> {
  const op = "differentiate";
  const { datetimeUnit, edgeOrder } = readDifferentiate(op, options);
  return alongCoordinate(op, x, coord, datetimeUnit, (frame, ruler) => {
    const { dim, length, knots, unit, steps, units } = ruler;
    if (length <= edgeOrder) {
      const message = `${op}: ${show(dim)} has length ${length}, but needs at least ${edgeOrder + 1}.`;
      throw new DimwiseError("SHAPE_MISMATCH", `${message} Select more samples.`);
    }
    if (!steps.every((step) => step > 0) && !steps.every((step) => step < 0)) {
      const message = `${op}: ${show(coord)} must rise or fall throughout, with no repeats and none missing.`;
      throw new DimwiseError("UNSORTED_LABELS", `${message} Sort it with sortby, and drop those.`);
    }
    const dataVars = mapVariables(frame.dataVars, (variable, name) => {
      if (!variable.dims.includes(dim)) return variable;
      if (!isAccepted(op, frame, name, [variable], { accepts: isNumeric })) return variable;
      const call = { kernel: gradientKernel, params: { edgeOrder, unit } };
      const array = alongLanes(call, variable, dim, [knots]);
      return variable.computed(variable.dims, array, withDerivedUnits(variable.attrs, "/", units));
    });
    return frame.with({ dataVars });
  });
}

/**
 * The integral over one coordinate or several, by the trapezoidal rule. A missing value makes it NaN.
 *
 * @example
 * power.integrate("time", { datetimeUnit: "h" });
 */
export function integrate<X extends Container, const A extends Many<string>>(
  x: X,
  coord: A,
  options?: IntegrateOptions,
): Reshaped<X, Named<A>, never, "float"> {
  const op = "integrate";
  const { datetimeUnit } = readIntegrate(op, options);
  const once = (object: Container, name: string): Container =>
    alongCoordinate(op, object, name, datetimeUnit, (frame, { dim, length, steps, units }) => {
      const widths = new Float64Array(length).map(
        (_, i) => ((i > 0 ? steps[i - 1] : 0) + (i < length - 1 ? steps[i] : 0)) / 2,
      );
      const weights = Frame.ofArray("", shapedLike({ dims: [dim], shape: [length] }, widths));
      const statistic = {
        op,
        with: [x[WRAP](weights)],
        accepts: isNumeric,
        attrs: (attrs: Attrs) => withDerivedUnits(attrs, " ", units),
        call: () => ({ kernel: integralKernel, params: null }),
      };
      return frameOf(op, reduceOver(x[WRAP](frame), statistic, dim));
    });
  return toNames(op, coord).reduce(once, x) as Reshaped<X, Named<A>, never, "float">;
}

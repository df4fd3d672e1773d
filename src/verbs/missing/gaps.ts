import { DenseArray } from "../../array/dense.js";
import { isBigInt, isFloat, isNullable, isTime } from "../../array/dtype.js";
import {
  bridgeKernel,
  type Bridging,
  propagateKernel,
  type Propagation,
} from "../../array/gaps.js";
import { fitsTiles } from "../../array/missing.js";
import { mapLanes } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Container, mapFramesAlong } from "../../labels/container.js";
import { positionsAlong } from "../../labels/find-variable.js";
import { type Frame, mapVariables, showVariable } from "../../labels/frame.js";
import { LabelIndex } from "../../labels/label-index.js";
import { type Length, lengthAlong } from "../../labels/length.js";
import { showLabels } from "../../labels/show-scalar.js";
import type { DimsOf } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";

export interface FillOptions {
  /** How many missing values in a row to fill; by default all. */
  readonly limit?: number;
}

export interface InterpolateNaOptions extends FillOptions {
  /** Default `"linear"`. */
  readonly method?: "linear" | "nearest";
  /** The widest gap to fill, measured between the values on its two sides. */
  readonly maxGap?: Length;
  /** With `false`, the samples count as evenly spaced, one apart. Default `true`. */
  readonly useCoordinate?: boolean;
}

const readFill = defineOptions(() => ({ limit: is.int().min(1).optional() }));
const readInterpolate = defineOptions(() => ({
  limit: is.int().min(1).optional(),
  method: is.oneOf(["linear", "nearest"]).default("linear"),
  maxGap: is.length().optional(),
  useCoordinate: is.boolean().default(true),
}));

/** Changes the data variables along a dimension that can have missing values. */
function mapGappy(
  frame: Frame,
  dim: string,
  fn: (v: Variable, axis: number, name: string) => Variable,
): Frame {
  const dataVars = mapVariables(frame.dataVars, (v, name) =>
    v.dims.includes(dim) && isNullable(v.dtype) ? fn(v, v.dims.indexOf(dim), name) : v,
  );
  return frame.with({ dataVars });
}

function propagate<X extends Container>(op: string, x: X, dim: string, options: unknown): X {
  const { limit = null } = readFill(op, options);
  const direction = op === "ffill" ? "forward" : "backward";
  return mapFramesAlong(op, x, [dim], (frame) =>
    mapGappy(frame, dim, (v, axis) => {
      const params: Propagation = { direction, limit, numbers: fitsTiles(v.dtype) };
      return v.computed(v.dims, mapLanes({ kernel: propagateKernel, params }, [v.array], axis));
    }),
  );
}

/**
 * Fills each missing value with the last one before it along a dimension.
 *
 * @example
 * x.ffill("time", { limit: 3 });
 */
export function ffill<X extends Container>(x: X, dim: DimsOf<X>, options?: FillOptions): X {
  return propagate("ffill", x, dim, options);
}

/**
 * Fills each missing value with the next one after it along a dimension.
 *
 * @example
 * x.bfill("time");
 */
export function bfill<X extends Container>(x: X, dim: DimsOf<X>, options?: FillOptions): X {
  return propagate("bfill", x, dim, options);
}

/** The labels as numbers to interpolate by. 64-bit integers count from the first, to stay exact. */
function placesOf(op: string, labels: Variable): Variable {
  const { keys, direction, unique } = LabelIndex.of(labels.array);
  if (labels.dtype === "string" || direction === 0 || !unique) {
    throw new DimwiseError(
      labels.dtype === "string" ? "WRONG_DTYPE" : "UNSORTED_LABELS",
      `${op}: the labels of ${show(labels.dims[0])} must be numbers or times that only rise or only fall, ` +
        `but are ${showLabels(labels)}. Call sortby first, or pass { useCoordinate: false }.`,
    );
  }
  if (!isBigInt(labels.dtype)) return labels;
  const offsets = Float64Array.from(keys, (key) => Number((key as bigint) - (keys[0] as bigint)));
  return labels.with({ array: new DenseArray("float64", labels.shape, offsets) });
}

/** A length that allows for the rounding of the labels, so that 0.4 - 0.1 is within 0.3. */
function withRounding(length: number, places: Variable): number | null {
  if (length === Infinity) return null;
  if (!isFloat(places.dtype) || places.size === 0) return length;
  const ends = [0, places.size - 1].map((at) => Math.abs(places.dense.at(at) as number));
  const step = Math.abs(
    (places.dense.at(Math.min(1, places.size - 1)) as number) - (places.dense.at(0) as number),
  );
  return (
    length +
    Math.min(Math.max(...ends) * (places.dtype === "float32" ? 2 ** -23 : 2 ** -52), step / 4)
  );
}

/**
 * Fills missing values from those on both sides along a dimension. A gap at either end stays.
 *
 * @example
 * x.interpolateNa("time", { maxGap: "3 h" });
 */
export function interpolateNa<X extends Container>(
  x: X,
  dim: DimsOf<X>,
  options?: InterpolateNaOptions,
): X {
  const op = "interpolateNa";
  const { method, limit = null, maxGap, useCoordinate } = readInterpolate(op, options);
  return mapFramesAlong(op, x, [dim], (frame) => {
    const labels = useCoordinate ? frame.labelsOf(dim) : undefined;
    const places = labels ? placesOf(op, labels) : positionsAlong(dim, frame.sizeOf(dim));
    const widest = maxGap === undefined ? Infinity : lengthAlong(`${op}: maxGap`, maxGap, labels);
    const params: Bridging = { method, limit, maxGap: withRounding(widest, places) };
    return mapGappy(frame, dim, (v, axis, name) => {
      if (isFloat(v.dtype) || isTime(v.dtype)) {
        const arrays = [v.array, places.arrayOver(v.dims)];
        return v.computed(v.dims, mapLanes({ kernel: bridgeKernel, params }, arrays, axis));
      }
      if (v.dtype === "string" && !frame.isArray) return v;
      const message = `${op} is not defined for ${v.dtype}, the dtype of ${showVariable(name)}.`;
      throw new DimwiseError("WRONG_DTYPE", `${message} Use ffill, or fill real and imag apart.`);
    });
  });
}

import { convert, mapLanes, reshape } from "../../backend/primitives.js";
import { isNullable } from "../../array/dtype.js";
import { labelAtKernel, pickPositionKernel, positionKernel } from "../../array/statistics/pick.js";
import { DimwiseError } from "../../errors/error.js";
import { show, showNames } from "../../errors/show.js";
import { type Container, dimsOf, frameOf, mapFramesAlong, WRAP } from "../../labels/container.js";
import { positionsAlong } from "../../labels/find-variable.js";
import { mapVariables } from "../../labels/frame.js";
import { reduceOver, type Statistic } from "../../labels/reduction.js";
import type { DimsOf, Reduced } from "../../labels/types.js";
import { withUnits } from "../../labels/attrs.js";
import type { DType } from "../../array/dtype.js";
import { fitsFloat, isOrdered, readSkip, type SkipOptions, unitless } from "./statistics.js";

type Which = "min" | "max";

function position(op: string, which: Which, options: unknown): Statistic {
  const params = { ...readSkip(op, options), which, lenient: op.startsWith("idx") };
  return {
    op,
    accepts: isOrdered,
    attrs: unitless,
    call: (dtype) =>
      fitsFloat(dtype)
        ? { kernel: positionKernel, params }
        : { kernel: pickPositionKernel, params },
  };
}

/** The one dimension that was given, or else the only one that there is. */
function oneDim(op: string, x: Container, dim: unknown): string {
  const dims = dimsOf(op, x);
  if (typeof dim === "string") return dim;
  if (dim === undefined && dims.length === 1) return dims[0];
  const message = `${op}: expected the name of one dimension, but got ${show(dim)}.`;
  throw new DimwiseError(
    "INVALID_ARGUMENT",
    `${message} Choose from ${showNames(dims)}, or stack several.`,
  );
}

function labelOf<Result>(
  op: string,
  which: Which,
  x: Container,
  given: unknown,
  options: unknown,
): Result {
  const [dim, statistic] = [oneDim(op, x, given), position(op, which, options)];
  return mapFramesAlong(op, x, dim, (frame) => {
    const labels = frame.labelsOf(dim) ?? positionsAlong(dim, frame.sizeOf(dim));
    const found = frameOf(op, reduceOver(x[WRAP](frame), statistic, dim));
    const dataVars = mapVariables(found.dataVars, (v, name) => {
      const source = frame.dataVars.get(name);
      if (!source?.dims.includes(dim)) return v;
      const mayMiss = isNullable(source.dtype) && !isNullable(labels.dtype);
      const choices = labels.arrayOver([...v.dims, dim]);
      const arrays = [
        reshape(v.array, [...v.shape, 1]),
        mayMiss ? convert(choices, "float64") : choices,
      ];
      const array = mapLanes({ kernel: labelAtKernel, params: { op } }, arrays, v.dims.length);
      return labels.computed(v.dims, array, withUnits(v.attrs, labels.attrs.units));
    });
    return found.with({ dataVars });
  });
}

/**
 * The position of the least value along one dimension. The first wins a tie.
 *
 * @example
 * x.argmin("time");
 */
export function argmin<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "float64"> {
  return reduceOver(x, position("argmin", "min", options), oneDim("argmin", x, dim));
}

/**
 * The label of the least value along one dimension. It is missing where all the values are.
 *
 * @example
 * x.idxmin("time");
 */
export function idxmin<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, DType> {
  return labelOf("idxmin", "min", x, dim, options);
}

/**
 * The position of the greatest value along one dimension. The first wins a tie.
 *
 * @example
 * x.argmax("time");
 */
export function argmax<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, "float64"> {
  return reduceOver(x, position("argmax", "max", options), oneDim("argmax", x, dim));
}

/**
 * The label of the greatest value along one dimension. It is missing where all the values are.
 *
 * @example
 * x.idxmax("time");
 */
export function idxmax<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
  x: X,
  dim?: A,
  options?: SkipOptions,
): Reduced<X, A, DType> {
  return labelOf("idxmax", "max", x, dim, options);
}

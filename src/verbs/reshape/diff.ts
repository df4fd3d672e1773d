import { subtractKernel } from "../../array/arithmetic.js";
import { compareKernel } from "../../array/logic.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { type Container, mapFramesAlong } from "../../labels/container.js";
import { combineVariables } from "../../labels/elementwise.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { runAlong } from "../../labels/selection.js";
import type { DimsOf, Reshaped } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";

export interface DiffOptions {
  /** How many times to take the differences. Default 1. */
  readonly n?: number;
  /** Whether a difference has the label of the later value or the earlier. Default `"upper"`. */
  readonly label?: "upper" | "lower";
}

/** X after `diff`, which turns integers to float64 and datetimes to timedeltas. */
export type Differenced<X> = Reshaped<X, never, never, "difference">;

const readDiff = defineOptions(() => ({
  n: is.int().min(0).default(1),
  label: is.oneOf(["upper", "lower"]).default("upper"),
}));

/**
 * The differences between neighbours along a dimension; for booleans, whether they differ.
 *
 * @example
 * x.diff("time");
 */
export function diff<X extends Container>(
  x: X,
  dim: DimsOf<X>,
  options?: DiffOptions,
): Differenced<X> {
  const op = "diff";
  const { n, label } = readDiff(op, options);
  const once = (frame: Frame): Frame => {
    const size = frame.sizeOf(dim);
    const upper = (v: Variable): Variable => runAlong(v, dim, Math.min(1, size), size);
    const lower = (v: Variable): Variable => runAlong(v, dim, 0, Math.max(0, size - 1));
    const dataVars = mapVariables(frame.dataVars, (v) => {
      if (!v.dims.includes(dim)) return v;
      if (v.dtype === "string" && !frame.isArray) return undefined;
      const differs = { kernel: compareKernel, params: { less: true, greater: true } };
      const call = v.dtype === "bool" ? differs : { kernel: subtractKernel, params: null };
      return combineVariables(op, call, [upper(v), lower(v)]);
    });
    return frame.with({
      dataVars,
      coords: mapVariables(frame.coords, label === "upper" ? upper : lower),
    });
  };
  return mapFramesAlong(op, x, [dim], (frame) => {
    let result = frame;
    for (let i = 0; i < Math.min(n, frame.sizeOf(dim) + 1); i++) result = once(result);
    return result;
  });
}

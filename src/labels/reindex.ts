import * as z from "zod";
import { DenseArray } from "../array/dense.js";
import { whereKernel } from "../array/logic.js";
import { replaceAxis } from "../array/shape.js";
import { broadcastTo, elementwise } from "../backend/primitives.js";
import { type Frame, mapVariables } from "./frame.js";
import { promote, scalarBeside } from "./promote.js";
import { isValue, type Value } from "./value.js";
import { Variable } from "./variable.js";

/** The slabs at some positions along a dimension, with the fill value where a position is -1. */
export function takeOrFill(
  op: string,
  variable: Variable,
  dim: string,
  positions: Int32Array,
  fillValue: Value = null,
): Variable {
  const { dims, shape } = variable;
  const axis = dims.indexOf(dim);
  if (axis < 0) return variable;
  if (!positions.includes(-1)) return variable.index(new Map([[dim, positions]]));
  const empty = shape[axis] === 0;
  const inBounds = positions.map((at) => Math.max(at, 0));
  const taken = empty ? variable : variable.index(new Map([[dim, inBounds]]));
  const [values, fill] = promote(op, [taken, scalarBeside(fillValue, variable)]);
  if (empty) {
    const filled = broadcastTo(fill.arrayOver(dims), replaceAxis(shape, axis, positions.length));
    return values.with({ array: filled });
  }
  const flags = Uint8Array.from(positions, (at) => Number(at >= 0));
  const found = new Variable([dim], new DenseArray("bool", [flags.length], flags));
  const operands = [found, values, fill].map((each) => each.arrayOver(dims));
  return values.with({ array: elementwise({ kernel: whereKernel, params: null }, operands) });
}

/** The frame on new labels along a dimension, given the old position of each, or -1. */
export function reindexFrame(
  op: string,
  frame: Frame,
  labels: Variable,
  positions: Int32Array,
  fillValue: Value = null,
): Frame {
  const [dim] = labels.dims;
  return frame.with({
    dataVars: mapVariables(frame.dataVars, (v) => takeOrFill(op, v, dim, positions, fillValue)),
    coords: mapVariables(frame.coords, (v, name) =>
      name === dim ? labels : takeOrFill(op, v, dim, positions),
    ),
  });
}

/** The schema of the option `fillValue`. */
export const fillValueSchema = (): z.ZodOptional<z.ZodType<Value>> =>
  z.custom<Value>(isValue, "expected a single value, such as 0").optional();

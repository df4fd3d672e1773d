import { DenseArray } from "../array/dense.js";
import { isNumeric } from "../array/dtype.js";
import { whereKernel } from "../array/logic.js";
import { replaceAxis } from "../array/shape.js";
import { broadcastTo, elementwise } from "../backend/primitives.js";
import { type Check, is } from "../errors/is.js";
import { type Frame, mapVariables } from "./frame.js";
import { promote, scalarBeside } from "./promote.js";
import { dtypeOfValue, isValue, type Value } from "./value.js";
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

/** `takeOrFill` on a frame. Coordinates are filled with missing values. */
export function takeOrFillFrame(
  op: string,
  frame: Frame,
  dim: string,
  positions: Int32Array,
  fillValue: Value = null,
  labels?: Variable,
): Frame {
  const filler = (v: Variable): Value => fillFor(frame, v, fillValue);
  return frame.with({
    dataVars: mapVariables(frame.dataVars, (v) => takeOrFill(op, v, dim, positions, filler(v))),
    coords: mapVariables(frame.coords, (v, name) =>
      labels && name === dim ? labels : takeOrFill(op, v, dim, positions),
    ),
  });
}

/** The frame on new labels along a dimension, given the old position of each, or -1. */
export function reindexFrame(
  op: string,
  frame: Frame,
  labels: Variable,
  positions: Int32Array,
  fillValue?: Value,
): Frame {
  return takeOrFillFrame(op, frame, labels.dims[0], positions, fillValue, labels);
}

/** The fill value for a variable. A Dataset's text or times take a missing value for a number. */
export function fillFor(frame: Frame, { dtype }: Variable, fillValue: Value = null): Value {
  const own = dtypeOfValue(fillValue);
  return frame.isArray || isNumeric(dtype) || !own || !isNumeric(own) ? fillValue : null;
}

/** The schema of the option `fillValue`. */
export const fillValueSchema = (): Check<Value | undefined> =>
  is.custom<Value>(isValue, "expected a single value, such as 0").optional();

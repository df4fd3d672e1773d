// A key may span several dimensions, and several keys give several. Grouping works along one.
import { replaceAxis, type Shape, sizeOf } from "../../array/shape.js";
import { reshape } from "../../backend/primitives.js";
import type { Variable } from "../../labels/variable.js";

/** Some dimensions with their lengths. */
export interface Span {
  readonly dims: readonly string[];
  readonly shape: Shape;
}

/** The name of a dimension that exists only during a step. No program can mean it. */
export const FLAT = "\0flat";

/** The variable with the span as one dimension, in the place of the first that it has of them. */
export function flattened(variable: Variable, span: Span, name = FLAT): Variable {
  const axis = variable.dims.findIndex((dim) => span.dims.includes(dim));
  if (axis < 0) return variable;
  const dims = variable.dims.filter((dim) => !span.dims.includes(dim));
  const shape = variable.shape.filter((_, d) => !span.dims.includes(variable.dims[d]));
  const around = <T>(items: readonly T[], middle: readonly T[]): T[] => [
    ...items.slice(0, axis),
    ...middle,
    ...items.slice(axis),
  ];
  const sizes = new Map(span.dims.map((dim, d) => [dim, span.shape[d]]));
  const { array } = variable.stretch(around(dims, span.dims), sizes);
  return variable.with({
    dims: around(dims, [name]),
    array: reshape(array, around(shape, [sizeOf(span.shape)])),
  });
}

/** The variable with one dimension, if it has it, laid out as the span. */
export function unflattened(variable: Variable, span: Span, name = FLAT): Variable {
  const axis = variable.dims.indexOf(name);
  if (axis < 0) return variable;
  return variable.with({
    dims: replaceAxis(variable.dims, axis, ...span.dims),
    array: reshape(variable.array, replaceAxis(variable.shape, axis, ...span.shape)),
  });
}

import { DenseArray } from "../array/dense.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import { Frame } from "./frame.js";
import { Variable } from "./variable.js";

/** The positions along a dimension, which stand in for labels where it has none. */
export function positionsAlong(dim: string, length: number): Variable {
  const positions = new Float64Array(length).map((_, i) => i);
  return new Variable([dim], new DenseArray("float64", [length], positions));
}

/** The array that a name stands for: a data variable, a coordinate, or a dimension's positions. */
export function findArray(frame: Frame, name: string): Frame | undefined {
  const variable =
    frame.coords.get(name) ??
    (frame.isArray ? undefined : frame.dataVars.get(name)) ??
    (frame.sizes.has(name) ? positionsAlong(name, frame.sizeOf(name)) : undefined);
  return variable && Frame.ofArray(name, variable, frame.coords);
}

/** The names of a frame's data variables and coordinates. */
export function namesIn(frame: Frame): string[] {
  return [...(frame.isArray ? [] : frame.dataVars.keys()), ...frame.coords.keys()];
}

export function unknownName(op: string, name: unknown, known: Iterable<string>): DimwiseError {
  const message = `${op}: there is no variable or coordinate ${show(name)}. ${suggest(name, known)}`;
  return new DimwiseError("UNKNOWN_NAME", message);
}

/** `findArray`, for a name that must be there. */
export function requireArray(op: string, frame: Frame, name: string): Frame {
  const found = findArray(frame, name);
  if (!found) throw unknownName(op, name, namesIn(frame));
  return found;
}

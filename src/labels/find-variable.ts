import { DenseArray } from "../array/dense.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import { isTimeField, TIME_FIELDS } from "../time/fields.js";
import { Frame } from "./frame.js";
import { deriveField } from "./time-field.js";
import { Variable } from "./variable.js";

/** The positions along a dimension, which stand in for labels where it has none. */
export function positionsAlong(dim: string, length: number): Variable {
  const positions = new Float64Array(length).map((_, i) => i);
  return new Variable([dim], new DenseArray("float64", [length], positions));
}

function findVariable(frame: Frame, name: string): Variable | undefined {
  return (
    frame.coords.get(name) ??
    (frame.isArray ? undefined : frame.dataVars.get(name)) ??
    (frame.sizes.has(name) ? positionsAlong(name, frame.sizeOf(name)) : undefined)
  );
}

/** The variable before the last dot of a name such as "time.month", and the field after it. */
function splitField(frame: Frame, name: string): [source: Variable | undefined, field: string] {
  const dot = typeof name === "string" ? name.lastIndexOf(".") : -1;
  return dot < 0
    ? [undefined, name]
    : [findVariable(frame, name.slice(0, dot)), name.slice(dot + 1)];
}

/**
 * The array that a name stands for: a data variable, a coordinate, a dimension's positions, or a
 * field of datetimes such as "time.month", which is named after the field.
 */
export function findArray(frame: Frame, name: string): Frame | undefined {
  const variable = findVariable(frame, name);
  if (variable) return Frame.ofArray(name, variable, frame.coords);
  const [source, field] = splitField(frame, name);
  if (source?.dtype !== "datetime" || !isTimeField(field)) return undefined;
  return Frame.ofArray(field, deriveField(source, field), frame.coords);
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
  if (found) return found;
  const [source, field] = splitField(frame, name);
  if (!source) throw unknownName(op, name, namesIn(frame));
  const advice =
    source.dtype === "datetime"
      ? suggest(field, Object.keys(TIME_FIELDS))
      : `Only datetimes have fields, but the dtype is ${source.dtype}.`;
  throw new DimwiseError("UNKNOWN_NAME", `${op}: there is no field ${show(name)}. ${advice}`);
}

import { type Check, is } from "../errors/is.js";
import { isPlainObject, show } from "../errors/show.js";
import { type Container, requireDims } from "./container.js";
import { type Length, lengthAlong } from "./length.js";
import type { Variable } from "./variable.js";

/** How far apart two labels may lie: one length for every dimension, or one for each by name. */
export type Tolerance = Length | Readonly<Record<string, Length>>;

export function toleranceSchema(): Check<Tolerance> {
  const length = is.length();
  const isLength = (value: unknown): boolean => length.safeParse(value).success;
  return is.custom<Tolerance>(
    (value) => (isPlainObject(value) ? Object.values(value) : [value]).every(isLength),
    'expected a number that is not negative, a duration such as "2 s", or one for each dimension',
  );
}

/** The tolerance for some labels, in their units. Text has no distances, and so has none. */
export function toleranceAlong(
  op: string,
  tolerance: Tolerance | undefined,
  labels: Variable,
  name = labels.dims[0],
): number | undefined {
  if (tolerance === undefined || labels.dtype === "string") return undefined;
  if (typeof tolerance === "object" && !Object.hasOwn(tolerance, name)) return undefined;
  const subject = `${op}: the tolerance for ${show(name)}`;
  if (typeof tolerance === "object") return lengthAlong(subject, tolerance[name], labels);
  try {
    return lengthAlong(subject, tolerance, labels);
  } catch (error) {
    (error as Error).message += ` Each dimension may have its own: { time: "1 h", lat: 0.5 }.`;
    throw error;
  }
}

/** Refuses a tolerance for a dimension that none of the objects has, which would go unnoticed. */
export function checkTolerance(
  op: string,
  tolerance: Tolerance | undefined,
  objects: readonly Container[],
): void {
  if (typeof tolerance !== "object") return;
  requireDims(`${op}: tolerance`, Object.keys(tolerance), ...objects);
}

// A stacked dimension has no labels of its own. The dimensions that went into it stay as coordinates
// along it, its levels, marked by an attribute so that they survive selection, JSON and files.

import { DenseArray } from "../array/dense.js";
import type { Frame, Variables } from "./frame.js";
import { showScalar } from "./show-scalar.js";
import { Variable } from "./variable.js";

/** The attribute that holds a level's place among the levels, from 0. */
export const LEVEL = "stack_level";

const NONE: Variables = new Map();

/** The coordinate as the level at a place, or with `undefined` as an ordinary one. */
export const asLevel = (coord: Variable, place: number | undefined): Variable =>
  coord.attrs[LEVEL] === place ? coord : coord.with({ attrs: { ...coord.attrs, [LEVEL]: place } });

/** The levels of a dimension in order; none unless it is stacked. */
export function levelsOf(frame: Frame, dim: string): Variables {
  let byPlace: Map<number, [string, Variable]> | undefined;
  for (const [name, coord] of frame.coords) {
    const place = coord.attrs[LEVEL];
    if (typeof place !== "number" || name === dim) continue;
    if (coord.dims.length !== 1 || coord.dims[0] !== dim) continue;
    // A later coordinate that was computed from a level has its attrs, but is not one.
    if (!byPlace?.has(place)) (byPlace ??= new Map()).set(place, [name, coord]);
  }
  return byPlace ? new Map([...byPlace].sort(([a], [b]) => a - b).map(([, level]) => level)) : NONE;
}

/** The stacked dimension of which a name is a level. */
export function stackedDimOf(frame: Frame, name: string): string | undefined {
  const dim = frame.coords.get(name)?.dims[0];
  return dim !== undefined && levelsOf(frame, dim).has(name) ? dim : undefined;
}

/** One text label for each combination of the levels' values, such as `(10, "a")`. */
export function jointLabels(levels: readonly Variable[]): Variable {
  const texts = levels.map(({ dense, dtype, calendar }) => (at: number): string => {
    const scalar = dense.at(at);
    return typeof scalar === "string"
      ? JSON.stringify(scalar)
      : showScalar(scalar, { dtype, calendar });
  });
  const [{ dims, size }] = levels;
  const labels = Array.from(
    { length: size },
    (_, at) => `(${texts.map((text) => text(at)).join(", ")})`,
  );
  return new Variable(dims, new DenseArray("string", [size], labels));
}

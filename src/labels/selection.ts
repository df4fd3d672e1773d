import { type AxisIndex, isRange } from "../array/views.js";
import { alignFrames } from "./align.js";
import { positionsAlong } from "./find-variable.js";
import { Frame, mapVariables } from "./frame.js";
import { choosePoints, gather, scatter } from "./gather.js";
import type { Variable } from "./variable.js";
import { mergeCoords } from "./zip.js";

/** Positions in a frame, all in bounds. */
export interface Selection {
  /** Those that index each dimension on its own. They apply first. */
  readonly indexes: Map<string, AxisIndex>;
  /** Labelled arrays of positions, which are taken together point by point. */
  readonly points: Map<string, Frame>;
}

/** The positions that an index takes from a dimension. */
export function listPositions(index: NonNullable<AxisIndex>): ArrayLike<number> {
  if (typeof index === "number") return [index];
  if (!isRange(index)) return index;
  return new Float64Array(index.length).map((_, i) => index.start + i * index.step);
}

/** The arrays of positions, aligned with each other and with the dimensions that they share. */
function alignPoints(op: string, frame: Frame, points: Selection["points"]): Map<string, Frame> {
  const dims = [...points.keys()];
  // What the frame has along its other dimensions: labels, or positions that give their lengths.
  const others = [...frame.sizes].filter(([dim]) => !points.has(dim));
  const rulers = others.map(([dim, size]) =>
    Frame.ofArray("", positionsAlong(dim, size), frame.coords),
  );
  const aligned = alignFrames(op, [...rulers, ...points.values()]).slice(rulers.length);
  return new Map(dims.map((dim, i) => [dim, aligned[i]]));
}

const variablesOf = (frames: ReadonlyMap<string, Frame>): Map<string, Variable> =>
  new Map([...frames].map(([dim, { variable }]) => [dim, variable]));

/** The selected part of a frame. Arrays of positions bring their dimensions and coordinates. */
export function takeSelection(op: string, given: Frame, selection: Selection): Frame {
  const frame = given.index(selection.indexes);
  if (selection.points.size === 0) return frame;
  const aligned = alignPoints(op, frame, selection.points);
  const points = variablesOf(aligned);
  const taken = frame.map((variable) => {
    if (!variable.dims.some((dim) => points.has(dim))) return variable;
    const result = gather(variable, choosePoints(variable, points));
    const dims = [...new Set(variable.dims.flatMap((dim) => points.get(dim)?.dims ?? dim))];
    return result.with({ dims, array: result.arrayOver(dims) });
  });
  const brought = mapVariables(mergeCoords(op, [...aligned.values()]), (coord, name) => {
    const stray = taken.sizes.has(name) && !coord.dims.includes(name);
    const own = taken.coords.has(name) || (!taken.isArray && taken.dataVars.has(name));
    return stray || own || points.has(name) ? undefined : coord;
  });
  return taken.with({ coords: new Map([...taken.coords, ...brought]) });
}

/** A function that puts values, which fit the selected part, into a variable of the frame. */
export function selectionWriter(
  op: string,
  frame: Frame,
  selection: Selection,
): (variable: Variable, values: Variable) => Variable {
  const points = variablesOf(alignPoints(op, frame.index(selection.indexes), selection.points));
  const indexes = [...selection.indexes];
  // Narrow down one dimension at a time, write into the smallest part, and put each part back.
  const write = (variable: Variable, values: Variable, depth = 0): Variable => {
    if (depth === indexes.length)
      return scatter(op, variable, choosePoints(variable, points), values);
    const [dim, index = []] = indexes[depth];
    const positions = listPositions(index);
    const innermost = depth === indexes.length - 1 && points.size === 0;
    const part = innermost
      ? values
      : write(variable.index(new Map([[dim, index]])), values, depth + 1);
    const from = new Map([[dim, frame.sizeOf(dim)]]);
    const to = new Map(typeof index === "number" ? [] : [[dim, positions.length]]);
    return scatter(op, variable, { from, to, positions }, part);
  };
  return write;
}

/** The result of a selection without the coordinates that it has made single values. */
export function dropNewScalars(before: Frame, after: Frame): Frame {
  const coords = mapVariables(after.coords, (coord, name) =>
    coord.dims.length === 0 && before.coords.get(name) !== coord ? undefined : coord,
  );
  return after.with({ coords });
}

/** A view of the positions from `start` up to `stop` along a dimension, if the variable has it. */
export function runAlong(variable: Variable, dim: string, start: number, stop: number): Variable {
  return variable.index(new Map([[dim, { start, step: 1, length: stop - start }]]));
}

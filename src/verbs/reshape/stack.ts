import { sizeOf } from "../../array/shape.js";
import { reshape } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show, showNames } from "../../errors/show.js";
import { type Container, dimsOf, mapFrames, requireDims, toNames } from "../../labels/container.js";
import { positionsAlong } from "../../labels/find-variable.js";
import { type Frame, mapVariables, without } from "../../labels/frame.js";
import { valuesNow } from "../../labels/in-memory.js";
import { entriesOf } from "../../labels/input.js";
import { asLevel, levelsOf } from "../../labels/levels.js";
import { requireNames } from "../../labels/names.js";
import type { ByDim, DimsOf, Reshaped } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";
import { setCoords, type Without } from "../contents.js";

/** What `stack` takes: for each new dimension, those that go into it. `"..."` is all the others. */
export type Stacking<X> = Readonly<Record<string, readonly (DimsOf<X> | "...")[]>>;

type LevelsIn<M> = Extract<M[keyof M], readonly string[]>[number] | Extract<M[keyof M], string>;

/** X with the variables that M names as levels. */
export type Indexed<X, M> = Reshaped<Without<X, LevelsIn<M>>, never, LevelsIn<M>>;

function stackFrame(op: string, frame: Frame, name: string, dims: readonly string[]): Frame {
  const touches = (v: Variable): boolean => v.dims.some((dim) => dims.includes(dim));
  if (!dims.every((dim) => frame.sizes.has(dim))) {
    // A node that only hands some of the labels down has no more use for them.
    if (![...frame.dataVars.values()].some(touches))
      return frame.with({ coords: without(frame.coords, dims) });
    const message = `${op}: a node has some of the dimensions ${showNames(dims)} but not all.`;
    throw new DimwiseError("UNKNOWN_DIMENSION", `${message} Stack each subtree by itself.`);
  }
  const nested = dims.find((dim) => levelsOf(frame, dim).size > 0);
  if (nested !== undefined || frame.sizes.has(name) || frame.coords.has(name)) {
    const fault =
      nested === undefined
        ? `the name ${show(name)} is taken. Choose another`
        : `${show(nested)} is stacked already. Unstack it, and stack all the dimensions at once`;
    throw new DimwiseError("NAME_CONFLICT", `${op}: ${fault}.`);
  }
  const levels = dims.map(
    (dim, place) =>
      [dim, asLevel(frame.labelsOf(dim) ?? positionsAlong(dim, frame.sizeOf(dim)), place)] as const,
  );
  const length = sizeOf(dims.map((dim) => frame.sizeOf(dim)));
  return frame.with({ coords: new Map([...levels, ...frame.coords, ...levels]) }).map((v) => {
    if (!touches(v)) return v;
    const others = v.dims.filter((dim) => !dims.includes(dim));
    const { array } = v.stretch([...others, ...dims], frame.sizes);
    const shape = [...array.shape.slice(0, others.length), length];
    return v.with({ dims: [...others, name], array: reshape(array, shape) });
  });
}

/**
 * Flattens dimensions into a new last one. They stay as its levels: coordinates along it, by which
 * it is selected, aligned and unstacked.
 *
 * @example
 * x.stack({ cell: ["lat", "lon"] });
 */
export function stack<X extends Container, const M extends Stacking<X>>(
  x: X,
  dims: M,
): Reshaped<X, never, keyof M & string> {
  const op = "stack";
  const stackOne = (y: Container, [name, given]: [string, unknown]): Container => {
    const listed = toNames(op, given);
    const rest = dimsOf(op, y).filter((dim) => !listed.includes(dim));
    const parts = requireDims(
      op,
      listed.flatMap((dim) => (dim === "..." ? rest : dim)),
      y,
    );
    if (parts.length > 0) return mapFrames(op, y, (frame) => stackFrame(op, frame, name, parts));
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: ${show(name)} needs dimensions. List one or more.`,
    );
  };
  return entriesOf(op, dims).reduce(stackOne, x) as Reshaped<X, never, keyof M & string>;
}

/**
 * Makes variables along a dimension its levels, so that a table of rows can be unstacked to a grid.
 *
 * @example
 * table.setIndex({ row: ["station", "year"] }).unstack("row");
 */
export function setIndex<X extends Container, const M extends ByDim<X, readonly string[]>>(
  x: X,
  levels: M,
): Indexed<X, M> {
  const op = "setIndex";
  const index = (y: Container, [dim, given]: [string, unknown]): Container => {
    requireDims(op, dim, y);
    const names = requireNames(op, given, y);
    const moved = y.kind === "DataArray" ? y : setCoords(y, names);
    return mapFrames(op, moved, (frame) => {
      if (!names.some((name) => frame.coords.has(name))) return frame;
      const coords = mapVariables(frame.coords, (coord, name) => {
        if (!names.includes(name))
          return name === dim
            ? undefined
            : levelsOf(frame, dim).has(name)
              ? asLevel(coord, undefined)
              : coord;
        if (name === dim || coord.dims.length !== 1 || coord.dims[0] !== dim) {
          const message = `${op}: a level lies along ${show(dim)} alone and has another name, unlike ${show(name)}.`;
          throw new DimwiseError("SHAPE_MISMATCH", `${message} Choose another, or rename it.`);
        }
        return asLevel(
          coord.with({ array: valuesNow(op, show(name), coord.array) }),
          names.indexOf(name),
        );
      });
      return frame.with({ coords });
    });
  };
  return entriesOf(op, levels).reduce(index, x) as Indexed<X, M>;
}

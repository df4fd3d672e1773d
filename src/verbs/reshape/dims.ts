import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { isPlainObject, show, showNames } from "../../errors/show.js";
import { type Container, dimsOf, mapFrames, requireDims, toNames } from "../../labels/container.js";
import { mapVariables } from "../../labels/frame.js";
import { type CoordInput, parseVariable } from "../../labels/input.js";
import { dropNewScalars } from "../../labels/selection.js";
import { asLevel } from "../../labels/levels.js";
import type { DimArg, DimsOf, Many, Named, Reshaped } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";
import type { IselOptions } from "../select.js";

/** What `expandDims` takes: names, or for each name a length or labels. */
export type NewDims = Many<string> | Readonly<Record<string, CoordInput>>;

/** X with the new dimensions A. */
export type Expanded<X, A> = Reshaped<
  X,
  never,
  A extends string ? A : A extends readonly (infer D extends string)[] ? D : keyof A & string
>;

export interface ExpandDimsOptions {
  /** Where the new dimensions go; a negative one counts from the end. Default 0. */
  readonly axis?: number;
}

const readSqueeze = defineOptions(() => ({ drop: is.boolean().default(false) }));
const readExpand = defineOptions(() => ({ axis: is.int().default(0) }));

/** An order of dimensions, as one list or as one argument each. */
export type DimOrder<X> =
  [dims?: readonly (DimsOf<X> | "...")[] | undefined] | (DimsOf<X> | "...")[];

/**
 * Reorders the dimensions, as a view. `"..."` stands for those not named; with none given, the order
 * is reversed.
 *
 * @example
 * x.transpose(["time", "..."]);
 */
export function transpose<X extends Container>(x: X, ...given: DimOrder<X>): X {
  const dims = given.length > 1 ? given : given[0];
  const order = dims === undefined ? undefined : toNames("transpose", dims);
  const named = order?.filter((dim) => dim !== "...") ?? [];
  const rest = dimsOf("transpose", x).filter((dim) => !named.includes(dim));
  requireDims("transpose", named, x);
  if (order && !order.includes("...") && rest.length > 0) {
    const message = `transpose: the order leaves out ${showNames(rest)}. List all, or add "..." for the rest.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  return mapFrames("transpose", x, (frame) =>
    frame.map((variable) => {
      const own = variable.dims;
      const others = own.filter((dim) => !named.includes(dim));
      const next =
        order?.flatMap((dim) => (dim === "..." ? others : own.includes(dim) ? dim : [])) ??
        [...own].reverse();
      return own.length < 2
        ? variable
        : variable.with({ dims: next, array: variable.arrayOver(next) });
    }),
  );
}

/**
 * Removes dimensions of length 1: those named, or else all.
 *
 * @example
 * x.squeeze("level");
 */
export function squeeze<X extends Container, const A extends DimArg<X>>(
  x: X,
  dim?: A,
  options?: IselOptions,
): Reshaped<X, Named<A>> {
  const op = "squeeze";
  const { drop } = readSqueeze(op, options);
  const named = dim === undefined ? undefined : requireDims(op, dim, x);
  return mapFrames(op, x, (frame) => {
    const indexes = new Map<string, number>();
    for (const [name, size] of frame.sizes) {
      if (!(named?.includes(name) ?? size === 1)) continue;
      if (size !== 1) {
        const message = `${op}: ${show(name)} has length ${size}, not 1. Select from it with isel.`;
        throw new DimwiseError("SHAPE_MISMATCH", message);
      }
      indexes.set(name, 0);
    }
    const result = frame.index(indexes);
    return drop ? dropNewScalars(frame, result) : result;
  });
}

/** The length of a new dimension, and its labels if they were given. */
function readNewDim(op: string, dim: string, given: unknown): [number, Variable?] {
  if (typeof given === "number" && Number.isSafeInteger(given) && given >= 0) return [given];
  const labels = parseVariable(op, dim, given, true).variable;
  if (labels.dims.length === 1) return [labels.size, labels.with({ dims: [dim] })];
  const message = `${op}: ${show(dim)} needs a length or a list of labels, but got ${show(given)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/**
 * Adds dimensions, along which the values repeat as a view. A single-valued coordinate of that name
 * becomes the label.
 *
 * @example
 * x.expandDims("member");
 * x.expandDims({ level: [850, 500] });
 */
export function expandDims<X extends Container, const A extends NewDims>(
  x: X,
  dims: A,
  options?: ExpandDimsOptions,
): Expanded<X, A> {
  const op = "expandDims";
  const { axis } = readExpand(op, options);
  const given = isPlainObject(dims)
    ? Object.entries(dims)
    : toNames(op, dims).map((d) => [d, 1] as const);
  const added = given.map(([dim, each]) => [dim, ...readNewDim(op, dim, each)] as const);
  const sizes = new Map(added.map(([dim, size]) => [dim, size]));
  return mapFrames(op, x, (frame) => {
    const coords = new Map(frame.coords);
    for (const [dim, , labels] of added) {
      const scalar = coords.get(dim);
      if (
        frame.sizes.has(dim) ||
        scalar?.dims.length ||
        (!frame.isArray && frame.dataVars.has(dim))
      ) {
        const message = `${op}: the name ${show(dim)} is taken. Choose another, or rename that one.`;
        throw new DimwiseError("NAME_CONFLICT", message);
      }
      const coord = labels ?? scalar?.stretch([dim], sizes);
      if (coord) coords.set(dim, asLevel(coord, undefined));
    }
    const dataVars = mapVariables(frame.dataVars, (variable) => {
      const own = variable.dims;
      const at = axis < 0 ? axis + own.length + 1 : axis;
      if (at < 0 || at > own.length) {
        const message = `${op}: axis ${axis} is outside the dimensions ${showNames(own)}. Use 0 or -1.`;
        throw new DimwiseError("OUT_OF_RANGE", message);
      }
      return variable.stretch([...own.slice(0, at), ...sizes.keys(), ...own.slice(at)], sizes);
    });
    return frame.with({ dataVars, coords });
  });
}

import { DenseArray } from "../../array/dense.js";
import { isTime, type Storage } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { isList, show } from "../../errors/show.js";
import { alignFrames } from "../../labels/align.js";
import {
  type Container,
  frameOf,
  isContainer,
  mapFramesAlong,
  zipFrames,
} from "../../labels/container.js";
import { Frame } from "../../labels/frame.js";
import { entriesOf } from "../../labels/input.js";
import { keyOf } from "../../labels/lookup.js";
import type { ByDim, DimsOf, OnlyDims, Reshaped } from "../../labels/types.js";
import { Variable } from "../../labels/variable.js";
import { interpolateFrame, labelsAlong } from "./interp-frame.js";
import { type InterpMethod, METHODS } from "./stencil.js";

type Point = number | bigint | string | Date;

/** Where `interp` is to find values along one dimension. */
export type InterpTarget =
  Point | readonly (Point | null)[] | Storage | (Container & { readonly kind: "DataArray" });

/** X without the dimensions that I gives one point or an array, and with those of the arrays. */
export type Interpolated<X, I> = Reshaped<
  X,
  { [K in keyof I]-?: [I[K]] extends [Point] | [Container] ? K : never }[keyof I] & string,
  DimsOf<Extract<I[keyof I], Container>>,
  "float"
>;

export interface InterpOptions {
  /** `"linear"`, the default; `"nearest"`; or `"cubic"`, SciPy's spline. */
  readonly method?: InterpMethod | undefined;
  /** The result beyond the labels, or `"extrapolate"`. Default NaN. */
  readonly fillValue?: number | "extrapolate" | undefined;
}

const readOptions = defineOptions(() => ({
  method: is.oneOf(METHODS).default("linear"),
  fillValue: is
    .union(
      [is.number(), is.oneOf([NaN, "extrapolate"])],
      'expected a finite number or "extrapolate"',
    )
    .optional(),
}));

/** The targets as an array's frame. Bare ones take the attrs of the labels that they replace. */
function targetOf(op: string, labels: Variable, given: unknown): Frame {
  if (isContainer(given)) {
    if (given.kind === "DataArray") return frameOf(op, given);
    const message = `${op}: targets are values or a DataArray, but got ${show(given)}. Use interpLike.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const keys = Array.from(isList(given) ? given : [given], (point) => keyOf(op, labels, point));
  const dtype = isTime(labels.dtype) || labels.dtype === "string" ? labels.dtype : "float64";
  const array = DenseArray.of(dtype, keys, isList(given) ? [keys.length] : []);
  const attrs = { ...labels.attrs, bounds: undefined };
  return Frame.ofArray(
    "",
    new Variable(isList(given) ? labels.dims : [], array, { attrs, calendar: labels.calendar }),
  );
}

/**
 * The values at other labels. Lists give a grid, a single point drops its dimension, and DataArrays
 * that share a dimension are taken point by point.
 *
 * @example
 * x.interp({ lat: [47.5, 48], time: "2010-07-25T00:30" }, { method: "cubic" });
 */
export function interp<X extends Container, const I extends ByDim<X, InterpTarget>>(
  x: X,
  targets: OnlyDims<X, I>,
  options?: InterpOptions,
): Interpolated<X, I> {
  const op = "interp";
  const how = { op, ...readOptions(op, options) };
  const entries = entriesOf(op, targets);
  return mapFramesAlong(
    op,
    x,
    entries.map(([dim]) => dim),
    (frame) => {
      const present = entries.filter(([dim]) => frame.sizes.has(dim));
      const wanted = present.map(
        ([dim, given]) => [dim, targetOf(op, labelsAlong(frame, dim), given)] as const,
      );
      return interpolateFrame(how, frame, new Map(wanted));
    },
  );
}

/**
 * The values at another object's labels, along each dimension that both have. Labels that are text
 * are matched instead.
 *
 * @example
 * model.interpLike(observed);
 */
export function interpLike<X extends Container>(
  x: X,
  other: Container,
  options?: InterpOptions,
): Reshaped<X, never, never, "float" | "same"> {
  const op = "interpLike";
  const how = { op, ...readOptions(op, options) };
  return zipFrames(op, [x, other], ([frame, like]) => {
    const labelled = [...like.sizes.keys()].filter(
      (dim) => frame.sizes.has(dim) && like.labelsOf(dim),
    );
    const exclude = labelled.filter((dim) => labelsAlong(like, dim).dtype !== "string");
    const [, matched] = alignFrames(op, [like, frame], { join: "left", exclude });
    const wanted = exclude.map((dim) => [dim, Frame.ofArray("", labelsAlong(like, dim))] as const);
    return interpolateFrame(how, matched, new Map(wanted));
  });
}

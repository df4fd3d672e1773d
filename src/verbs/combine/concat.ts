import type { DType } from "../../array/dtype.js";
import type { DataArray } from "../../containers/data-array.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { requireObjects } from "../../labels/across-nodes.js";
import { joinShape, type JoinOptions } from "../../labels/align.js";
import { concatFrames } from "../../labels/concat.js";
import { type Container, dimsOf, frameOf, isContainer, zipFrames } from "../../labels/container.js";
import type { Variables } from "../../labels/frame.js";
import { requireKind } from "../../labels/names.js";
import { fillValueSchema } from "../../labels/reindex.js";
import { checkTolerance } from "../../labels/tolerance.js";
import type { DimsOf, DTypeOf, Reshaped, Sure } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";

export interface ConcatOptions extends JoinOptions {
  /**
   * Which data variables that lack the dimension are stretched along it. By default none
   * (`"minimal"`) along an existing dimension, and `"all"` along a new one.
   */
  readonly dataVars?: "minimal" | "different" | "all";
  /** With `"override"`, what is not stretched comes from the first piece, and is not compared. */
  readonly compat?: "equals" | "override";
  /** The value where a piece lacks a label or a variable; by default a missing one. */
  readonly fillValue?: Value;
}

/** The objects X joined along D, a name or an array of labels. */
export type Concatenated<X, D> = [X] extends [{ readonly kind: "DataArray" }]
  ? Reshaped<
      DataArray<DimsOf<X>, DTypeOf<X>>,
      never,
      D extends string ? D : DimsOf<D>,
      [Sure<DTypeOf<X>>] extends [never] ? DType : "nullable"
    >
  : Reshaped<X, never, D extends string ? D : DimsOf<D>, "nullable">;

const op = "concat";
const readConcat = defineOptions(() => ({
  ...joinShape(),
  dataVars: is.oneOf(["minimal", "different", "all"]).optional(),
  compat: is.oneOf(["equals", "override"]).optional(),
  fillValue: fillValueSchema(),
}));

/** The dimension's name, and the coordinates that an array of labels gives it. */
function readDim(dim: unknown): [string, Variables] {
  if (typeof dim === "string") return [dim, new Map()];
  const frame = isContainer(dim) ? frameOf(op, dim) : undefined;
  if (frame?.isArray && frame.variable.dims.length === 1) {
    const [name] = frame.variable.dims;
    return [name, new Map(frame.coords).set(frame.name ?? name, frame.variable)];
  }
  const message = `${op}: expected a dimension's name or a 1-D DataArray of labels, but got ${show(dim)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/**
 * Joins objects along an existing dimension, or along a new one, which comes first. A 1-D DataArray
 * in place of the name gives the dimension its labels.
 *
 * @example
 * concat([january, february], "time");
 * concat([a, b], dataArray(["a", "b"], { dims: "run" }));
 */
export function concat<Xs extends readonly Container[], const D extends string | DataArray>(
  objects: Xs,
  dim: D,
  options?: ConcatOptions,
): Concatenated<Xs[number], D> {
  const given = readConcat(op, options);
  requireObjects(op, objects);
  for (const x of objects) requireKind(op, x, [objects[0].kind]);
  const [name, labels] = readDim(dim);
  checkTolerance(op, given.tolerance, objects);
  const exists = objects.some((x) => dimsOf(op, x).includes(name));
  return zipFrames(op, objects, (frames) => {
    if (exists && !frames.some((frame) => frame.sizes.has(name))) {
      // A node of a tree that lacks an existing dimension is not to get it as a new one.
      return concatFrames(op, frames, name, { ...given, dataVars: "minimal", coords: "minimal" });
    }
    const joined = concatFrames(op, frames, name, given);
    return joined.with({ coords: new Map([...joined.coords, ...labels]) });
  });
}

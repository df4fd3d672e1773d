import { isNullable } from "../../array/dtype.js";
import { boundKernel, fillKernel, isnullKernel } from "../../array/missing.js";
import { sizeOf } from "../../array/shape.js";
import { toDense } from "../../backend/dispatch.js";
import { elementwise } from "../../backend/primitives.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { isPlainObject } from "../../errors/show.js";
import { sharedAttrs } from "../../labels/agreement.js";
import { readJoin, type JoinOptions } from "../../labels/align.js";
import { selectAcrossNodes } from "../../labels/across-nodes.js";
import { withUnits } from "../../labels/attrs.js";
import {
  type Container,
  frameOf,
  isContainer,
  mapFrames,
  nodesOf,
  WRAP,
  zipFrames,
} from "../../labels/container.js";
import {
  combineVariables,
  mapElements,
  type Operand,
  zipOperands,
} from "../../labels/elementwise.js";
import { Frame, mapVariables, showVariable } from "../../labels/frame.js";
import { valuesNow } from "../../labels/in-memory.js";
import { requireKind, requireNames } from "../../labels/names.js";
import { countAlong, positionsWhere } from "../../labels/presence.js";
import { scalarBeside, tryPromote, type Widened } from "../../labels/promote.js";
import type { Combined, DimsOf, Many, Reshaped } from "../../labels/types.js";
import { isValue, type Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";

export interface DropnaOptions {
  /** Whether a label goes if any of its values is missing, or only if all are. Default `"any"`. */
  readonly how?: "any" | "all";
  /** Instead of `how`: the fewest values with which a label stays. */
  readonly thresh?: number;
  /** The variables to look at; by default all data variables. */
  readonly subset?: Many<string>;
}

/** What `fillna` takes: one operand for all, or a value for each of some variables. */
export type Filler = Operand | Readonly<Record<string, Value>>;

/** X with some values taken from Y. */
export type Filled<X, Y> = Y extends Container
  ? X extends { readonly kind: "DataArray" }
    ? Combined<X, Y, Widened<X, Y>>
    : Reshaped<X, never, DimsOf<Y>, Widened<X, Y>>
  : Reshaped<X, never, never, Widened<X, Y extends Value ? Y : Y[keyof Y]>>;

const readDropna = defineOptions(() => ({
  how: is.oneOf(["any", "all"]).default("any"),
  thresh: is.int().min(0).optional(),
  subset: is.unknown().optional(),
}));

function testMissing<Result>(op: string, x: Container, wanted: boolean): Result {
  const call = { kernel: isnullKernel, params: wanted };
  return mapElements(op, call, [x], ([{ attrs }]) => withUnits(attrs, undefined));
}

/**
 * Where a value is missing: NaN, a missing time, or `null` in text.
 *
 * @example
 * x.isnull().sum();
 */
export function isnull<X extends Container>(x: X): Reshaped<X, never, never, "bool"> {
  return testMissing("isnull", x, true);
}

/**
 * Where a value is present.
 *
 * @example
 * y.where(x.notnull());
 */
export function notnull<X extends Container>(x: X): Reshaped<X, never, never, "bool"> {
  return testMissing("notnull", x, false);
}

function fill([x, other]: Variable[]): Variable | undefined {
  if (!isNullable(x.dtype) && other.dims.every((dim) => x.dims.includes(dim))) return x;
  const both = tryPromote("fillna", x, other);
  return (
    both &&
    combineVariables("fillna", { kernel: fillKernel, params: null }, both, sharedAttrs(both))
  );
}

/**
 * Replaces missing values. A Dataset may also be given a value for each of some variables.
 *
 * @example
 * x.fillna(0);
 * ds.fillna({ rain: 0, note: "" });
 */
export function fillna<X extends Container, Y extends Filler>(
  x: X,
  value: Y,
  options?: JoinOptions,
): Filled<X, Y> {
  const op = "fillna";
  const join = readJoin(op, options);
  nodesOf(op, x);
  if (isPlainObject(value) && !isValue(value)) {
    requireKind(op, x, ["Dataset", "DataTree"]);
    requireNames(op, Object.keys(value), x);
    const fillOne = (variable: Variable, name: string): Variable => {
      if (!Object.hasOwn(value, name)) return variable;
      const array = x[WRAP](Frame.ofArray(name, variable));
      return frameOf(op, zipOperands(op, [array, value[name]], fill)).variable;
    };
    return mapFrames(op, x, (frame) => frame.map(fillOne));
  }
  if (!isContainer(value) || value.kind === "DataArray" || x.kind === "DataArray") {
    return zipOperands(op, [x, value], fill, join);
  }
  // A variable for which the other has nothing is filled with missing values, and so kept.
  const completed = zipFrames(op, [x, value], ([own, other]) =>
    other.with({
      dataVars: mapVariables(
        own.dataVars,
        (v, k) => other.dataVars.get(k) ?? scalarBeside(null, v),
      ),
    }),
  );
  requireNames(op, [...frameOf(op, value).dataVars.keys()], x);
  return zipOperands(op, [x, completed], fill, join);
}

/**
 * Removes the labels of a dimension at which values are missing.
 *
 * @example
 * x.dropna("time", { how: "all" });
 */
export function dropna<X extends Container>(x: X, dim: DimsOf<X>, options?: DropnaOptions): X {
  const op = "dropna";
  const { how, thresh, subset } = readDropna(op, options);
  const names = subset === undefined ? undefined : requireNames(op, subset, x);
  return selectAcrossNodes(op, x, dim, (frames) => {
    const present = new Float64Array(frames[0].sizeOf(dim));
    let total = 0;
    for (const frame of frames) {
      for (const [name, v] of names ? [...frame.dataVars, ...frame.coords] : frame.dataVars) {
        const axis = v.dims.indexOf(dim);
        if (axis < 0 || names?.includes(name) === false) continue;
        const values = valuesNow(op, showVariable(name), v.array);
        const flags = elementwise({ kernel: isnullKernel, params: false }, [values]);
        countAlong(toDense(flags), axis).forEach((count, at) => (present[at] += count));
        total += sizeOf(v.shape.filter((_, each) => each !== axis));
      }
    }
    const least = thresh ?? (how === "any" ? total : 1);
    return positionsWhere(present.length, (at) => present[at] >= least);
  });
}

/**
 * Holds the values between two bounds, either of which may be `null`.
 *
 * @example
 * x.clip(0, 1);
 */
export function clip<X extends Container, L extends Operand = null, H extends Operand = null>(
  x: X,
  min?: L,
  max?: H,
  options?: JoinOptions,
): Filled<Filled<X, L>, H> {
  const op = "clip";
  const join = readJoin(op, options);
  const hold = (y: Container, side: "min" | "max", bound: Operand | undefined): Container => {
    if (bound === undefined || bound === null) return mapFrames(op, y, (frame) => frame);
    const apply = ([values, limit]: Variable[]): Variable | undefined => {
      const both = tryPromote(op, values, limit);
      if (!both || !boundKernel.plan([both[0].dtype], side)) return undefined;
      return combineVariables(op, { kernel: boundKernel, params: side }, both, sharedAttrs(both));
    };
    return zipOperands(op, [y, bound], apply, join);
  };
  return hold(hold(x, "min", min), "max", max) as Filled<Filled<X, L>, H>;
}

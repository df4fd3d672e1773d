import { whereKernel } from "../../array/logic.js";
import { elementwise } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { isPlainObject } from "../../errors/show.js";
import { selectAcrossNodes } from "../../labels/across-nodes.js";
import { sharedAttrs } from "../../labels/agreement.js";
import { alignFrames, joinShape, type JoinOptions } from "../../labels/align.js";
import { type Container, dimsOf, nodesOf, zipFrames } from "../../labels/container.js";
import { type Operand, zipOperands } from "../../labels/elementwise.js";
import { valuesNow } from "../../labels/in-memory.js";
import { countAlong, positionsWhere } from "../../labels/presence.js";
import { tryPromote, type Widened } from "../../labels/promote.js";
import type { Combined, DimsOf, Reshaped } from "../../labels/types.js";
import { isValue, type Value } from "../../labels/value.js";
import { unionOfDims, type Variable } from "../../labels/variable.js";

export interface WhereOptions extends JoinOptions {
  /** Whether to remove the labels at which the condition is false throughout. Default `false`. */
  readonly drop?: boolean;
}

/** X where the condition C holds, and Y elsewhere. */
export type Masked<X, C, Y> = Y extends Container
  ? Combined<Reshaped<X, never, DimsOf<C>>, Y, Widened<X, Y>>
  : C extends { readonly kind: "DataArray" }
    ? Reshaped<X, never, DimsOf<C>, Widened<X, Y extends Value ? Y : null>>
    : Combined<X, C, X extends { readonly kind: "DataArray" } ? Widened<X, C> : "nullable">;

const op = "where";
const readWhere = defineOptions(() => ({ drop: is.boolean().default(false), ...joinShape() }));

function choose([x, condition, other]: Variable[]): Variable | undefined {
  // A Dataset's own text variables pass through the comparison that makes its condition.
  if (condition.dtype !== "bool") return undefined;
  const choices = tryPromote(op, x, other);
  if (!choices) return undefined;
  const dims = unionOfDims([x, condition, other]);
  const arrays = [condition, ...choices].map((variable) => variable.arrayOver(dims));
  const chosen = elementwise({ kernel: whereKernel, params: null }, arrays);
  return choices[0].computed(dims, chosen, sharedAttrs(choices));
}

/** The result without the labels at which the condition is false throughout. */
function dropFalse(masked: Container, condition: Container, join: JoinOptions): Container {
  const tests = new Map<string, Variable[]>();
  zipFrames(op, [masked, condition], (frames, path) => {
    const [, { dataVars }] = alignFrames(op, frames, { ...join, join: "left", fillValue: false });
    tests.set(
      path,
      [...dataVars.values()].filter(({ dtype }) => dtype === "bool"),
    );
    return frames[0];
  });
  const dims = new Set([...tests.values()].flat().flatMap((test) => test.dims));
  const dropAlong = (x: Container, dim: string): Container =>
    selectAcrossNodes(op, x, dim, ([frame], paths) => {
      const counts = paths
        .flatMap((path) => tests.get(path) ?? [])
        .filter((test) => test.dims.includes(dim))
        .map((test) =>
          countAlong(
            valuesNow("where with drop", "the condition", test.array),
            test.dims.indexOf(dim),
          ),
        );
      if (counts.length === 0) return undefined;
      return positionsWhere(frame.sizeOf(dim), (at) => counts.some((each) => each[at]));
    });
  return dimsOf(op, masked)
    .filter((dim) => dims.has(dim))
    .reduce(dropAlong, masked);
}

/**
 * Keeps the values where the condition is true, and puts `other`, by default a missing value,
 * elsewhere. The condition may be a function of the object, and options may stand in for `other`.
 *
 * @example
 * x.where(x.gt(0), 0);
 * x.where((v) => v.gt(0), { drop: true });
 */
export function where<
  X extends Container,
  C extends Container,
  Y extends Operand | WhereOptions = null,
>(x: X, condition: C | ((x: X) => C), other?: Y, options?: WhereOptions): Masked<X, C, Y> {
  const shifted = options === undefined && isPlainObject(other) && !isValue(other);
  const { drop, ...join } = readWhere(op, shifted ? other : options);
  const fill = shifted ? null : (other ?? null);
  const test = typeof condition === "function" ? condition(x) : condition;
  for (const frame of nodesOf(`${op}: the condition`, test).values()) {
    const odd = [...frame.dataVars.values()].find(({ dtype }) => dtype !== "bool");
    if (!odd || (!frame.isArray && /string|time/.test(odd.dtype))) continue;
    const message = `${op}: the condition must be bool, but is ${odd.dtype}.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Compare it first, as in mask.eq(1).`);
  }
  const result = zipOperands<Container>(op, [x, test, fill], choose, join);
  return (drop ? dropFalse(result, test, join) : result) as Masked<X, C, Y>;
}

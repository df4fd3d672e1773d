import { isNumeric } from "../../array/dtype.js";
import { dotKernel } from "../../array/statistics/product.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { joinShape, type JoinOptions } from "../../labels/align.js";
import { type Container, dimsOf } from "../../labels/container.js";
import { reduceOver, type Statistic } from "../../labels/reduction.js";
import type { Computed, DimsOf, Many, Named, Reshaped } from "../../labels/types.js";
import { unitless } from "./statistics.js";

export type DotDims<X, Y> = Many<DimsOf<X> | DimsOf<Y>> | undefined;

export interface DotOptions<A> extends JoinOptions {
  /** The dimensions to sum over. By default those that both have. */
  readonly dim?: A;
}

/** The dimensions that X and Y both have, as far as their types know. */
type Shared<X, Y> = string extends DimsOf<X> | DimsOf<Y> ? never : DimsOf<X> & DimsOf<Y>;

/** The last argument of `dot`: the dimensions, or options that may name them. */
export type DotArg<X, Y> = DotDims<X, Y> | DotOptions<DotDims<X, Y>>;

type Summed<A> =
  A extends Many<string> ? A : "dim" extends keyof A ? A["dim" & keyof A] : undefined;

export type Dotted<X, Y, A> = Reshaped<
  Computed<X, Y>,
  [Summed<A>] extends [undefined] ? Shared<X, Y> : Named<Summed<A>>
>;

const readDot = defineOptions(() => ({ dim: is.unknown().optional(), ...joinShape() }));

/**
 * The sum of products over some dimensions, without making the products. NaN is not skipped.
 * The dimensions may stand in for the options.
 *
 * @example
 * matrix.dot(vector);
 */
export function dot<
  X extends Container,
  Y extends Container,
  const A extends DotArg<X, Y> = undefined,
>(x: X, y: Y, options?: A): Dotted<X, Y, A> {
  const bare = typeof options === "string" || Array.isArray(options);
  const { dim, ...join } = readDot("dot", bare ? { dim: options } : options);
  const others = dimsOf("dot", y);
  const statistic: Statistic = {
    ...join,
    op: "dot",
    with: [y],
    accepts: isNumeric,
    attrs: (attrs, other) => (other.units === undefined ? attrs : unitless(attrs)),
    call: () => ({ kernel: dotKernel, params: null }),
  };
  return reduceOver(x, statistic, dim ?? dimsOf("dot", x).filter((name) => others.includes(name)));
}

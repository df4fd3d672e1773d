import {
  addKernel,
  divideKernel,
  modKernel,
  multiplyKernel,
  powKernel,
  subtractKernel,
} from "../array/arithmetic.js";
import type { ElementwiseKernel } from "../array/kernel.js";
import { readJoin, type JoinOptions } from "../labels/align.js";
import { type Attrs, withUnits } from "../labels/attrs.js";
import type { Container } from "../labels/container.js";
import { mapElements, type Operand } from "../labels/elementwise.js";
import type { Computed } from "../labels/types.js";

/** The units of a result from those of its operands, or `undefined` where they would be false. */
type UnitsRule = (x: unknown, y: unknown) => unknown;

const ofSum: UnitsRule = (x, y) => (y === undefined || x === y ? x : undefined);
const ofProduct: UnitsRule = (x, y) => (y === undefined ? x : undefined);

function operate<Result>(
  kernel: ElementwiseKernel,
  units: UnitsRule,
  x: Container,
  y: Operand,
  options: unknown,
): Result {
  const op = kernel.name;
  const attrs = ([a, b]: readonly { attrs: Attrs }[]): Attrs =>
    withUnits(a.attrs, units(a.attrs.units, b.attrs.units));
  return mapElements(op, { kernel, params: null }, [x, y], attrs, readJoin(op, options));
}

/**
 * Adds, matching dimensions by name and samples by label.
 *
 * @example
 * x.add(y, { join: "inner" });
 */
export function add<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(addKernel, ofSum, x, y, options);
}

/**
 * Subtracts. Two datetimes give a timedelta.
 *
 * @example
 * x.subtract(x.mean("time"));
 */
export function subtract<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(subtractKernel, ofSum, x, y, options);
}

/**
 * Multiplies. `units` are dropped if the other operand has some.
 *
 * @example
 * x.multiply(2);
 */
export function multiply<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(multiplyKernel, ofProduct, x, y, options);
}

/**
 * Divides. `units` are dropped if the other operand has some.
 *
 * @example
 * x.divide(x.std("time"));
 */
export function divide<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(divideKernel, ofProduct, x, y, options);
}

/**
 * Raises to a power, and drops `units`.
 *
 * @example
 * x.pow(2);
 */
export function pow<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(powKernel, () => undefined, x, y, options);
}

/**
 * The remainder, which has the sign of the divisor as in Python.
 *
 * @example
 * lon.mod(360);
 */
export function mod<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Computed<X, Y> {
  return operate(modKernel, ofSum, x, y, options);
}

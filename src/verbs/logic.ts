import type { Call, ElementwiseKernel } from "../array/kernel.js";
import { compareKernel, type Comparison, logicKernel } from "../array/logic.js";
import { readJoin, type JoinOptions } from "../labels/align.js";
import { withUnits } from "../labels/attrs.js";
import type { Container } from "../labels/container.js";
import { mapElements, type Operand } from "../labels/elementwise.js";
import type { Combined, Reshaped } from "../labels/types.js";

function test<Result>(
  op: string,
  call: Call<ElementwiseKernel>,
  operands: readonly Operand[],
  options?: unknown,
): Result {
  return mapElements(
    op,
    call,
    operands,
    ([x]) => withUnits(x.attrs, undefined),
    readJoin(op, options),
  );
}

const comparing = (outcomes: Comparison): Call<ElementwiseKernel> => ({
  kernel: compareKernel,
  params: outcomes,
});

const counting = (least: number, most: number): Call<ElementwiseKernel> => ({
  kernel: logicKernel,
  params: { least, most },
});

/**
 * Where the values are equal. A missing value equals nothing.
 *
 * @example
 * x.eq(0);
 */
export function eq<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("eq", comparing({ equal: true }), [x, y], options);
}

/**
 * Where the values differ, or one is missing.
 *
 * @example
 * x.ne(0);
 */
export function ne<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("ne", comparing({ less: true, greater: true, unordered: true }), [x, y], options);
}

/**
 * Where the value is less than the other.
 *
 * @example
 * x.coords.time.lt("2010-07-01");
 */
export function lt<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("lt", comparing({ less: true }), [x, y], options);
}

/**
 * Where the value is at most the other.
 *
 * @example
 * x.le(y);
 */
export function le<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("le", comparing({ less: true, equal: true }), [x, y], options);
}

/**
 * Where the value is greater than the other.
 *
 * @example
 * x.gt(273.15);
 */
export function gt<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("gt", comparing({ greater: true }), [x, y], options);
}

/**
 * Where the value is at least the other.
 *
 * @example
 * x.ge(y);
 */
export function ge<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("ge", comparing({ equal: true, greater: true }), [x, y], options);
}

/**
 * Where both booleans are true.
 *
 * @example
 * x.gt(0).and(x.lt(1));
 */
export function and<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("and", counting(2, 2), [x, y], options);
}

/**
 * Where either boolean is true.
 *
 * @example
 * x.lt(0).or(x.gt(1));
 */
export function or<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("or", counting(1, 2), [x, y], options);
}

/**
 * Where exactly one of the booleans is true.
 *
 * @example
 * land.xor(ice);
 */
export function xor<X extends Container, Y extends Operand>(
  x: X,
  y: Y,
  options?: JoinOptions,
): Combined<X, Y, "bool"> {
  return test("xor", counting(1, 1), [x, y], options);
}

/**
 * Where the boolean is false.
 *
 * @example
 * land.not();
 */
export function not<X extends Container>(x: X): Reshaped<X, never, never, "bool"> {
  return test("not", counting(0, 0), [x]);
}

import type { JoinOptions } from "../../labels/align.js";
import type { Container } from "../../labels/container.js";
import type { Operand } from "../../labels/elementwise.js";
import type { Computed } from "../../labels/types.js";
import * as verbs from "../../verbs/arithmetic.js";
import { ReshapeMethods } from "./reshape.js";

export abstract class ArithmeticMethods extends ReshapeMethods {
  /** Adds, matching dimensions by name and samples by label. */
  add<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.add(this, y, options);
  }

  /** Subtracts. Two datetimes give a timedelta. */
  subtract<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.subtract(this, y, options);
  }

  /** Multiplies. `units` are dropped if the other operand has some. */
  multiply<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.multiply(this, y, options);
  }

  /** Divides. `units` are dropped if the other operand has some. */
  divide<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.divide(this, y, options);
  }

  /** Raises to a power, and drops `units`. */
  pow<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.pow(this, y, options);
  }

  /** The remainder, which has the sign of the divisor as in Python. */
  mod<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Computed<X, Y> {
    return verbs.mod(this, y, options);
  }
}

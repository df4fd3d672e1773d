import type { JoinOptions } from "../../labels/align.js";
import type { Container } from "../../labels/container.js";
import type { Operand } from "../../labels/elementwise.js";
import type { Combined, Reshaped } from "../../labels/types.js";
import * as verbs from "../../verbs/logic.js";
import { ArithmeticMethods } from "./arithmetic.js";

export abstract class LogicMethods extends ArithmeticMethods {
  /** Where the values are equal. A missing value equals nothing. */
  eq<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.eq(this, y, options);
  }

  /** Where the values differ, or one is missing. */
  ne<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.ne(this, y, options);
  }

  /** Where the value is less than the other. */
  lt<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.lt(this, y, options);
  }

  /** Where the value is at most the other. */
  le<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.le(this, y, options);
  }

  /** Where the value is greater than the other. */
  gt<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.gt(this, y, options);
  }

  /** Where the value is at least the other. */
  ge<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.ge(this, y, options);
  }

  /** Where both booleans are true. */
  and<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.and(this, y, options);
  }

  /** Where either boolean is true. */
  or<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.or(this, y, options);
  }

  /** Where exactly one of the booleans is true. */
  xor<X extends Container, Y extends Operand>(
    this: X,
    y: Y,
    options?: JoinOptions,
  ): Combined<X, Y, "bool"> {
    return verbs.xor(this, y, options);
  }

  /** Where the boolean is false. */
  not<X extends Container>(this: X): Reshaped<X, never, never, "bool"> {
    return verbs.not(this);
  }
}

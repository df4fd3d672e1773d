import type { DType } from "../../array/dtype.js";
import type { Container } from "../../labels/container.js";
import type { ElementOf, Floating, Reshaped } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import * as verbs from "../../verbs/math.js";
import { LogicMethods } from "./logic.js";

export abstract class MathMethods extends LogicMethods {
  /** The absolute value, or the modulus of a complex number. */
  abs<X extends Container>(this: X): Reshaped<X, never, never, "real"> {
    return verbs.abs(this);
  }

  /** The value with its sign changed. */
  negative<X extends Container>(this: X): Floating<X> {
    return verbs.negative(this);
  }

  /** -1, 0 or 1, by the sign of the value. */
  sign<X extends Container>(this: X): Floating<X> {
    return verbs.sign(this);
  }

  /** The nearest whole number below. */
  floor<X extends Container>(this: X): Floating<X> {
    return verbs.floor(this);
  }

  /** The nearest whole number above. */
  ceil<X extends Container>(this: X): Floating<X> {
    return verbs.ceil(this);
  }

  /** The nearest whole number towards zero. */
  trunc<X extends Container>(this: X): Floating<X> {
    return verbs.trunc(this);
  }

  /** The square root. */
  sqrt<X extends Container>(this: X): Floating<X> {
    return verbs.sqrt(this);
  }

  /** e to the power of the value. */
  exp<X extends Container>(this: X): Floating<X> {
    return verbs.exp(this);
  }

  /** `exp(x) - 1`, accurate near zero. */
  expm1<X extends Container>(this: X): Floating<X> {
    return verbs.expm1(this);
  }

  /** The natural logarithm. */
  log<X extends Container>(this: X): Floating<X> {
    return verbs.log(this);
  }

  /** `log(1 + x)`, accurate near zero. */
  log1p<X extends Container>(this: X): Floating<X> {
    return verbs.log1p(this);
  }

  /** The logarithm to base 2. */
  log2<X extends Container>(this: X): Floating<X> {
    return verbs.log2(this);
  }

  /** The logarithm to base 10. */
  log10<X extends Container>(this: X): Floating<X> {
    return verbs.log10(this);
  }

  /** The sine of radians. */
  sin<X extends Container>(this: X): Floating<X> {
    return verbs.sin(this);
  }

  /** The cosine of radians. */
  cos<X extends Container>(this: X): Floating<X> {
    return verbs.cos(this);
  }

  /** The tangent of radians. */
  tan<X extends Container>(this: X): Floating<X> {
    return verbs.tan(this);
  }

  /** The inverse sine, in radians. */
  arcsin<X extends Container>(this: X): Floating<X> {
    return verbs.arcsin(this);
  }

  /** The inverse cosine, in radians. */
  arccos<X extends Container>(this: X): Floating<X> {
    return verbs.arccos(this);
  }

  /** The inverse tangent, in radians. */
  arctan<X extends Container>(this: X): Floating<X> {
    return verbs.arctan(this);
  }

  /** The hyperbolic sine. */
  sinh<X extends Container>(this: X): Floating<X> {
    return verbs.sinh(this);
  }

  /** The hyperbolic cosine. */
  cosh<X extends Container>(this: X): Floating<X> {
    return verbs.cosh(this);
  }

  /** The hyperbolic tangent. */
  tanh<X extends Container>(this: X): Floating<X> {
    return verbs.tanh(this);
  }

  /** Degrees as radians. */
  deg2rad<X extends Container>(this: X): Floating<X> {
    return verbs.deg2rad(this);
  }

  /** Radians as degrees. */
  rad2deg<X extends Container>(this: X): Floating<X> {
    return verbs.rad2deg(this);
  }

  /** The real part. */
  real<X extends Container>(this: X): Reshaped<X, never, never, "real"> {
    return verbs.real(this);
  }

  /** The imaginary part. */
  imag<X extends Container>(this: X): Reshaped<X, never, never, "real"> {
    return verbs.imag(this);
  }

  /** The complex conjugate. */
  conj<X extends Container>(this: X): Floating<X> {
    return verbs.conj(this);
  }

  /** The phase of a complex number, in radians. */
  angle<X extends Container>(this: X): Reshaped<X, never, never, "real"> {
    return verbs.angle(this);
  }

  /** Rounds to some decimals, with halves going to the even neighbour. */
  round<X extends Container>(this: X, decimals?: number): Floating<X> {
    return verbs.round(this, decimals);
  }

  /** Calls a function on each value. */
  mapValues<X extends Container, T extends DType | "float" = "float">(
    this: X,
    fn: (value: ElementOf<X>) => Value,
    options?: verbs.MapValuesOptions<T & DType>,
  ): Reshaped<X, never, never, T> {
    return verbs.mapValues<X, T>(this, fn, options);
  }
}

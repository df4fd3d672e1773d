import { DTYPES, type DType, floatResult, isNumeric } from "../array/dtype.js";
import type { ElementwiseKernel } from "../array/kernel.js";
import { type MathFunction, mathKernel } from "../array/math.js";
import { scalarConverter } from "../array/scalar.js";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { defineOptions, requireFunction, validate } from "../errors/options.js";
import { show } from "../errors/show.js";
import { withUnits } from "../labels/attrs.js";
import type { Container } from "../labels/container.js";
import { combineVariables, mapElements, zipOperands } from "../labels/elementwise.js";
import type { ElementOf, Floating, Reshaped } from "../labels/types.js";
import { isValue, toScalar, toValue, type Value } from "../labels/value.js";

const KEEP = Symbol("keep the units");

function mathOf<Result>(
  name: MathFunction,
  x: Container,
  units?: string | typeof KEEP,
  decimals?: number,
): Result {
  return mapElements(
    name,
    { kernel: mathKernel, params: { name, decimals } },
    [x],
    ([{ attrs }]) =>
      units === KEEP ? attrs : withUnits(attrs, attrs.units === undefined ? undefined : units),
  );
}

/**
 * The absolute value, or the modulus of a complex number.
 *
 * @example
 * x.abs();
 */
export function abs<X extends Container>(x: X): Reshaped<X, never, never, "real"> {
  return mathOf("abs", x, KEEP);
}

/**
 * The value with its sign changed.
 *
 * @example
 * x.negative();
 */
export function negative<X extends Container>(x: X): Floating<X> {
  return mathOf("negative", x, KEEP);
}

/**
 * -1, 0 or 1, by the sign of the value.
 *
 * @example
 * x.sign();
 */
export function sign<X extends Container>(x: X): Floating<X> {
  return mathOf("sign", x);
}

/**
 * The nearest whole number below.
 *
 * @example
 * x.floor();
 */
export function floor<X extends Container>(x: X): Floating<X> {
  return mathOf("floor", x, KEEP);
}

/**
 * The nearest whole number above.
 *
 * @example
 * x.ceil();
 */
export function ceil<X extends Container>(x: X): Floating<X> {
  return mathOf("ceil", x, KEEP);
}

/**
 * The nearest whole number towards zero.
 *
 * @example
 * x.trunc();
 */
export function trunc<X extends Container>(x: X): Floating<X> {
  return mathOf("trunc", x, KEEP);
}

/**
 * The square root.
 *
 * @example
 * x.sqrt();
 */
export function sqrt<X extends Container>(x: X): Floating<X> {
  return mathOf("sqrt", x);
}

/**
 * e to the power of the value.
 *
 * @example
 * x.exp();
 */
export function exp<X extends Container>(x: X): Floating<X> {
  return mathOf("exp", x);
}

/**
 * `exp(x) - 1`, accurate near zero.
 *
 * @example
 * x.expm1();
 */
export function expm1<X extends Container>(x: X): Floating<X> {
  return mathOf("expm1", x);
}

/**
 * The natural logarithm.
 *
 * @example
 * x.log();
 */
export function log<X extends Container>(x: X): Floating<X> {
  return mathOf("log", x);
}

/**
 * `log(1 + x)`, accurate near zero.
 *
 * @example
 * x.log1p();
 */
export function log1p<X extends Container>(x: X): Floating<X> {
  return mathOf("log1p", x);
}

/**
 * The logarithm to base 2.
 *
 * @example
 * x.log2();
 */
export function log2<X extends Container>(x: X): Floating<X> {
  return mathOf("log2", x);
}

/**
 * The logarithm to base 10.
 *
 * @example
 * x.log10();
 */
export function log10<X extends Container>(x: X): Floating<X> {
  return mathOf("log10", x);
}

/**
 * The sine of radians.
 *
 * @example
 * x.sin();
 */
export function sin<X extends Container>(x: X): Floating<X> {
  return mathOf("sin", x);
}

/**
 * The cosine of radians.
 *
 * @example
 * x.cos();
 */
export function cos<X extends Container>(x: X): Floating<X> {
  return mathOf("cos", x);
}

/**
 * The tangent of radians.
 *
 * @example
 * x.tan();
 */
export function tan<X extends Container>(x: X): Floating<X> {
  return mathOf("tan", x);
}

/**
 * The inverse sine, in radians.
 *
 * @example
 * x.arcsin();
 */
export function arcsin<X extends Container>(x: X): Floating<X> {
  return mathOf("arcsin", x, "rad");
}

/**
 * The inverse cosine, in radians.
 *
 * @example
 * x.arccos();
 */
export function arccos<X extends Container>(x: X): Floating<X> {
  return mathOf("arccos", x, "rad");
}

/**
 * The inverse tangent, in radians.
 *
 * @example
 * x.arctan();
 */
export function arctan<X extends Container>(x: X): Floating<X> {
  return mathOf("arctan", x, "rad");
}

/**
 * The hyperbolic sine.
 *
 * @example
 * x.sinh();
 */
export function sinh<X extends Container>(x: X): Floating<X> {
  return mathOf("sinh", x);
}

/**
 * The hyperbolic cosine.
 *
 * @example
 * x.cosh();
 */
export function cosh<X extends Container>(x: X): Floating<X> {
  return mathOf("cosh", x);
}

/**
 * The hyperbolic tangent.
 *
 * @example
 * x.tanh();
 */
export function tanh<X extends Container>(x: X): Floating<X> {
  return mathOf("tanh", x);
}

/**
 * Degrees as radians.
 *
 * @example
 * x.deg2rad();
 */
export function deg2rad<X extends Container>(x: X): Floating<X> {
  return mathOf("deg2rad", x, "rad");
}

/**
 * Radians as degrees.
 *
 * @example
 * x.rad2deg();
 */
export function rad2deg<X extends Container>(x: X): Floating<X> {
  return mathOf("rad2deg", x, "degrees");
}

/**
 * The real part.
 *
 * @example
 * x.real();
 */
export function real<X extends Container>(x: X): Reshaped<X, never, never, "real"> {
  return mathOf("real", x, KEEP);
}

/**
 * The imaginary part.
 *
 * @example
 * x.imag();
 */
export function imag<X extends Container>(x: X): Reshaped<X, never, never, "real"> {
  return mathOf("imag", x, KEEP);
}

/**
 * The complex conjugate.
 *
 * @example
 * x.conj();
 */
export function conj<X extends Container>(x: X): Floating<X> {
  return mathOf("conj", x, KEEP);
}

/**
 * The phase of a complex number, in radians.
 *
 * @example
 * x.angle();
 */
export function angle<X extends Container>(x: X): Reshaped<X, never, never, "real"> {
  return mathOf("angle", x, "rad");
}

/**
 * Rounds to some decimals, with halves going to the even neighbour.
 *
 * @example
 * x.round(2);
 */
export function round<X extends Container>(x: X, decimals = 0): Floating<X> {
  return mathOf(
    "round",
    x,
    KEEP,
    validate("round: decimals", is.int().min(-308).max(308), decimals),
  );
}

export interface MapValuesOptions<T extends DType = DType> {
  /** The result's dtype. By default numbers give floats, and text and times keep their dtype. */
  readonly dtype?: T;
}

const readMapValues = defineOptions(() => ({ dtype: is.oneOf(DTYPES).optional() }));

/**
 * Calls a function on each value, and drops `units`. A Dataset's text and time variables pass through.
 *
 * @example
 * x.mapValues((v) => Math.max(v, 0));
 */
export function mapValues<X extends Container, T extends DType | "float" = "float">(
  x: X,
  fn: (value: ElementOf<X>) => Value,
  options?: MapValuesOptions<T & DType>,
): Reshaped<X, never, never, T> {
  const wanted = readMapValues("mapValues", options).dtype;
  requireFunction("mapValues", fn);
  return zipOperands("mapValues", [x], ([variable]) => {
    if (x.kind !== "DataArray" && !isNumeric(variable.dtype)) return undefined;
    const dtype =
      wanted ?? (isNumeric(variable.dtype) ? floatResult([variable.dtype]) : variable.dtype);
    const [type, store] = [{ dtype, calendar: variable.calendar }, scalarConverter(dtype)];
    const kernel: ElementwiseKernel = {
      name: "mapValues",
      plan: () => ({
        dtype,
        each(scalar) {
          const result: unknown = fn(toValue(scalar, variable) as ElementOf<X>);
          if (isValue(result)) return store(toScalar(result, type));
          const message = `mapValues: the function gave ${show(result)}. Return a value, or null if missing.`;
          throw new DimwiseError("INVALID_DATA", message);
        },
      }),
    };
    const attrs = withUnits(variable.attrs, undefined);
    return combineVariables("mapValues", { kernel, params: null }, [variable], attrs);
  });
}

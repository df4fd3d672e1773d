import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import {
  bytesOf,
  type Complex,
  type DType,
  isBigInt,
  isInteger,
  type Scalar,
  type Storage,
} from "./dtype.js";

export function isComplex(value: unknown): value is Complex {
  const parts = value as Partial<Complex> | null | undefined;
  return typeof parts?.re === "number" && typeof parts.im === "number";
}

export function isMissing(value: Scalar): boolean {
  if (value === null || typeof value !== "object") return value === null || value !== value;
  return Number.isNaN(value.re) || Number.isNaN(value.im);
}

export function getScalar(data: Storage, dtype: DType, at: number): Scalar {
  if (dtype !== "complex128") return data[at];
  return { re: data[2 * at] as number, im: data[2 * at + 1] as number };
}

/** Stores a value that is already of the dtype; see `scalarConverter`. */
export function setScalar(data: Storage, dtype: DType, at: number, value: Scalar): void {
  if (dtype !== "complex128") (data as Scalar[])[at] = value;
  else [data[2 * at], data[2 * at + 1]] = [(value as Complex).re, (value as Complex).im];
}

/** Equality by value across dtypes, exact between bigints and floats. Missing equals nothing. */
export function scalarsEqual(a: Scalar, b: Scalar): boolean {
  if (a === null || b === null) return false;
  if (typeof a === "object") {
    if (typeof b === "object") return a.re === b.re && a.im === b.im;
    return a.im === 0 && scalarsEqual(a.re, b);
  }
  if (typeof b === "object") return scalarsEqual(b, a);
  return typeof a === "string" || typeof b === "string" ? a === b : a <= b && a >= b;
}

/** A 64-bit integer as a float64, which must hold it exactly. */
export function exactNumber(value: bigint): number {
  const number = Number(value);
  if (Number.isSafeInteger(number) || (Number.isFinite(number) && BigInt(number) === value)) {
    return number;
  }
  throw new DimwiseError(
    "PRECISION_LOSS",
    `The integer ${value} would be rounded in float64, which is exact up to 2^53. ` +
      `To accept the rounding, call astype("float64") first.`,
  );
}

/** The least and the greatest value of an integer dtype. */
export function integerRange(dtype: DType): readonly [bigint, bigint] {
  const span = 1n << BigInt(8 * bytesOf(dtype));
  return dtype.startsWith("u") ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
}

/**
 * A function that gives a value as the dtype stores it. It refuses what the dtype cannot hold, so
 * nothing wraps or is cut off; only rounding to float32 is let through.
 */
export function scalarConverter(dtype: DType): (value: Scalar) => Scalar {
  const refuse = (value: Scalar, expected: string): never => {
    const message = `${dtype} cannot hold ${show(value)}: expected ${expected}. Use another dtype.`;
    throw new DimwiseError("WRONG_DTYPE", message);
  };
  const toFloat = (value: Scalar): number => {
    if (typeof value === "number") return value;
    if (typeof value === "bigint") return exactNumber(value);
    return value === null ? NaN : refuse(value, "a number");
  };
  if (dtype === "string") {
    return (value) => {
      if (typeof value === "string") return value;
      return isMissing(value) ? null : refuse(value, "text");
    };
  }
  if (dtype === "complex128") {
    return (value) => (isComplex(value) ? value : { re: toFloat(value), im: 0 });
  }
  if (dtype === "float32") {
    return (value) => {
      const number = toFloat(value);
      const fits = Number.isFinite(Math.fround(number)) || !Number.isFinite(number);
      return fits ? number : refuse(value, "a size below 3.4e38");
    };
  }
  if (dtype !== "bool" && !isInteger(dtype)) return toFloat;
  const [min, max] = dtype === "bool" ? [0n, 1n] : integerRange(dtype);
  const [low, high] = isBigInt(dtype) ? [min, max] : [Number(min), Number(max)];
  const store = isBigInt(dtype) ? BigInt : Number;
  return (value) => {
    const whole = typeof value === "bigint" || (typeof value === "number" && value % 1 === 0);
    if (whole && value >= low && value <= high) return store(value);
    return refuse(value, `a whole number from ${min} to ${max}`);
  };
}

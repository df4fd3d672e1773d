import type { Complex, DType, Scalar } from "../array/dtype.js";
import { roundToMicrosecond } from "../array/microsecond.js";
import { isComplex } from "../array/scalar.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type Calendar, DEFAULT_CALENDAR, isGregorian } from "../time/calendar.js";
import { tryParseDuration } from "../time/duration.js";
import { formatInstant, parseInstant } from "../time/instant.js";

/** One element as a program writes or reads it. `null` is a missing value. */
export type Value = number | bigint | boolean | string | Date | Complex | null;

/** The values of each dtype. A datetime is text outside the Gregorian calendars. */
export interface ValueOf extends Record<DType, Value> {
  float64: number;
  float32: number;
  int8: number;
  int16: number;
  int32: number;
  int64: bigint;
  uint8: number;
  uint16: number;
  uint32: number;
  uint64: bigint;
  bool: boolean;
  string: string | null;
  complex128: Complex;
  datetime: Date | string | null;
  timedelta: number;
}

export type Nested<T> = T | Nested<T>[];

/** What gives stored elements their meaning. */
export interface ElementType {
  readonly dtype: DType;
  readonly calendar?: Calendar | undefined;
}

/** The dtype that a value has by itself; `undefined` if it is missing or no value at all. */
export function dtypeOfValue(value: unknown): DType | undefined {
  if (typeof value === "number") return "float64";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "bigint") return value < 2n ** 63n ? "int64" : "uint64";
  if (value instanceof Date) return "datetime";
  return isComplex(value) ? "complex128" : undefined;
}

export const isValue = (value: unknown): value is Value =>
  value === null || dtypeOfValue(value) !== undefined;

/** A stored element as a program reads it. */
export function toValue(
  scalar: Scalar,
  { dtype, calendar = DEFAULT_CALENDAR }: ElementType,
): Value {
  if (dtype === "bool") return scalar !== 0;
  if (dtype !== "datetime") return scalar;
  const instant = scalar as number;
  if (Number.isNaN(instant)) return null;
  return isGregorian(calendar) ? new Date(Math.floor(instant)) : formatInstant(instant, calendar);
}

/** A value as an element is stored, with text parsed where the dtype is a time. */
export function toScalar(
  value: Value,
  { dtype, calendar = DEFAULT_CALENDAR }: ElementType,
): Scalar {
  if (typeof value === "boolean" && dtype !== "string") return Number(value);
  if (value instanceof Date && dtype === "datetime") {
    const sameInstant = isGregorian(calendar) || Number.isNaN(+value);
    return sameInstant ? +value : parseInstant(value.toISOString(), calendar);
  }
  if (typeof value === "boolean" || value instanceof Date) {
    throw new DimwiseError(
      "WRONG_DTYPE",
      `${dtype} cannot hold ${show(value)}. Use another dtype.`,
    );
  }
  if (typeof value !== "string") return value;
  if (dtype === "datetime") return parseInstant(value, calendar);
  if (dtype !== "timedelta") return value;
  const ms = value === "NaT" ? NaN : tryParseDuration(value);
  if (ms !== undefined) return roundToMicrosecond(ms);
  const message = `${show(value)} is not a duration of fixed length. Write it as "2 s" or "30 days".`;
  throw new DimwiseError("INVALID_TIME", message);
}

import { type DType, isBigInt, isFloat, isNumeric, type Scalar } from "../../array/dtype.js";
import { isPlainObject } from "../../errors/show.js";
import type { ElementType } from "../../labels/value.js";
import { DEFAULT_CALENDAR, isGregorian } from "../../time/calendar.js";
import { formatDuration } from "../../time/duration.js";
import { formatInstant } from "../../time/instant.js";
import type { Json } from "./layout.js";

function numberToJson(value: number): Json {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : Number.isNaN(value) ? null : String(value);
}

/** One element as JSON. What is missing is `null`, and what JSON has no number for is text. */
export function elementToJson(
  scalar: Scalar,
  { dtype, calendar = DEFAULT_CALENDAR }: ElementType,
): Json {
  if (scalar === null || typeof scalar === "string") return scalar;
  if (typeof scalar === "object")
    return { re: numberToJson(scalar.re), im: numberToJson(scalar.im) };
  if (typeof scalar === "bigint")
    return Number.isSafeInteger(Number(scalar)) ? Number(scalar) : String(scalar);
  if (dtype === "bool") return scalar !== 0;
  if (isNumeric(dtype)) return numberToJson(scalar);
  if (!Number.isFinite(scalar)) return null;
  if (dtype === "timedelta") return formatDuration(scalar);
  return formatInstant(scalar, calendar) + (isGregorian(calendar) ? "Z" : "");
}

/** The value that `elementToJson` wrote. Anything else is left for the dtype to take or refuse. */
export function elementFromJson(json: unknown, dtype: DType): unknown {
  if (isBigInt(dtype))
    return typeof json === "string" && /^-?\d{1,20}$/.test(json) ? BigInt(json) : json;
  if (dtype === "complex128") {
    const [re, im] = isPlainObject(json) ? [json.re, json.im] : [json, 0];
    return { re: elementFromJson(re, "float64"), im: elementFromJson(im, "float64") };
  }
  if (!isFloat(dtype)) return json;
  const spelt = typeof json === "string" && /^(-0|-?Infinity|NaN)$/.test(json);
  return json === null ? NaN : spelt || typeof json === "bigint" ? Number(json) : json;
}

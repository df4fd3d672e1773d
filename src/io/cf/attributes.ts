import { bytesOf, type DType, isBigInt, isInteger } from "../../array/dtype.js";
import { integerRange } from "../../array/scalar.js";
import { isList } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";

/** The attributes that mark missing values. The first that a variable has is the one written. */
export const FILL_KEYS = ["_FillValue", "missing_value"] as const;
export const SCALE_KEYS = ["scale_factor", "add_offset"] as const;

export function pick(attrs: Attrs, keys: readonly string[]): Attrs {
  return Object.fromEntries(Object.entries(attrs).filter(([key]) => keys.includes(key)));
}

export function omit(attrs: Attrs, keys: readonly string[]): Attrs {
  return Object.fromEntries(Object.entries(attrs).filter(([key]) => !keys.includes(key)));
}

export const itemsOf = (value: unknown): unknown[] => (isList(value) ? Array.from(value) : [value]);

/** The one number in an attribute, which old files give as text. */
export function numberIn(value: unknown): number | undefined {
  const [item, ...more] = itemsOf(value);
  if (more.length > 0 || !["number", "bigint", "string"].includes(typeof item)) return undefined;
  const text = typeof item === "string" ? item.trim().replace(/(?<=\d\.?)f$/i, "") : undefined;
  if (text === undefined) return Number(item);
  return /^nan$/i.test(text) ? NaN : text === "" || Number.isNaN(+text) ? undefined : +text;
}

/** A value as a real dtype stores it, if it can. */
export function storedValue(value: unknown, dtype: DType): number | bigint | undefined {
  const number = numberIn(value);
  if (number === undefined) return undefined;
  if (!isInteger(dtype)) return dtype === "float32" ? Math.fround(number) : number;
  if (!Number.isInteger(number)) return undefined;
  const whole = typeof value === "bigint" ? value : BigInt(number);
  const [min, max] = integerRange(dtype);
  return whole < min || whole > max ? undefined : isBigInt(dtype) ? whole : number;
}

/** An integer with the same bits in a dtype of the other signedness. Other values stay. */
export function wrapInto(value: unknown, dtype: DType): unknown {
  if (isList(value)) return Array.from(value, (item) => wrapInto(item, dtype));
  const bits = 8 * bytesOf(dtype);
  const whole =
    typeof value === "bigint" || Number.isInteger(value) ? BigInt(value as number) : undefined;
  if (whole === undefined || whole < -(2n ** BigInt(bits - 1)) || whole >= 2n ** BigInt(bits))
    return value;
  const wrapped = dtype.startsWith("u") ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole);
  return isBigInt(dtype) ? wrapped : Number(wrapped);
}

/** The stored values that mean missing, other than NaN, as the kernels take them. */
export function fillsIn(attrs: Attrs, dtype: DType): string[] {
  const given = FILL_KEYS.flatMap((key) => itemsOf(attrs[key] ?? []));
  if (dtype === "string") return given.filter((item) => typeof item === "string");
  const stored = given.map((item) => storedValue(item, dtype));
  return [...new Set(stored.filter((item) => item !== undefined && item === item).map(String))];
}

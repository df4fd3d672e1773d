import { type DType, isBigInt, isNumeric, type Scalar } from "../array/dtype.js";
import { getScalar, isMissing, scalarsEqual } from "../array/scalar.js";
import { sameItems } from "../array/shape.js";
import { calendarsAgree } from "../time/calendar.js";
import { attrsEqual } from "./attrs.js";
import type { ElementType } from "./value.js";
import type { Variable } from "./variable.js";

/** Whether the values of one type can be compared with those of another. */
export function comparable(a: ElementType, b: ElementType): boolean {
  if (a.calendar && b.calendar) return calendarsAgree(a.calendar, b.calendar);
  return a.dtype === b.dtype || (isNumeric(a.dtype) && isNumeric(b.dtype));
}

const isFlatNumber = (dtype: DType): boolean =>
  dtype !== "string" && dtype !== "complex128" && !isBigInt(dtype);

/** Whether two variables have the same dimensions, and values that match or are both missing. */
export function variablesEqual(
  a: Variable,
  b: Variable,
  match: (a: Scalar, b: Scalar) => boolean = scalarsEqual,
): boolean {
  if (!sameItems(a.dims, b.dims) || !sameItems(a.shape, b.shape) || !comparable(a, b)) return false;
  if (a.array === b.array) return true;
  const [left, right, { size }] = [a.data, b.data, a];
  const flat = isFlatNumber(a.dtype) && isFlatNumber(b.dtype);
  for (let i = 0; i < size; i++) {
    if (flat && left[i] === right[i]) continue;
    const [x, y] = [getScalar(left, a.dtype, i), getScalar(right, b.dtype, i)];
    if (!match(x, y) && !(isMissing(x) && isMissing(y))) return false;
  }
  return true;
}

/** Equal, and with the same dtype, calendar and attrs. */
export function variablesIdentical(a: Variable, b: Variable): boolean {
  const alike = a.dtype === b.dtype && a.calendar === b.calendar && attrsEqual(a.attrs, b.attrs);
  return alike && variablesEqual(a, b);
}

/** Equal as coordinates are: in any order of dimensions, and to float32 rounding if one is float32. */
export function coordsEqual(a: Variable, b: Variable): boolean {
  if (a === b) return true;
  if (a.dims.length !== b.dims.length || !a.dims.every((dim) => b.dims.includes(dim))) return false;
  const other = b.with({ dims: a.dims, array: b.arrayOver(a.dims) });
  const dtypes = [a.dtype, b.dtype];
  if (!dtypes.includes("float32") || !dtypes.includes("float64")) return variablesEqual(a, other);
  return variablesEqual(a, other, (x, y) => Math.fround(x as number) === Math.fround(y as number));
}

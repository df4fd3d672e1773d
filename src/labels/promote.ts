import { DenseArray } from "../array/dense.js";
import {
  commonDType,
  type Complex,
  type DType,
  isNullable,
  isNumeric,
  isTime,
} from "../array/dtype.js";
import { scalarConverter } from "../array/scalar.js";
import { convert } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { calendarsAgree, DEFAULT_CALENDAR } from "../time/calendar.js";
import { tryParseDuration } from "../time/duration.js";
import type { DTypeOf } from "./types.js";
import { dtypeOfValue, type ElementType, toScalar, type Value } from "./value.js";
import { Variable } from "./variable.js";

/** Refuses datetimes whose calendars count differently. */
export function requireOneCalendar(op: string, types: readonly ElementType[]): void {
  const first = types.find((type) => type.calendar)?.calendar ?? DEFAULT_CALENDAR;
  const other = types.find(({ calendar }) => calendar && !calendarsAgree(calendar, first));
  if (!other) return;
  throw new DimwiseError(
    "WRONG_DTYPE",
    `${op}: times in the ${first} and ${String(other.calendar)} calendars cannot be matched. ` +
      `Bring them to one calendar first.`,
  );
}

/** The variables in the one dtype that holds the values of them all. */
export function promote(op: string, variables: readonly Variable[]): Variable[] {
  requireOneCalendar(op, variables);
  let { dtype } = variables[0];
  for (const variable of variables) {
    const common = commonDType(dtype, variable.dtype);
    if (!common) {
      const message = `${op}: no dtype holds both ${dtype} and ${variable.dtype}.`;
      throw new DimwiseError("WRONG_DTYPE", `${message} Convert one with astype.`);
    }
    dtype = common;
  }
  return variables.map((v) =>
    v.dtype === dtype ? v : v.computed(v.dims, convert(v.array, dtype)),
  );
}

function holds(dtype: DType, value: number | bigint): boolean {
  try {
    scalarConverter(dtype)(value);
    return true;
  } catch {
    return false;
  }
}

/** The dtype that a bare value takes beside an array: the array's own, if that can hold it. */
function dtypeBeside(value: Value, dtype: DType): DType {
  const missing = value === null || Number.isNaN(value);
  if (missing) return isNullable(dtype) ? dtype : "float64";
  if (typeof value === "string" && isTime(dtype)) {
    return dtype === "timedelta" || tryParseDuration(value, "standard") !== undefined
      ? "timedelta"
      : "datetime";
  }
  const number = typeof value === "number" || typeof value === "bigint";
  if (number && isNumeric(dtype) && dtype !== "bool" && holds(dtype, value)) return dtype;
  return dtypeOfValue(value) ?? dtype;
}

/**
 * A bare value as a 0-d variable to go with another. As in NumPy it does not widen that one's dtype,
 * so 0.1 beside float32 is float32; and text beside times is a time or a duration.
 */
export function scalarBeside(value: Value, { dtype, calendar }: ElementType): Variable {
  const type = { dtype: dtypeBeside(value, dtype), calendar };
  return new Variable([], DenseArray.of(type.dtype, [toScalar(value, type)], []), { calendar });
}

/** `promote`, or `undefined` if no dtype holds both. */
export function tryPromote(op: string, a: Variable, b: Variable): Variable[] | undefined {
  return commonDType(a.dtype, b.dtype) && promote(op, [a, b]);
}

/** The dtype rule of X once values of Y, a bare value or a container, may stand among its own. */
export type Widened<X, Y> = [Y] extends [Exclude<Value, bigint | Complex> | undefined]
  ? "nullable"
  : [DTypeOf<X>, DTypeOf<Y>] extends [DTypeOf<Y>, DTypeOf<X>]
    ? DType extends DTypeOf<X>
      ? DType
      : "nullable"
    : DType;

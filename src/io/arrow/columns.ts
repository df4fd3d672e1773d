import {
  type Column,
  columnFromArray,
  type DataType,
  duration,
  bool,
  timestamp,
  TimeUnit,
  Type,
  utf8,
} from "@uwdata/flechette";
import { DenseArray } from "../../array/dense.js";
import {
  allocate,
  type DType,
  isBigInt,
  type NumberStorage,
  type Scalar,
} from "../../array/dtype.js";
import { roundToMicrosecond } from "../../array/microsecond.js";
import { exactNumber } from "../../array/scalar.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import type { Variable } from "../../labels/variable.js";
import { DEFAULT_CALENDAR, isGregorian } from "../../time/calendar.js";
import { formatInstant } from "../../time/instant.js";
import { unstorable } from "../file-error.js";
import { batchesOf, isWhole } from "./batches.js";
import { damaged } from "./damaged.js";

/** Nanoseconds in each of Arrow's units of time. */
const NANOSECONDS = [1_000_000_000n, 1_000_000n, 1000n, 1n];

function toMicroseconds(ms: number): bigint | null {
  const whole = Math.floor(ms);
  return Number.isFinite(ms)
    ? BigInt(whole) * 1000n + BigInt(Math.round((ms - whole) * 1000))
    : null;
}

/** A variable of one dimension as an Arrow column. Numbers share their memory with it. */
export function toColumn(
  name: string,
  { dtype, data, calendar = DEFAULT_CALENDAR }: Variable,
): Column<unknown> {
  const built = (values: unknown[], type: DataType): Column<unknown> =>
    columnFromArray(values, type);
  if (dtype === "complex128")
    throw unstorable(
      `${show(name)} is complex, which Arrow cannot hold. Save its real and imaginary parts.`,
    );
  if (dtype === "string") return built(data as unknown[], utf8());
  if (dtype === "bool") return built(Array.from(data as Uint8Array, Boolean), bool());
  const times = data as Float64Array;
  if (dtype === "timedelta")
    return built(Array.from(times, toMicroseconds), duration(TimeUnit.MICROSECOND));
  if (dtype === "datetime" && isGregorian(calendar))
    return built(Array.from(times, toMicroseconds), timestamp(TimeUnit.MICROSECOND));
  if (dtype === "datetime")
    return built(
      Array.from(times, (t) => (Number.isNaN(t) ? null : formatInstant(t, calendar))),
      utf8(),
    );
  // An empty typed array would give a column with no batch, and so with no type.
  const { type } = columnFromArray(allocate(dtype, 1) as NumberStorage);
  return data.length === 0
    ? built([], type)
    : columnFromArray(data as NumberStorage, undefined, { useBigInt: true });
}

/** The dtype that holds an Arrow type's values, when none is missing. */
function dtypeOf(type: DataType): DType | undefined {
  switch (type.typeId) {
    case Type.Dictionary:
      return dtypeOf(type.dictionary);
    case Type.RunEndEncoded:
      return dtypeOf(type.children[1].type);
    case Type.Int:
      return `${type.signed ? "" : "u"}int${type.bitWidth}`;
    case Type.Float:
      return type.precision === 2 ? "float64" : "float32";
    case Type.Null:
    case Type.Decimal:
      return "float64";
    case Type.Bool:
      return "bool";
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return "string";
    case Type.Date:
    case Type.Timestamp:
      return "datetime";
    case Type.Time:
    case Type.Duration:
      return "timedelta";
    default:
      return undefined;
  }
}

/** A function that gives a value of this type as its dtype stores it. */
function converterOf(
  name: string,
  type: DataType,
  dtype: DType,
): (value: Scalar | boolean) => Scalar {
  if (type.typeId === Type.Dictionary) return converterOf(name, type.dictionary, dtype);
  if (type.typeId === Type.RunEndEncoded) return converterOf(name, type.children[1].type, dtype);
  if (
    type.typeId !== Type.Timestamp &&
    type.typeId !== Type.Time &&
    type.typeId !== Type.Duration
  ) {
    if (dtype === "string" || isBigInt(dtype)) return (value) => value as Scalar;
    return (value) => (typeof value === "bigint" ? exactNumber(value) : Number(value));
  }
  let warned = false;
  return (value) => {
    const ns = BigInt(value as bigint) * NANOSECONDS[type.unit];
    if (!warned && (warned = ns % 1000n !== 0n)) {
      warn(
        "NANOSECONDS_DROPPED",
        `The times in the column ${show(name)} are rounded to the microsecond.`,
      );
    }
    return roundToMicrosecond(Number(ns / 1_000_000n) + Number(ns % 1_000_000n) / 1e6);
  };
}

/** A column that was decoded with exact integers; `undefined` if it holds lists, structs or bytes. */
export function fromColumn(name: string, column: Column<unknown>): DenseArray | undefined {
  const { type, length, data: batches } = column;
  const own = dtypeOf(type);
  if (!own) return undefined;
  const misfit = (): never => {
    throw damaged(`the buffers of the column ${show(name)} do not hold its ${length} rows`);
  };
  if (![...batchesOf(column)].every(isWhole)) misfit();
  const isPlain = type.typeId === Type.Int || (type.typeId === Type.Float && type.precision > 0);
  if (isPlain && column.nullCount === 0) {
    const storage = allocate(own, length) as Float64Array;
    batches.forEach((batch, k) => storage.set(batch.values as Float64Array, column.offsets[k]));
    return new DenseArray(own, [length], storage);
  }
  // These keep their nulls among the values that they refer to.
  const indirect = type.typeId === Type.RunEndEncoded || type.typeId === Type.Dictionary;
  const hasGaps = (): boolean => column.nullCount > 0 || (indirect && [...column].includes(null));
  const dtype = (own === "bool" || own.includes("int")) && hasGaps() ? "float64" : own;
  const [storage, convert] = [allocate(dtype, length) as Scalar[], converterOf(name, type, dtype)];
  let row = 0;
  for (const value of column) {
    if (value === undefined) misfit();
    storage[row++] = value === null ? (dtype === "string" ? null : NaN) : convert(value as Scalar);
  }
  return new DenseArray(dtype, [length], storage as string[]);
}

import { DimwiseError } from "../errors/error.js";

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** The flat storage of each dtype. Complex numbers are interleaved; times are milliseconds. */
export interface StorageOf {
  float64: Float64Array;
  float32: Float32Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  bool: Uint8Array;
  string: (string | null)[];
  complex128: Float64Array;
  datetime: Float64Array;
  timedelta: Float64Array;
}

export type DType = keyof StorageOf;
export type Storage = StorageOf[DType];
export type NumberStorage = Exclude<Storage, StorageOf["int64" | "uint64" | "string"]>;

/** One element as it is stored: a bool is 0 or 1, a time is a number, and `null` is missing text. */
export type Scalar = number | bigint | string | null | Complex;

const TYPED = {
  float64: Float64Array,
  float32: Float32Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  bool: Uint8Array,
  complex128: Float64Array,
  datetime: Float64Array,
  timedelta: Float64Array,
} as const;

export const DTYPES = [...Object.keys(TYPED), "string"] as readonly DType[];

export const isFloat = (dtype: DType): boolean => dtype === "float64" || dtype === "float32";
export const isInteger = (dtype: DType): boolean => dtype.includes("int");
export const isBigInt = (dtype: DType): boolean => dtype === "int64" || dtype === "uint64";
export const isTime = (dtype: DType): boolean => dtype === "datetime" || dtype === "timedelta";
/** Floats, integers and bool. */
export const isReal = (dtype: DType): boolean => isNumeric(dtype) && dtype !== "complex128";
/** What arithmetic takes: the real dtypes and complex128. */
export const isNumeric = (dtype: DType): boolean => dtype !== "string" && !isTime(dtype);
/** Whether the dtype can hold a missing value. */
export const isNullable = (dtype: DType): boolean => dtype !== "bool" && !isInteger(dtype);

/** How many slots of storage one element takes. */
export const widthOf = (dtype: DType): 1 | 2 => (dtype === "complex128" ? 2 : 1);

/** Bytes to an element; for text, those of the reference alone. */
export function bytesOf(dtype: DType): number {
  return dtype === "string" ? 8 : TYPED[dtype].BYTES_PER_ELEMENT * widthOf(dtype);
}

let offered: Storage | undefined;

/** Runs a function whose first allocation of this kind and length takes the storage, as it is. */
export function withStorage<T>(storage: Storage, fn: () => T): T {
  offered = storage;
  try {
    return fn();
  } finally {
    offered = undefined;
  }
}

/** Storage for `size` elements at the start of a buffer. */
export function storageIn(buffer: ArrayBuffer, dtype: keyof typeof TYPED, size: number): Storage {
  return new TYPED[dtype](buffer, 0, size * widthOf(dtype));
}

/** Storage for `size` elements: zeros, or missing text. */
export function allocate<T extends DType>(dtype: T, size: number): StorageOf[T];
export function allocate(dtype: DType, size: number): Storage {
  const storage = offered;
  if (storage?.length === size * widthOf(dtype) && dtypeOfStorage(storage) === storedAs(dtype)) {
    offered = undefined;
    return storage;
  }
  try {
    if (dtype !== "string") return new TYPED[dtype](size * widthOf(dtype));
    if (size > MAX_STRINGS) throw new RangeError("too many strings");
    return new Array<string | null>(size).fill(null);
  } catch (cause) {
    const gigabytes = ((size * bytesOf(dtype)) / 1e9).toPrecision(3);
    throw new DimwiseError(
      "LIMIT_EXCEEDED",
      `${size} ${dtype} values (${gigabytes} GB) do not fit in one array. Select less, or work in chunks.`,
      { cause },
    );
  }
}

/** Past this length V8 aborts the process rather than throwing. */
const MAX_STRINGS = 100_000_000;

/** The dtype that a typed array has unless told otherwise. */
export function dtypeOfStorage(data: unknown): DType | undefined {
  if (!ArrayBuffer.isView(data)) return undefined;
  const tag = (data as Uint8Array)[Symbol.toStringTag].replace("Clamped", "");
  return DTYPES.find((dtype) => dtype !== "string" && TYPED[dtype].name === tag);
}

/** The dtype whose typed array stores this one. */
export function storedAs(dtype: DType): DType {
  if (dtype === "bool") return "uint8";
  return isTime(dtype) || dtype === "complex128" ? "float64" : dtype;
}

/** The result of a computation in float64: float32 if that loses nothing of the inputs. */
export function floatResult(dtypes: readonly DType[]): DType {
  if (dtypes.includes("complex128")) return "complex128";
  const narrow = dtypes.every((dtype) => dtype === "float32" || bytesOf(dtype) <= 2);
  return narrow && dtypes.includes("float32") ? "float32" : "float64";
}

/** The narrowest dtype that holds the values of both, if there is one. */
export function commonDType(a: DType, b: DType): DType | undefined {
  if (a === b) return a;
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (a === "bool" || b === "bool") return a === "bool" ? b : a;
  if (!isInteger(a) || !isInteger(b)) return floatResult([a, b]);
  const [wide, narrow] = bytesOf(a) >= bytesOf(b) ? [a, b] : [b, a];
  if (a[0] === b[0] || (wide[0] === "i" && bytesOf(wide) > bytesOf(narrow))) return wide;
  return `int${Math.min(64, 16 * bytesOf(wide))}` as DType;
}

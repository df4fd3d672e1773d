import { DenseArray, type NDArray } from "../array/dense.js";
import {
  allocate,
  type DType,
  dtypeOfStorage,
  isNumeric,
  type Storage,
  storedAs,
  widthOf,
} from "../array/dtype.js";
import { scalarConverter, setScalar } from "../array/scalar.js";
import { MAX_DIMS, type Shape, sizeOf } from "../array/shape.js";
import { backendOf, isDense } from "../backend/dispatch.js";
import { convert, reshape } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { isList, show } from "../errors/show.js";
import type { Calendar } from "../time/calendar.js";
import { dtypeOfValue, isValue, toScalar, type Value } from "./value.js";

export interface DataOptions {
  readonly shape?: Shape | undefined;
  readonly dtype?: DType | undefined;
  readonly calendar?: Calendar | undefined;
}

export const isNDArray = (value: unknown): value is NDArray =>
  isDense(value) || backendOf(value) !== undefined;

/** An array from a value, nested lists, a typed array (which is adopted) or a backend's array. */
export function parseData(op: string, data: unknown, options: DataOptions = {}): NDArray {
  const array = isNDArray(data) ? data : (adopt(data, options) ?? parseNested(op, data, options));
  const { shape = array.shape, dtype = array.dtype } = options;
  if (sizeOf(shape) !== sizeOf(array.shape)) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${op}: the shape [${shape.join(", ")}] holds ${sizeOf(shape)} values, but the data has ` +
        `${sizeOf(array.shape)}. Correct the shape.`,
    );
  }
  return convert(reshape(array, shape), dtype);
}

function adopt(data: unknown, { dtype }: DataOptions): DenseArray | undefined {
  const own = dtypeOfStorage(data);
  if (!own) return undefined;
  const storage = data as Storage;
  const fits = dtype && storedAs(dtype) === own && storage.length % widthOf(dtype) === 0;
  // Bytes that are not all 0 or 1 are left for the conversion to refuse.
  const as = fits && (dtype !== "bool" || (data as Uint8Array).every((v) => v < 2)) ? dtype : own;
  return new DenseArray(as, [storage.length / widthOf(as)], storage);
}

function parseNested(op: string, data: unknown, options: DataOptions): DenseArray {
  const shape: number[] = [];
  for (let first = data; isList(first); first = first[0]) {
    if (shape.push(first.length) <= MAX_DIMS) continue;
    const message = `${op}: the data nests more than ${MAX_DIMS} lists deep, or holds itself.`;
    throw new DimwiseError("LIMIT_EXCEEDED", message);
  }
  // Lists may share their rows, and so claim any size: have it refused before visiting them all.
  if (sizeOf(shape) > 2 ** 32) allocate("float64", sizeOf(shape));
  const rows = shape.length === 0 ? [[data]] : rowsOf(op, data, shape);
  const dtype = options.dtype ?? inferDType(op, rows);
  const result = new DenseArray(dtype, shape);
  const type = { dtype, calendar: options.calendar };
  const store = scalarConverter(dtype);
  let at = 0;
  for (const row of rows) {
    for (let i = 0; i < row.length; i++, at++) {
      const value = row[i];
      const plain = dtype === "float64" && typeof value === "number";
      setScalar(result.storage, dtype, at, plain ? value : store(toScalar(leaf(op, value), type)));
    }
  }
  return result;
}

/** The innermost lists, each of which has been found to have the right length. */
function rowsOf(op: string, data: unknown, shape: Shape): ArrayLike<unknown>[] {
  const rows: ArrayLike<unknown>[] = [];
  const visit = (item: unknown, path: readonly number[]): void => {
    const length = shape[path.length];
    if (!isList(item) || item.length !== length) {
      throw new DimwiseError(
        "INVALID_DATA",
        `${op}: the data is ragged. Expected a list of ${length} at [${path.join("][")}], ` +
          `but got ${show(item)}. Pad it with null.`,
      );
    }
    if (path.length === shape.length - 1) rows.push(item);
    else for (let i = 0; i < length; i++) visit(item[i], [...path, i]);
  };
  visit(data, []);
  return rows;
}

function leaf(op: string, value: unknown): Value {
  if (isValue(value)) return value;
  throw new DimwiseError(
    "INVALID_DATA",
    `${op}: ${isList(value) ? "the data is ragged, with" : "the data holds"} ${show(value)} in ` +
      `place of a number, bigint, boolean, string, Date or { re, im }. Write null for a missing value.`,
  );
}

function inferDType(op: string, rows: readonly ArrayLike<unknown>[]): DType {
  const typed = dtypeOfStorage(rows[0]);
  if (typed && rows.every((row) => dtypeOfStorage(row) === typed)) return typed;
  const examples = new Map<DType, unknown>();
  let missing = false;
  let last: DType | undefined;
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) {
      const dtype = dtypeOfValue(row[i]);
      if (dtype === undefined || Number.isNaN(row[i])) missing = true;
      else if (dtype !== last) examples.set((last = dtype), row[i]);
    }
  }
  if (examples.has("uint64")) examples.delete("int64");
  const [first = "float64", ...others] = examples.keys();
  if (others.length === 0 && !(missing && isNumeric(first))) return first;
  if ([first, ...others].every(isNumeric))
    return examples.has("complex128") ? "complex128" : "float64";
  throw new DimwiseError(
    "INVALID_DATA",
    `${op}: the data mixes ${[...examples.values()].map((value) => show(value)).join(" and ")}. ` +
      `Give values of one kind, with null for a missing one.`,
  );
}

import { DenseArray } from "../../array/dense.js";
import { allocate, bytesOf, type DType } from "../../array/dtype.js";
import { type Shape, sizeOf } from "../../array/shape.js";
import { decodeFields, decodeText, storageOver } from "../binary.js";
import type { Library } from "./library.js";

/** h5wasm's description of a type, with the shape of the dataset or attribute that has it. */
export type Metadata = ReturnType<Library["get_dataset_metadata"]>;

const [INTEGER, FLOAT, STRING, COMPOUND, ENUM] = [0, 1, 3, 6, 8];

/** How netCDF-4 marks the dataset that stands for a dimension with no coordinate. */
export const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";
/** What it puts before the name of a variable that shares it with a dimension but is not its labels. */
export const NOT_A_COORDINATE = "_nc4_non_coord_";
/** The attributes in which HDF5 and netCDF keep their own books. */
export const RESERVED =
  /^(CLASS|NAME|DIMENSION_LIST|DIMENSION_LABELS|REFERENCE_LIST|_Netcdf4(Dimid|Coordinates)|_NCProperties|_nc3_strict)$/;

export const isCharacter = ({ type, vlen, size }: Metadata): boolean =>
  type === STRING && !vlen && size === 1;

/** The dtype that holds an HDF5 type, if one does. */
export function dtypeOf({
  type,
  size,
  signed,
  compound_type,
  enum_type,
}: Metadata): DType | undefined {
  if (type === STRING) return "string";
  if (type === FLOAT) return size === 4 ? "float32" : size === 8 ? "float64" : undefined;
  if (type === ENUM && size === 1 && Object.keys(enum_type?.members ?? {}).join() === "FALSE,TRUE")
    return "bool";
  if (type === INTEGER || type === ENUM) {
    return [1, 2, 4, 8].includes(size)
      ? (`${signed ? "" : "u"}int${8 * size}` as DType)
      : undefined;
  }
  const parts = compound_type?.members.map(
    (m) => `${m.name[0].toLowerCase()}${m.type}@${m.offset / m.size}`,
  );
  const complex = parts?.join() === `r${FLOAT}@0,i${FLOAT}@1` && (size === 8 || size === 16);
  return complex ? "complex128" : undefined;
}

/** The values in memory that HDF5 has filled. Numbers are a view of it. */
export function valuesIn(
  library: Library,
  bytes: Uint8Array,
  type: Metadata,
  dtype: DType,
  shape: Shape,
): DenseArray {
  if (dtype !== "string") {
    const widened = dtype === "complex128" && type.size === 8;
    const stored = storageOver(widened ? "float32" : dtype, bytes);
    return new DenseArray(
      dtype,
      shape,
      widened ? Float64Array.from(stored as Float32Array) : stored,
    );
  }
  if (!type.vlen)
    return new DenseArray(dtype, shape, decodeFields(bytes, sizeOf(shape), type.size));
  const texts = allocate(dtype, sizeOf(shape));
  const heap = library.HEAPU8;
  (storageOver("uint32", bytes) as Uint32Array).forEach((start, i) => {
    texts[i] = start === 0 ? "" : decodeText(heap.subarray(start, heap.indexOf(0, start)));
  });
  return new DenseArray(dtype, shape, texts);
}

/** The HDF5 type for a dtype, or for text of a fixed number of bytes. */
export function typeFor(dtype: DType | number): object {
  if (typeof dtype === "number") return { type: STRING, size: dtype, cset: 0 };
  if (dtype === "string") return { type: STRING, size: 4, cset: 1, vlen: true };
  const size = bytesOf(dtype);
  if (dtype !== "complex128")
    return { type: dtype.startsWith("f") ? FLOAT : INTEGER, size, signed: dtype.startsWith("i") };
  const members = ["r", "i"].map((name, k) => ({ name, offset: 8 * k, ...typeFor("float64") }));
  return { type: COMPOUND, size, compound_type: { members, nmembers: 2 } };
}

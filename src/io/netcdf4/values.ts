import { clone, copyInto } from "../../array/copy.js";
import type { DenseArray } from "../../array/dense.js";
import { sizeOf } from "../../array/shape.js";
import type { Attribute } from "../netcdf/attributes.js";
import type { Region } from "../stored.js";
import type { Hdf5File } from "./library.js";
import { dtypeOf, type Metadata, valuesIn } from "./types.js";

type Hyperslab = [count: bigint[] | null, offset: bigint[] | null, strides: bigint[] | null];

export function hyperslab({ start, shape }: Region): Hyperslab {
  if (shape.length === 0) return [null, null, null];
  return [shape.map(BigInt), start.map(BigInt), shape.map(() => 1n)];
}

/** Fills a view with a region of a dataset. */
export function readRegion(
  file: Hdf5File,
  path: string,
  type: Metadata,
  region: Region,
  view: DenseArray,
): void {
  const { id, library } = file;
  const slab = hyperslab(region);
  file.withMemory(sizeOf(region.shape) * type.size, (pointer, bytes) => {
    file.call(() => library.get_dataset_data(id, path, ...slab, pointer));
    copyInto(view, valuesIn(library, bytes(), type, view.dtype, region.shape));
    if (type.vlen)
      file.call(() => library.reclaim_vlen_memory_count(id, path, "", pointer, slab[0] ?? []));
  });
}

/** An attribute, or nothing if no dtype holds its type. */
export function readAttribute(file: Hdf5File, path: string, name: string): Attribute | undefined {
  const { id, library } = file;
  const type = file.call(() => library.get_attribute_metadata(id, path, name));
  const dtype = dtypeOf(type);
  if (!dtype || dtype === "complex128") return undefined;
  return file.withMemory(type.total_size * type.size, (pointer, bytes) => {
    if (type.total_size > 0) file.call(() => library.get_attribute_data(id, path, name, pointer));
    const values = clone(valuesIn(library, bytes(), type, dtype, [type.total_size]));
    if (type.vlen) file.call(() => library.reclaim_vlen_memory(id, path, name, pointer));
    if (dtype !== "string" || (values.size > 1 && (type.vlen || type.size > 1))) return values;
    return (values.storage as string[]).join("").replaceAll("\0", "");
  });
}

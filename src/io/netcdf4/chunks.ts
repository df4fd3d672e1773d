// The usual chunks are read past HDF5: straight into the result, and through the platform's zlib,
// which is about twice as fast as h5wasm's and in Node runs on other threads. h5wasm has no zstd at all.
import type { DenseArray } from "../../array/dense.js";
import { isReal } from "../../array/dtype.js";
import { sizeOf } from "../../array/shape.js";
import { borrow, giveBack } from "../../lazy/pool.js";
import { storageOver } from "../binary.js";
import { chunkPart, cornerOf } from "../chunk-part.js";
import { inflate } from "../deflate.js";
import { unshuffle } from "../reorder/bytes.js";
import type { Region } from "../stored.js";
import { chunkIndex } from "./chunk-index.js";
import type { Hdf5File } from "./library.js";
import { dtypeOf, type Metadata } from "./types.js";

/** Smaller chunks are read sooner by HDF5, many in one call. */
const MIN_BYTES = 1 << 16;
const [DEFLATE, SHUFFLE, ZSTD] = [1, 2, 32_015];

async function decompress(
  filter: number,
  packed: Uint8Array,
  size: number,
): Promise<Uint8Array | undefined> {
  if (filter === DEFLATE) return inflate("deflate", packed, size).catch(() => undefined);
  const plain = (await import("../compression/zstd.js")).unpackZstd(packed, size);
  if (plain.length === size) return plain;
  throw new Error(`a chunk holds ${plain.length} bytes, but should hold ${size}`);
}

/** Fills a view with a part of one chunk, and tells whether it could. If not, HDF5 reads it or says why. */
export type ChunkReader = (part: Region, view: DenseArray) => Promise<boolean>;

/** The reader of a dataset's chunks, if they hold little-endian numbers: in zstd, or large and plain or in zlib. */
export function chunkReader(
  file: Hdf5File,
  path: string,
  type: Metadata,
  filters: readonly number[],
): ChunkReader | undefined {
  const [chunks, dtype] = [type.chunks ?? [], dtypeOf(type)];
  const size = sizeOf(chunks) * type.size;
  const shuffled = filters.length > 1 && filters[0] === SHUFFLE;
  const [filter, ...others] = filters.slice(Number(shuffled));
  const known = filter === ZSTD || ((filter ?? DEFLATE) === DEFLATE && size >= MIN_BYTES);
  if (!known || others.length > 0 || !type.chunks || !dtype || !isReal(dtype) || !type.littleEndian)
    return undefined;
  const reference = file.call((h5) => Uint8Array.from(h5.create_object_reference(file.id, path)));
  const find = chunkIndex(file.medium, reference, chunks.length);
  if (!find) return undefined;
  return async (part, view) => {
    const place = find(cornerOf(part.start, chunks));
    if (!place) return false;
    const [at, length] = place;
    const { straight, first, copyFrom } = chunkPart(part, view, chunks);
    if (filters.length === 0) {
      if (length !== size) return false;
      if (straight) {
        file.medium.read(straight, at + first * type.size);
        return true;
      }
      // HDF5 picks a small part out without reading the rest.
      if (4 * view.size < sizeOf(chunks)) return false;
    }
    const packed = borrow(length);
    file.medium.read(packed, at);
    const plain = filters.length === 0 ? packed : await decompress(filter, packed, size);
    if (plain?.length !== size) return false;
    const direct = straight?.length === size ? straight : undefined;
    const spare = borrow(direct ? 0 : size);
    unshuffle(plain, shuffled ? type.size : 1, direct ?? spare);
    if (!direct) copyFrom(storageOver(dtype, spare));
    [packed, spare].forEach(giveBack);
    return true;
  };
}

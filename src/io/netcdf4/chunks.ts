// The usual chunks are read past HDF5: straight into the result, and through the platform's zlib,
// which is about twice as fast as h5wasm's and in Node runs on other threads.
import { copyInto } from "../../array/copy.js";
import { DenseArray } from "../../array/dense.js";
import { isReal } from "../../array/dtype.js";
import { rowMajorStrides, sizeOf } from "../../array/shape.js";
import { borrow, giveBack } from "../../lazy/pool.js";
import { bytesIn, storageOver } from "../binary.js";
import { inflate } from "../deflate.js";
import { cornerOf, viewOf } from "../grid.js";
import { unshuffle } from "../reorder/bytes.js";
import type { Region } from "../stored.js";
import { type ChunkIndex, chunkIndex } from "./chunk-index.js";
import type { Hdf5File } from "./library.js";
import { dtypeOf, type Metadata } from "./types.js";

/** Smaller chunks are read sooner by HDF5, many in one call. */
const MIN_BYTES = 1 << 16;
const [DEFLATE, SHUFFLE] = [1, 2];

/** Fills a view with a part of one chunk, and tells whether it could. If not, HDF5 reads it or says why. */
export type ChunkReader = (part: Region, view: DenseArray) => Promise<boolean>;

/** The reader of a dataset's chunks, if they are large, and hold little-endian numbers, plain or in zlib. */
export function chunkReader(
  file: Hdf5File,
  path: string,
  type: Metadata,
  filters: readonly number[],
): ChunkReader | undefined {
  const [chunks, dtype] = [type.chunks ?? [], dtypeOf(type)];
  const size = sizeOf(chunks) * type.size;
  const known = [[], [DEFLATE], [SHUFFLE, DEFLATE]].some((each) => each.join() === filters.join());
  if (!known || !dtype || !isReal(dtype) || !type.littleEndian || size < MIN_BYTES)
    return undefined;
  let find: ChunkIndex | undefined;
  return async (part, view) => {
    find ??= chunkIndex(
      file.medium,
      file.call((h5) => Uint8Array.from(h5.create_object_reference(file.id, path))),
      chunks.length,
    );
    const corner = cornerOf(part.start, chunks);
    const place = find(corner);
    if (!place) return false;
    const [at, length] = place;
    const within = (storage: DenseArray["storage"]): DenseArray =>
      viewOf(new DenseArray(dtype, chunks, storage, rowMajorStrides(chunks)), part, corner);
    const run = within(view.storage);
    const straight = view.contiguous && run.contiguous ? bytesIn(view) : undefined;
    if (filters.length === 0) {
      if (!straight || length !== size) return false;
      file.medium.read(straight, at + run.offset * type.size);
      return true;
    }
    const packed = borrow(length);
    file.medium.read(packed, at);
    const plain = await inflate("deflate", packed, size).catch(() => undefined);
    giveBack(packed);
    if (plain?.length !== size) return false;
    const width = filters.includes(SHUFFLE) ? type.size : 1;
    if (straight?.length === size) unshuffle(plain, width, straight);
    else {
      const whole = borrow(size);
      copyInto(view, within(storageOver(dtype, unshuffle(plain, width, whole))));
      giveBack(whole);
    }
    return true;
  };
}

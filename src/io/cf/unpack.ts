import { copyInto } from "../../array/copy.js";
import { DenseArray, type NDArray } from "../../array/dense.js";
import { bytesOf, type DType, isFloat } from "../../array/dtype.js";
import { sizeOf } from "../../array/shape.js";
import { loadKernels } from "../../array/wasm.js";
import { elementwise } from "../../backend/primitives.js";
import { borrow, giveBack, usePool } from "../../lazy/pool.js";
import { bytesIn, storageOver } from "../binary.js";
import { concurrently } from "../concurrently.js";
import { slabShape, tiles, viewOf } from "../grid.js";
import type { StoredVariable } from "../stored.js";
import { type Packing, unpackKernel } from "./packing.js";
import { plainUnpack } from "./unpack.plain.js";
import wasm from "./unpack.wasm.js";

/** The bytes of a result that the kernels make at a time. */
const TILE = 1 << 14;
const SLAB_BYTES = 1 << 20;
/** No 16-bit integer has this value. */
const NO_FILL = 1 << 16;

const kernels = loadKernels(wasm, plainUnpack);

const onlyMasks = (from: DType, { dtype, scale, offset }: Packing): boolean =>
  dtype === from && scale === 1 && offset === 0;

/** Whether the kernels here serve. They take the two usual cases: masked floats, and 16-bit integers. */
export function unpacksQuickly(from: DType, packing: Packing): boolean {
  if (isFloat(from)) return onlyMasks(from, packing);
  const { dtype, fills, scale, offset } = packing;
  const exact = dtype === "float64" || [scale, offset].every((each) => Math.fround(each) === each);
  return bytesOf(from) === 2 && fills.length <= 2 && exact;
}

/** Replaces the fill values by NaN, in place. A tile that has none is only read. */
function mask(values: DenseArray, { fills }: Packing): void {
  const { run, heap } = kernels();
  const [bytes, tile] = [bytesIn(values), new Uint8Array(heap.i32.buffer)];
  const kernel = values.dtype === "float32" ? run.mask32 : run.mask64;
  const numbers = fills.map(Number);
  for (let at = 0; at < bytes.length; at += TILE) {
    const part = bytes.subarray(at, at + TILE);
    tile.set(part);
    let found = false;
    for (const fill of numbers) if (kernel(0, part.length, fill)) found = true;
    if (found) part.set(tile.subarray(0, part.length));
  }
}

function scale16(codes: DenseArray, { fills, scale, offset }: Packing, into: DenseArray): void {
  const { run, heap } = kernels();
  const [from, to, memory] = [bytesIn(codes), bytesIn(into), new Uint8Array(heap.i32.buffer)];
  const [sign, width] = [codes.dtype === "int16" ? 0x8000 : 0, bytesOf(into.dtype)];
  const [fill = NO_FILL, otherFill = NO_FILL] = fills.map(Number);
  for (let first = 0; first < codes.size; first += TILE / width) {
    const count = Math.min(TILE / width, codes.size - first);
    memory.set(from.subarray(2 * first, 2 * (first + count)), TILE);
    // Adding -0 changes nothing, not even the sign of a zero.
    run.scale16(TILE, count, sign, 0, width === 4, scale, offset || -0, fill, otherFill);
    to.set(memory.subarray(0, count * width), first * width);
  }
}

/** The values that stored ones stand for. An array in memory may be overwritten. */
export function unpack(array: NDArray, params: Packing): NDArray {
  if (onlyMasks(array.dtype, params) && params.fills.length === 0) return array;
  if (!(array instanceof DenseArray && array.contiguous && unpacksQuickly(array.dtype, params)))
    return elementwise({ kernel: unpackKernel, params }, [array]);
  const result = isFloat(array.dtype) ? array : new DenseArray(params.dtype, array.shape);
  if (result === array) mask(result, params);
  else scale16(array, params, result);
  return result;
}

/**
 * Reads a variable that `unpacksQuickly` slab by slab, and unpacks each while it is in the cache, so
 * that only the result is ever allocated. A slab is a run of the result, and cuts no chunk.
 */
export async function readUnpacked(
  v: StoredVariable,
  params: Packing,
  signal?: AbortSignal,
): Promise<DenseArray> {
  const result = new DenseArray(params.dtype, v.shape);
  const slab = slabShape(v, v.chunks && v.shape.with(0, v.chunks[0]), SLAB_BYTES);
  // Few enough slabs at a time to stay in the cache, but enough for the threads that inflate chunks.
  const width = v.chunks ? 4 : 2;
  await concurrently(
    tiles(v.shape, slab),
    async (region) => {
      const view = viewOf(result, region);
      const spare = borrow(isFloat(v.dtype) ? 0 : 2 * view.size);
      const into = isFloat(v.dtype)
        ? view
        : new DenseArray(v.dtype, region.shape, storageOver(v.dtype, spare));
      const stored = await v.read(region, signal, into);
      if (stored !== into) copyInto(into, stored);
      if (into === view) mask(view, params);
      else scale16(into, params, view);
      giveBack(spare);
    },
    signal,
    width,
  ).finally(usePool(width * 2 * sizeOf(slab)));
  return result;
}

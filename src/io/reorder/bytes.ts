import { loadKernels } from "../../array/wasm.js";
import { plainBytes } from "./bytes.plain.js";
import wasm from "./bytes.wasm.js";

const TILE = 1 << 14;
/** Where a second tile lies, past what the kernels may run over. */
const SPARE = TILE + 64;

const kernels = loadKernels(wasm, plainBytes);

/** Turns numbers of some width between big- and little-endian, in place. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 1) return bytes;
  if (bytes.length % width !== 0) throw new Error("it is not a whole number of elements");
  const { run, heap } = kernels();
  const tile = new Uint8Array(heap.i32.buffer, 0, TILE);
  for (let at = 0; at < bytes.length; at += TILE) {
    const part = bytes.subarray(at, at + TILE);
    tile.set(part);
    run.reverse(0, part.length, width);
    part.set(part.length === TILE ? tile : tile.subarray(0, part.length));
  }
  return bytes;
}

/**
 * Undoes the shuffle of HDF5 and Blosc, which puts the first bytes of all the elements together, then
 * the second bytes and so on. Bytes past the last whole element stay where they are.
 */
export function unshuffle(planes: Uint8Array, width: number, out: Uint8Array): Uint8Array {
  // Single bytes are in their order already.
  const count = width > 1 ? Math.floor(planes.length / width) : 0;
  out.set(planes.subarray(count * width), count * width);
  if (width & (width - 1) || width > 16) {
    for (let k = 0; k < width; k++)
      for (let i = 0; i < count; i++) out[i * width + k] = planes[k * count + i];
    return out;
  }
  const { run, heap } = kernels();
  const memory = new Uint8Array(heap.i32.buffer);
  for (let first = 0; first < count; first += TILE / width) {
    const n = Math.min(TILE / width, count - first);
    for (let k = 0; k < width; k++)
      memory.set(planes.subarray(k * count + first, k * count + first + n), k * n);
    // Interleaving the halves, once for each doubling of the width, transposes the planes.
    let at = 0;
    for (let left = width; left > 1; left /= 2, at = SPARE - at)
      run.interleave(at, SPARE - at, (n * width) / 2);
    out.set(memory.subarray(at, at + n * width), first * width);
  }
  return out;
}

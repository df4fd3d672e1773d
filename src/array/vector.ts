// Feeds elementwise operations to SIMD. The plain twin of each is the `loop` of its plan.
import { Cursor } from "./cursor.js";
import type { DenseArray } from "./dense.js";
import { type DType, floatResult, type NumberStorage } from "./dtype.js";
import wasm from "./vector.wasm.js";
import { loadKernels } from "./wasm.js";

/**
 * The codes of the operations. To `compare` are added the outcomes that count as true: 1 for unordered,
 * 2 for less, 4 for greater and 8 for equal.
 */
export const VECTOR = {
  add: 0,
  subtract: 1,
  multiply: 2,
  divide: 3,
  where: 4,
  compare: 16,
} as const;

interface VectorKernels {
  /**
   * Computes `n` results, and up to 15 more, from floats of `bytes` each. The results of `compare` and the
   * first operand of `where` are single bytes.
   */
  apply(op: number, bytes: number, n: number, out: number, a: number, b: number, c: number): void;
}

const kernels = loadKernels<VectorKernels | undefined>(wasm, () => undefined);

/** Bytes of a tile. Memory takes and gives shorter runs more slowly. */
const TILE = 65536;
/** Fewer elements than this do not repay the views that the copies take. */
const FEWEST = 512;

const fitsFloat32 = (dtype: DType): boolean => floatResult(["float32", dtype]) === "float32";

/**
 * Fills the result and returns true, unless it is small or SIMD is not to be had. Working in float32
 * changes no bit: a sum, product or quotient of float32 is the same when rounded by way of float64.
 */
export function runVectors(
  op: number,
  operands: readonly DenseArray[],
  result: DenseArray,
): boolean {
  if (result.size < FEWEST) return false;
  const { run, heap } = kernels();
  if (!run) return false;
  heap.reserve(4 * TILE);
  const narrow = [result, ...operands].every(({ dtype }) => fitsFloat32(dtype));
  const floats = narrow ? heap.f32 : heap.f64;
  const length = TILE / floats.BYTES_PER_ELEMENT;
  const tileAt = (k: number, flags: boolean): NumberStorage =>
    flags
      ? new Uint8Array(floats.buffer, k * TILE, length)
      : floats.subarray(k * length, (k + 1) * length);
  const tiles = operands.map((_, k) => tileAt(k, op === VECTOR.where && k === 0));
  const out = tileAt(3, op >= VECTOR.compare);
  const cursors = operands.map((a) => new Cursor(a));
  for (let done = 0; done < result.size; done += length) {
    const n = Math.min(length, result.size - done);
    for (let k = 0; k < cursors.length; k++) {
      if (done === 0 || !cursors[k].constant) cursors[k].copy(tiles[k], n);
    }
    run.apply(op, floats.BYTES_PER_ELEMENT, n, 3 * TILE, 0, TILE, 2 * TILE);
    (result.storage as NumberStorage).set(n < length ? out.subarray(0, n) : out, done);
  }
  return true;
}

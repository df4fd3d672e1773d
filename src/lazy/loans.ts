// Arrays that pass between tasks. Each has a buffer of its own, which goes back to the pool when the
// last of its holders lets go. One that is never released is left to the garbage collector.
import { clone } from "../array/copy.js";
import type { DenseArray } from "../array/dense.js";
import { storageIn, withStorage } from "../array/dtype.js";
import { bytesIn } from "./chunked-array.js";
import { borrowExactly, giveBack } from "./pool.js";

/** By default an array has one holder: whoever was given it. */
const holders = new WeakMap<DenseArray, number>();

/** A row-major copy that is all of its buffer. */
export function copyOf(a: DenseArray): DenseArray {
  if (a.dtype === "string") return clone(a);
  const { buffer } = borrowExactly(bytesIn(a));
  return withStorage(storageIn(buffer, a.dtype, a.size), () => clone(a));
}

export function retain(a: DenseArray): DenseArray {
  holders.set(a, (holders.get(a) ?? 1) + 1);
  return a;
}

export function release(a: DenseArray): void {
  const left = (holders.get(a) ?? 1) - 1;
  holders.set(a, left);
  if (left > 0 || Array.isArray(a.storage)) return;
  giveBack(new Uint8Array(a.storage.buffer as ArrayBuffer));
}

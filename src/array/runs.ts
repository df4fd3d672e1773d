import type { NumberStorage, Storage } from "./dtype.js";
import { exactNumber } from "./scalar.js";

/** From this length on, the native `set` repays the view that it needs. */
const NATIVE_COPY = 48;

/**
 * Copies `n` strided slots, converting between kinds of number as assignment does.
 *
 * The branches are alike on purpose: a loop is slower for each kind of typed array that it has met, and
 * many times slower past four, so the two float kinds keep loops of their own.
 */
export function copyRun(
  to: Storage,
  at: number,
  toStep: number,
  from: Storage,
  start: number,
  step: number,
  n: number,
): void {
  if (step === 1 && toStep === 1 && n >= NATIVE_COPY && !Array.isArray(from)) {
    (to as NumberStorage).set((from as NumberStorage).subarray(start, start + n), at);
  } else if (from instanceof Float32Array && to instanceof Float32Array) {
    for (let i = 0; i < n; i++, at += toStep, start += step) to[at] = from[start];
  } else if (from instanceof Float64Array && to instanceof Float64Array) {
    for (let i = 0; i < n; i++, at += toStep, start += step) to[at] = from[start];
  } else if (isFloats(from) && isFloats(to)) {
    for (let i = 0; i < n; i++, at += toStep, start += step) to[at] = from[start];
  } else {
    for (let i = 0; i < n; i++, at += toStep, start += step) to[at] = from[start];
  }
}

function isFloats(data: Storage): data is Float64Array | Float32Array {
  return data instanceof Float64Array || data instanceof Float32Array;
}

/** Reads `n` strided numbers into a tile that can hold them. A 64-bit integer that would be rounded is an error. */
export function readRun(
  to: NumberStorage,
  at: number,
  from: Storage,
  start: number,
  step: number,
  n: number,
): void {
  if (n > 0 && typeof from[start] === "bigint") {
    for (let i = 0; i < n; i++) to[at + i] = exactNumber(from[start + i * step] as bigint);
  } else if (step === 0) to.fill(from[start] as number, at, at + n);
  else copyRun(to, at, 1, from, start, step, n);
}

import { DenseArray } from "../dense.js";
import type { Lanes } from "../lanes.js";
import { isMissing } from "../scalar.js";
import { rowMajorStrides } from "../shape.js";
import { setMissing } from "../statistics/pick.js";
import type { Range } from "../views.js";

/** How many samples a window holds before and after the one whose result it gives. */
export interface Reach {
  readonly before: number;
  readonly after: number;
}

/** A window along one dimension, with the samples that it needs for a result. */
export interface Window extends Reach {
  readonly minPeriods: number;
}

/** The positions of the window at `i`, which the ends of the lane may cut short. */
export function windowAt(i: number, size: number, { before, after }: Reach): Range {
  const start = Math.max(0, i - before);
  return { start, step: 1, length: Math.min(size - 1, i + after) - start + 1 };
}

/** A block of lanes as an array: the lanes, and then each lane laid out in `shape`. */
export function arrayOf(x: Lanes, shape: readonly number[]): DenseArray {
  const strides = rowMajorStrides(shape).map((stride) => stride * x.step);
  return new DenseArray(
    x.dtype,
    [x.count, ...shape],
    x.storage,
    [x.laneStride, ...strides],
    x.offset,
  );
}

/** Makes the results missing where a window has too few samples that are present. */
export function maskSparse(x: Lanes, output: Lanes, { before, after, minPeriods }: Window): void {
  const each = output.length / x.length;
  const { storage, offset, laneStride, step, length } = x;
  const complex = x.dtype === "complex128";
  const present = (k: number, i: number): number => {
    if (i < 0 || i >= length) return 0;
    if (complex) return Number(!isMissing(x.get(k, i)));
    const value = storage[offset + k * laneStride + i * step];
    return value !== null && value === value ? 1 : 0;
  };
  const counts = new Int32Array(x.count);
  for (let i = -after; i < x.length; i++) {
    for (let k = 0; k < x.count; k++) {
      counts[k] += present(k, i + after) - present(k, i - before - 1);
      if (i < 0 || counts[k] >= minPeriods) continue;
      for (let j = 0; j < each; j++) setMissing("rolling", output, k, i * each + j);
    }
  }
}

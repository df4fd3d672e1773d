import type { Heap } from "../../array/wasm.js";

/** Replaces a value by NaN, and tells whether it may have. It may run on to a multiple of 32 bytes. */
type Mask = (at: number, bytes: number, fill: number) => boolean | number;

export function plainMasks(heap: Heap): Record<"mask32" | "mask64", Mask> {
  const mask = (values: Float32Array | Float64Array, fill: number): boolean => {
    let found = false;
    for (let i = values.indexOf(fill); i >= 0; i = values.indexOf(fill, i)) {
      while (values[i] === fill) values[i++] = NaN;
      found = true;
    }
    return found;
  };
  return {
    mask32: (at, bytes, fill) =>
      mask(heap.f32.subarray(at / 4, (at + bytes) / 4), Math.fround(fill)),
    mask64: (at, bytes, fill) => mask(heap.f64.subarray(at / 8, (at + bytes) / 8), fill),
  };
}

import type { Heap } from "../../array/wasm.js";

/** Replaces a value by NaN, and tells whether it may have. */
type Mask = (at: number, bytes: number, fill: number) => boolean | number;

/** Each may run on to a multiple of 32 bytes. */
export interface UnpackKernels {
  readonly mask32: Mask;
  readonly mask64: Mask;
  /** Unpacks 16-bit integers, whose sign bit is 0x8000 or none, to float32 if `single`, else float64. */
  scale16(
    from: number,
    count: number,
    sign: number,
    to: number,
    single: boolean,
    scale: number,
    shift: number,
    fill: number,
    otherFill: number,
  ): void;
}

export function plainUnpack(heap: Heap): UnpackKernels {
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
    scale16(from, count, sign, to, single, scale, shift, fill, otherFill) {
      const codes = new Uint16Array(heap.i32.buffer, from, count);
      const out = single ? heap.f32.subarray(to / 4) : heap.f64.subarray(to / 8);
      for (let i = 0; i < count; i++) {
        const code = (codes[i] ^ sign) - sign;
        const scaled = single ? Math.fround(code * scale) : code * scale;
        out[i] = code === fill || code === otherFill ? NaN : scaled + shift;
      }
    },
  };
}

import type { Heap } from "../../array/wasm.js";

/** Both may read and write up to 32 bytes past the ends that they are given. */
export interface ByteKernels {
  /** Reverses each group of 2, 4 or 8 bytes, in place. */
  reverse(at: number, length: number, width: number): void;
  /** Takes bytes from the two halves of a run in turn. */
  interleave(from: number, to: number, half: number): void;
}

export function plainBytes(heap: Heap): ByteKernels {
  return {
    reverse(at, length, width) {
      const view = new DataView(heap.i32.buffer);
      for (const end = at + length; at < end; at += width) {
        if (width === 2) view.setUint16(at, view.getUint16(at), true);
        else {
          const first = view.getInt32(at);
          view.setInt32(at, view.getInt32(at + width - 4), true);
          view.setInt32(at + width - 4, first, true);
        }
      }
    },
    interleave(from, to, half) {
      const bytes = new Uint8Array(heap.i32.buffer);
      for (let i = 0; i < half; i++) {
        bytes[to + 2 * i] = bytes[from + i];
        bytes[to + 2 * i + 1] = bytes[from + half + i];
      }
    },
  };
}

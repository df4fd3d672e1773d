import type { Heap } from "../../../array/wasm.js";

/** Both may read and write up to 32 bytes past the ends that they are given. */
export interface BlockKernels {
  /** Unpacks a block of LZ4, and tells whether it was sound and gave exactly `size` bytes. */
  lz4(from: number, length: number, to: number, size: number): boolean | number;
  /** Takes bytes from the two halves of a run in turn. */
  interleave(from: number, to: number, half: number): void;
}

export function plainBlocks(heap: Heap): BlockKernels {
  return {
    lz4(from, length, to, size) {
      const bytes = new Uint8Array(heap.i32.buffer);
      const [start, end, limit] = [to, from + length, to + size];
      const extended = (count: number): number => {
        for (let more = count === 15; more && from < end; more = bytes[from++] === 255)
          count += bytes[from];
        return count;
      };
      while (from < end) {
        const token = bytes[from++];
        const literals = extended(token >> 4);
        if (literals > end - from || literals > limit - to) return false;
        bytes.copyWithin(to, from, (from += literals));
        to += literals;
        if (end - from < 2) break;
        const distance = bytes[from++] | (bytes[from++] << 8);
        const stop = to + extended(token & 15) + 4;
        if (distance === 0 || distance > to - start || stop > limit) return false;
        for (; to < stop; to++) bytes[to] = bytes[to - distance];
      }
      return from === end && to === limit;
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

import type { Heap } from "../../array/wasm.js";

export interface Lz4Kernels {
  /**
   * Unpacks a block whose matches may reach back to `start`, and gives the end of its output, or -1
   * if it is malformed or would pass the limit. It may read and write 16 bytes past the ends.
   */
  expand(from: number, length: number, start: number, to: number, limit: number): number;
}

export function plainLz4(heap: Heap): Lz4Kernels {
  return {
    expand(from, length, start, to, limit) {
      const bytes = new Uint8Array(heap.i32.buffer);
      const end = from + length;
      const extended = (count: number): number => {
        for (let more = count === 15; more && from < end; more = bytes[from++] === 255)
          count += bytes[from];
        return count;
      };
      while (from < end) {
        const token = bytes[from++];
        const literals = extended(token >> 4);
        if (literals > end - from || literals > limit - to) return -1;
        for (const stop = to + literals; to < stop; to++) bytes[to] = bytes[from++];
        if (end - from < 2) break;
        const distance = bytes[from++] | (bytes[from++] << 8);
        const stop = to + extended(token & 15) + 4;
        if (distance === 0 || distance > to - start || stop > limit) return -1;
        for (; to < stop; to++) bytes[to] = bytes[to - distance];
      }
      return from === end ? to : -1;
    },
  };
}

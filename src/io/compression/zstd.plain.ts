import type { Heap } from "../../array/wasm.js";
import { numberAt } from "./bits.js";
import { StateReader } from "./fse.js";
import { CODE_BITS } from "./huffman.js";
import { round } from "./xxhash.js";

/**
 * A stream is read downwards from a position, which counts bits from the start of the heap. On
 * damaged input these may stray by the size of a block, but never write past their ends by over 15 bytes.
 */
export interface ZstdKernels {
  /** Decodes by the table of `readHuffman`, from the position in a word, which it moves on. */
  symbols(table: number, cursor: number, to: number, count: number): void;
  /** The same for four streams, whose outputs lie `step` apart. */
  symbolsOfFour(table: number, cursors: number, to: number, step: number, count: number): void;
  /**
   * Decodes sequences from their first states, each to three words: the length of its run of literals,
   * the code of its offset and the length of its match. It tells whether they took the whole stream.
   */
  decode(
    run: number,
    offset: number,
    match: number,
    bit: number,
    firstBit: number,
    to: number,
    end: number,
  ): boolean | number;
  /**
   * Carries out sequences, and then copies the literals that are left. It updates the three recent
   * distances, and gives the end of its output, or 0 if that would pass the limit or reach below the floor.
   */
  execute(
    recent: number,
    from: number,
    end: number,
    literals: number,
    literalsEnd: number,
    floor: number,
    to: number,
    limit: number,
  ): number;
  /** Mixes whole stripes of 32 bytes into the four lanes of XXH64. */
  stripes(lanes: number, from: number, length: number): void;
}

export function plainZstd(heap: Heap): ZstdKernels {
  const symbols: ZstdKernels["symbols"] = (table, cursor, to, count) => {
    const bytes = new Uint8Array(heap.i32.buffer);
    let bit = heap.i32[cursor / 4];
    for (const end = to + count; to < end; to++) {
      const entry = table + 2 * numberAt(bytes, bit - CODE_BITS, CODE_BITS);
      bit -= bytes[entry];
      bytes[to] = bytes[entry + 1];
    }
    heap.i32[cursor / 4] = bit;
  };
  return {
    symbols,
    symbolsOfFour(table, cursors, to, step, count) {
      for (let k = 0; k < 4; k++) symbols(table, cursors + 4 * k, to + k * step, count);
    },
    decode(run, offset, match, bit, firstBit, to, end) {
      const [words, reader] = [heap.i32, new StateReader(new Uint8Array(heap.i32.buffer), bit)];
      for (let at = to / 4; reader.bit >= firstBit; at += 3) {
        words[at + 1] = reader.value(offset);
        words[at + 2] = reader.value(match);
        words[at] = reader.value(run);
        if (4 * (at + 3) === end) return reader.bit === firstBit;
        run = reader.next(run);
        match = reader.next(match);
        offset = reader.next(offset);
      }
      return false;
    },
    execute(recentAt, from, end, literals, literalsEnd, floor, to, limit) {
      const [words, bytes] = [new Uint32Array(heap.i32.buffer), new Uint8Array(heap.i32.buffer)];
      const recent = words.subarray(recentAt / 4);
      for (let at = from / 4; at < end / 4; at += 3) {
        const runLength = words[at];
        const code = words[at + 1];
        const matchLength = words[at + 2];
        const rank = code > 3 ? 3 : code - Number(runLength > 0);
        const distance = code > 3 ? code - 3 : rank === 3 ? recent[0] - 1 : recent[rank];
        if (rank > 1) recent[2] = recent[1];
        if (rank > 0) recent[1] = recent[0];
        recent[0] = distance;
        if (to + runLength + matchLength > limit) return 0;
        for (const stop = to + runLength; to < stop; to++) bytes[to] = bytes[literals++];
        if (distance === 0 || distance > to - floor) return 0;
        for (const stop = to + matchLength; to < stop; to++) bytes[to] = bytes[to - distance];
      }
      const rest = literalsEnd - literals;
      if (rest < 0 || to + rest > limit) return 0;
      bytes.copyWithin(to, literals, literalsEnd);
      return to + rest;
    },
    stripes(lanes, from, length) {
      const sums = new BigUint64Array(heap.i32.buffer, lanes, 4);
      new BigUint64Array(heap.i32.buffer, from, length / 8).forEach((word, i) => {
        sums[i % 4] = round(sums[i % 4], word);
      });
    },
  };
}

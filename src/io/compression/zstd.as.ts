// The hot loops of Zstandard. zstd.plain.ts is their twin, and says what each does.
import { copyLiterals, copyMatch } from "./copy.aslib";

/** At least 56 of the bits below a position, with the nearest one on top. */
// @ts-ignore: decorator
@inline function bitsBelow(bit: usize): u64 {
  return load<u64>((bit >> 3) - 7) << (8 - (bit & 7));
}

// @ts-ignore: decorator
@inline function takeSymbol(table: usize, bits: u64, to: usize): u64 {
  const entry = load<u16>(table + 2 * <usize>(bits >> 53));
  store<u8>(to, entry >> 8);
  return bits << entry;
}

export function symbols(table: usize, cursor: usize, to: usize, count: usize): void {
  let bit = load<usize>(cursor);
  for (const end = to + count; to < end; to++) {
    bit -= <usize>ctz(takeSymbol(table, bitsBelow(bit) | 1, to));
  }
  store<usize>(cursor, bit);
}

/** The streams take turns, so that their look-ups overlap. A marker bit counts what each has used. */
export function symbolsOfFour(table: usize, cursors: usize, to: usize, step: usize, count: usize): void {
  for (const end = to + count; to < end; ) {
    let a = bitsBelow(load<usize>(cursors)) | 1;
    let b = bitsBelow(load<usize>(cursors, 4)) | 1;
    let c = bitsBelow(load<usize>(cursors, 8)) | 1;
    let d = bitsBelow(load<usize>(cursors, 12)) | 1;
    for (const stop = min(to + 5, end); to < stop; to++) {
      a = takeSymbol(table, a, to);
      b = takeSymbol(table, b, to + step);
      c = takeSymbol(table, c, to + 2 * step);
      d = takeSymbol(table, d, to + 3 * step);
    }
    store<usize>(cursors, load<usize>(cursors) - <usize>ctz(a));
    store<usize>(cursors, load<usize>(cursors, 4) - <usize>ctz(b), 4);
    store<usize>(cursors, load<usize>(cursors, 8) - <usize>ctz(c), 8);
    store<usize>(cursors, load<usize>(cursors, 12) - <usize>ctz(d), 12);
  }
}

// The fields of a state. Rotating the bits by a width brings a number to the bottom, for its mask.
const BASE = 0, VALUE_MASK = 4, NEXT = 8, NEXT_MASK = 10, VALUE_WIDTH = 12, NEXT_WIDTH = 13, WIDTH = 14;

// @ts-ignore: decorator
@inline function takeValue(state: usize, bits: u64, to: usize): u64 {
  bits = rotl<u64>(bits, load<u8>(state, VALUE_WIDTH));
  store<u32>(to, load<u32>(state, BASE) + (<u32>bits & load<u32>(state, VALUE_MASK)));
  return bits;
}

// @ts-ignore: decorator
@inline function nextOf(state: usize, bits: u64): usize {
  return <usize>load<u16>(state, NEXT) + 16 * (<usize>bits & load<u16>(state, NEXT_MASK));
}

export function decode(
  run: usize, offset: usize, match: usize, bit: i32, firstBit: i32, to: usize, end: usize,
): bool {
  while (bit >= firstBit) {
    let bits = takeValue(offset, bitsBelow(bit), to + 4);
    const width = <i32>load<u8>(run, WIDTH) + load<u8>(offset, WIDTH) + load<u8>(match, WIDTH);
    // Most runs and matches are short, and have no number to add.
    if ((load<u8>(match, VALUE_WIDTH) | load<u8>(run, VALUE_WIDTH)) == 0 && width <= 56) {
      store<u32>(to, load<u32>(run, BASE));
      store<u32>(to, load<u32>(match, BASE), 8);
    } else {
      takeValue(match, bits, to + 8);
      bits = takeValue(run, bitsBelow(bit - load<u8>(offset, VALUE_WIDTH) - load<u8>(match, VALUE_WIDTH)), to);
    }
    bit -= width;
    to += 12;
    if (to == end) {
      // The last sequence has no next states.
      return bit + load<u8>(run, NEXT_WIDTH) + load<u8>(offset, NEXT_WIDTH) + load<u8>(match, NEXT_WIDTH) == firstBit;
    }
    bits = rotl<u64>(bits, load<u8>(run, NEXT_WIDTH));
    run = nextOf(run, bits);
    bits = rotl<u64>(bits, load<u8>(match, NEXT_WIDTH));
    match = nextOf(match, bits);
    bits = rotl<u64>(bits, load<u8>(offset, NEXT_WIDTH));
    offset = nextOf(offset, bits);
  }
  return false;
}

export function execute(
  recent: usize, from: usize, end: usize,
  literals: usize, literalsEnd: usize, floor: usize, to: usize, limit: usize,
): usize {
  let first = load<usize>(recent);
  let second = load<usize>(recent, 4);
  let third = load<usize>(recent, 8);
  for (; from < end; from += 12) {
    const runLength = load<usize>(from);
    const code = load<usize>(from, 4);
    let distance = code - 3;
    if (code > 3) {
      third = second;
      second = first;
    } else {
      const rank = code - <usize>(runLength != 0);
      distance = select(select(first, second, rank == 0), select(third, first - 1, rank == 2), rank < 2);
      third = select(third, second, rank < 2);
      second = select(second, first, rank == 0);
    }
    first = distance;
    const matchLength = load<usize>(from, 8);
    if (to + runLength + matchLength > limit) return 0;
    copyLiterals(to, literals, runLength);
    literals += runLength;
    to += runLength;
    if (distance - 1 >= to - floor) return 0;
    copyMatch(to, distance, matchLength);
    to += matchLength;
  }
  store<usize>(recent, first);
  store<usize>(recent, second, 4);
  store<usize>(recent, third, 8);
  const rest = literalsEnd - literals;
  if (literals > literalsEnd || to + rest > limit) return 0;
  memory.copy(to, literals, rest);
  return to + rest;
}

export function stripes(lanes: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 8) {
    const lane = lanes + (at & 31);
    const sum = load<u64>(lane) + load<u64>(from + at) * 0xc2b2ae3d27d4eb4f;
    store<u64>(lane, rotl<u64>(sum, 31) * 0x9e3779b185ebca87);
  }
}

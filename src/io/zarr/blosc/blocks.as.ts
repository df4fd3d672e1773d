// The hot loops of Blosc. blocks.plain.ts is their twin, and says what each does.

/** Copies in strides of 16 bytes, and so may write up to 15 more than it is asked to. */
function copyWide(to: usize, from: usize, length: usize): void {
  for (let i: usize = 0; i < length; i += 16) v128.store(to + i, v128.load(from + i));
}

export function lz4(from: usize, length: usize, to: usize, size: usize): bool {
  const start = to;
  const end = from + length;
  const limit = to + size;
  while (from < end) {
    const token = <usize>load<u8>(from++);
    let count = token >> 4;
    for (let more = count == 15; more && from < end && count <= size; more = load<u8>(from++) == 255) {
      count += load<u8>(from);
    }
    if (count > end - from || count > limit - to) return false;
    copyWide(to, from, count);
    from += count;
    to += count;
    if (end - from < 2) break;
    const distance = <usize>load<u16>(from);
    from += 2;
    count = token & 15;
    for (let more = count == 15; more && from < end && count <= size; more = load<u8>(from++) == 255) {
      count += load<u8>(from);
    }
    count += 4;
    if (distance == 0 || distance > to - start || count > limit - to) return false;
    if (distance >= 16) copyWide(to, to - distance, count);
    else if (distance == 1) memory.fill(to, load<u8>(to - 1), count);
    else for (let i: usize = 0; i < count; i++) store<u8>(to + i, load<u8>(to + i - distance));
    to += count;
  }
  return from == end && to == limit;
}

function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

export function interleave(from: usize, to: usize, half: usize): void {
  for (let i: usize = 0; i < half; i += 16) {
    const a = v128.load(from + i);
    const b = v128.load(from + half + i);
    v128.store(to + 2 * i, zipLow(a, b));
    v128.store(to + 2 * i, zipHigh(a, b), 16);
  }
}

// bytes.plain.ts is the twin of these, and says what they do.

export function reverse(at: usize, length: usize, width: i32): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const mirrored = v128.xor(places, i8x16.splat(<i8>(width - 1)));
  for (const end = at + length; at < end; at += 32) {
    v128.store(at, i8x16.swizzle(v128.load(at), mirrored));
    v128.store(at, i8x16.swizzle(v128.load(at, 16), mirrored), 16);
  }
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

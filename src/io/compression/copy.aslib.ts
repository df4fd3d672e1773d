// The two moves of LZ77. Both go in strides of 16 bytes, and so may write up to 15 too many.

// @ts-ignore: decorator
@inline export function copyLiterals(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let i: usize = 16; i < length; i += 16) v128.store(to + i, v128.load(from + i));
}

// @ts-ignore: decorator
@inline export function copyMatch(to: usize, distance: usize, length: usize): void {
  v128.store(to, v128.load(to - distance));
  if (length <= min<usize>(distance, 16)) return;
  const end = to + length;
  // A match that overlaps itself repeats, so each copy doubles the distance that will serve.
  for (; distance < 64 && to < end; distance *= 2) {
    copyLiterals(to, to - distance, min(distance, end - to));
    to += distance;
  }
  for (; to < end; to += 16) v128.store(to, v128.load(to - distance));
}

export const malformed = (): Error => new Error("one of its Zstandard blocks is malformed");

/** The place of the highest bit that is set. */
export const highBit = (value: number): number => 31 - Math.clz32(value);

/** The little-endian number of up to 48 bits at a position in bits. */
export function numberAt(bytes: Uint8Array, bit: number, width: number): number {
  if (width > 24) return numberAt(bytes, bit, 24) + 2 ** 24 * numberAt(bytes, bit + 24, width - 24);
  const at = bit >> 3;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return (word >>> (bit & 7)) & ((1 << width) - 1);
}

/** Where reading starts in a stream that is read backwards: below the last bit that is set. */
export function topOfStream(bytes: Uint8Array, start: number, end: number): number {
  if (end <= start || bytes[end - 1] === 0) throw malformed();
  return 8 * (end - 1) + highBit(bytes[end - 1]);
}

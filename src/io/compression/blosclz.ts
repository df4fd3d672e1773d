/** A match at this distance goes on to give a farther one in two more bytes. */
const FAR = 8191;

/** Unpacks Blosc's own LZ77 code, and tells whether it was sound and filled `out` exactly. */
export function blosclz(packed: Uint8Array, out: Uint8Array): boolean {
  let [from, to] = [0, 0];
  while (from < packed.length) {
    // The top bits of the first byte are a version, so a block starts with literals.
    const token = packed[from] & (from++ === 0 ? 31 : 255);
    if (token < 32) {
      if (to + token >= out.length) return false;
      for (const stop = to + token; to <= stop;) out[to++] = packed[from++];
      continue;
    }
    let count = (token >> 5) + 2;
    for (let more = count === 9; more; more = packed[from++] === 255) count += packed[from];
    let distance = ((token & 31) << 8) | packed[from++];
    if (distance === FAR) distance += (packed[from++] << 8) | packed[from++];
    if (distance >= to || !(to + count <= out.length)) return false;
    for (const stop = to + count; to < stop; to++) out[to] = out[to - distance - 1];
  }
  return from === packed.length && to === out.length;
}

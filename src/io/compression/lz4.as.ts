// lz4.plain.ts is the twin of this, and says what it does.
import { copyLiterals, copyMatch } from "./copy.aslib";

export function expand(from: usize, length: usize, start: usize, to: usize, limit: usize): i32 {
  const end = from + length;
  while (from < end) {
    const token = <usize>load<u8>(from++);
    let count = token >> 4;
    for (let more = count == 15; more && from < end && count <= limit; more = load<u8>(from++) == 255) {
      count += load<u8>(from);
    }
    if (count > end - from || count > limit - to) return -1;
    copyLiterals(to, from, count);
    from += count;
    to += count;
    if (end - from < 2) break;
    const distance = <usize>load<u16>(from);
    from += 2;
    count = token & 15;
    for (let more = count == 15; more && from < end && count <= limit; more = load<u8>(from++) == 255) {
      count += load<u8>(from);
    }
    count += 4;
    if (distance - 1 >= to - start || count > limit - to) return -1;
    copyMatch(to, distance, count);
    to += count;
  }
  return from == end ? <i32>to : -1;
}

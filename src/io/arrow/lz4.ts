// The LZ4 frame format, in which pandas and pyarrow compress Feather files by default.
import { viewFields } from "../source/bytes.js";

const MAGIC = 0x184d2204;
/** No byte of LZ4 stands for more than this many. */
const MAX_RATIO = 255;

const damaged = (): Error => new Error("its LZ4 data is damaged");

/** Expands one block of runs and back-references into `out`, and gives the new end. */
function expandBlock(block: Uint8Array, out: Uint8Array, start: number): number {
  let [at, end] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (!(at + literals <= block.length && end + literals <= out.length)) throw damaged();
    for (const stop = at + literals; at < stop;) out[end++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const stop = end + 4 + lengthFrom(token & 15);
    if (!(distance > 0 && distance <= end && stop <= out.length)) throw damaged();
    for (; end < stop; end++) out[end] = out[end - distance];
  }
  return end;
}

/** The contents of a frame, which must have this length. */
export function decodeLz4(frame: Uint8Array, length: number): Uint8Array {
  const fields = viewFields(frame);
  if (frame.length < 11 || fields.getUint32(0, true) !== MAGIC || length > MAX_RATIO * frame.length)
    throw damaged();
  const flags = frame[4];
  const [hasChecksums, hasLength, hasDictionary] = [flags & 16, flags & 8, flags & 1];
  const out = new Uint8Array(length);
  let [at, end] = [7 + (hasLength ? 8 : 0) + (hasDictionary ? 4 : 0), 0];
  for (;;) {
    if (at + 4 > frame.length) throw damaged();
    const word = fields.getUint32(at, true);
    if (word === 0) break;
    const block = frame.subarray(at + 4, (at += 4 + (word & 0x7fffffff)));
    if (word >>> 31 && end + block.length > length) throw damaged();
    if (word >>> 31) out.set(block, end);
    end = word >>> 31 ? end + block.length : expandBlock(block, out, end);
    if (hasChecksums) at += 4;
  }
  if (end !== length) throw damaged();
  return out;
}

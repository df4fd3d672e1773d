// Reads Blosc's frames, after README_CHUNK_FORMAT in c-blosc. The library's own build for the web
// does not report a damaged block, and returns whatever its memory held.
import { borrow, giveBack } from "../../lazy/pool.js";
import { inflate } from "../deflate.js";
import { unsupported } from "../file-error.js";
import { unshuffle } from "../reorder/bytes.js";
import { viewFields } from "../source/bytes.js";
import { blosclz } from "./blosclz.js";
import { unpackLz4 } from "./lz4.js";
import { unpackZstd } from "./zstd.js";

const HEADER = 16;
const [BYTE_SHUFFLE, UNPACKED, BIT_SHUFFLE, UNSPLIT] = [1, 2, 4, 16];
const [BLOSCLZ, LZ4, SNAPPY, ZLIB, ZSTD] = [0, 1, 2, 3, 4];

const damaged = (): Error => new Error("one of its Blosc blocks is malformed");

/** Turns eight planes of bits into one of bytes, for each byte of the elements. */
function gatherBits(planes: Uint8Array, out: Uint8Array, count: number): void {
  const row = count / 8;
  for (let start = 0; start + count <= out.length; start += count) {
    for (let i = 0; i < row; i++) {
      let [low, high] = [0, 0];
      for (let bit = 0; bit < 8; bit++) {
        // The product spreads four bits over four bytes.
        const byte = planes[start + bit * row + i];
        low |= (Math.imul(byte & 15, 0x204081) & 0x1010101) << bit;
        high |= (Math.imul(byte >> 4, 0x204081) & 0x1010101) << bit;
      }
      for (let k = 0, at = start + 8 * i; k < 4; k++) {
        out[at + k] = low >> (8 * k);
        out[at + k + 4] = high >> (8 * k);
      }
    }
  }
}

/** Fills an array from a stream, which is not packed if it has the full length. */
function unpackStream(codec: number, stream: Uint8Array, out: Uint8Array): void {
  if (stream.length === out.length) out.set(stream);
  else if (codec === LZ4) unpackLz4(stream, out);
  else if (codec === ZSTD) {
    if (unpackZstd(stream, out.length, out) !== out) throw damaged();
  } else if (codec !== BLOSCLZ || !blosclz(stream, out)) throw damaged();
}

/** Puts the bytes or the bits of a block back in their order. */
function reorder(shuffled: Uint8Array, flags: number, width: number, out: Uint8Array): void {
  const count = Math.floor(out.length / width);
  if (flags & BIT_SHUFFLE && count > 0 && count % 8 === 0) {
    gatherBits(shuffled, out.subarray(0, count * width), count);
    shuffled.set(out.subarray(0, count * width));
    unshuffle(shuffled, width, out);
  } else unshuffle(shuffled, flags & BYTE_SHUFFLE ? width : 1, out);
}

/** Unpacks a frame into an array, which `allocate` gives or refuses. */
export async function unpackBlosc(
  frame: Uint8Array,
  allocate: (size: number) => Uint8Array,
): Promise<Uint8Array> {
  const view = viewFields(frame);
  const word = (at: number): number => {
    if (at + 4 > frame.length) throw new Error("it ends within its Blosc frame");
    return view.getUint32(at, true);
  };
  const [size, blockSize, length] = [word(4), word(8), word(12)];
  const [version, , flags, width] = frame;
  const codec = flags >> 5;
  if (length > frame.length) throw new Error("it is shorter than its header says");
  if (version < 1 || version > 2 || width === 0 || blockSize === 0 || codec > ZSTD)
    throw new Error("it is not a frame of Blosc 1");
  const out = allocate(size);
  if (flags & UNPACKED) {
    if (length !== HEADER + size) throw damaged();
    out.set(frame.subarray(HEADER, length));
    return out;
  }
  if (codec === SNAPPY) throw unsupported("Blosc with Snappy");
  const scratch = borrow(Math.min(size, blockSize));
  for (let start = 0; start < size; start += blockSize) {
    const block = out.subarray(start, start + blockSize);
    const splits =
      !(flags & UNSPLIT) && width <= 16 && blockSize >= 128 * width && block.length === blockSize;
    const each = splits ? block.length / width : block.length;
    let at = word(HEADER + (4 * start) / blockSize);
    for (let done = 0; done < block.length; done += each) {
      let stream = frame.subarray(at + 4, (at += 4 + word(at)));
      if (at > length || stream.length > each || !Number.isInteger(each)) throw damaged();
      if (codec === ZLIB && stream.length < each) stream = await inflate("deflate", stream, each);
      unpackStream(codec, stream, scratch.subarray(done, done + each));
    }
    reorder(scratch.subarray(0, block.length), flags, width, block);
  }
  giveBack(scratch);
  return out;
}

// Reads Blosc's frames, after README_CHUNK_FORMAT in c-blosc. The library's own build for the web
// does not report a damaged block, and returns whatever its memory held.
import { loadKernels } from "../../../array/wasm.js";
import { inflate } from "../../deflate.js";
import { viewFields } from "../../source/bytes.js";
import { unsupported } from "../element-type.js";
import { plainBlocks } from "./blocks.plain.js";
import base64 from "./blocks.wasm.js";
import { blosclz } from "./blosclz.js";

const HEADER = 16;
const [BYTE_SHUFFLE, UNPACKED, BIT_SHUFFLE, UNSPLIT] = [1, 2, 4, 16];
const [BLOSCLZ, LZ4, SNAPPY, ZLIB, ZSTD] = [0, 1, 2, 3, 4];
/** Room for the kernels to run over. */
const SLACK = 64;

const kernels = loadKernels(base64, plainBlocks);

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

/** Fills a block from its streams, of which those that have the full length are not packed. */
function unpackBlock(
  streams: readonly Uint8Array[],
  out: Uint8Array,
  flags: number,
  width: number,
): void {
  const { run, heap } = kernels();
  const room = out.length + SLACK;
  heap.reserve(2 * room);
  const memory = new Uint8Array(heap.i32.buffer);
  let [at, spare] = [0, room];
  const size = out.length / streams.length;
  streams.forEach((stream, k) => {
    const part = memory.subarray(k * size, (k + 1) * size);
    if (stream.length === size) return part.set(stream);
    memory.set(stream, spare);
    if (
      !(flags >> 5 === LZ4 ? run.lz4(spare, stream.length, k * size, size) : blosclz(stream, part))
    )
      throw damaged();
  });

  const count = Math.floor(out.length / width);
  const whole = count * width;
  const bitwise = flags & BIT_SHUFFLE && count > 0 && count % 8 === 0;
  if (!bitwise && !(flags & BYTE_SHUFFLE)) return out.set(memory.subarray(0, out.length));
  out.set(memory.subarray(whole, out.length), whole);
  if (bitwise) {
    gatherBits(memory, memory.subarray(spare, spare + whole), count);
    [at, spare] = [spare, at];
  }
  if (width & (width - 1)) {
    for (let k = 0; k < width; k++)
      for (let i = 0; i < count; i++) out[i * width + k] = memory[at + k * count + i];
    return;
  }
  // Interleaving the halves, once for each doubling of the width, transposes the planes of bytes.
  for (let planes = width; planes > 1; planes /= 2, [at, spare] = [spare, at])
    run.interleave(at, spare, whole / 2);
  out.set(memory.subarray(at, at + whole));
}

/** Fills an array from a bare block of LZ4. */
export function unpackLz4(packed: Uint8Array, out: Uint8Array): Uint8Array {
  const { run, heap } = kernels();
  const from = out.length + SLACK;
  heap.reserve(from + packed.length + SLACK);
  const memory = new Uint8Array(heap.i32.buffer);
  memory.set(packed, from);
  if (!run.lz4(from, packed.length, 0, out.length)) throw new Error("its LZ4 code is malformed");
  out.set(memory.subarray(0, out.length));
  return out;
}

/** Unpacks a frame into an array, which `allocate` gives or refuses. */
export async function unpackBlosc(
  frame: Uint8Array,
  allocate: (size: number) => Uint8Array,
  unzstd: (bytes: Uint8Array, limit: number) => Uint8Array | Promise<Uint8Array>,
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
  for (let start = 0; start < size; start += blockSize) {
    const block = out.subarray(start, start + blockSize);
    const splits =
      !(flags & UNSPLIT) && width <= 16 && blockSize >= 128 * width && block.length === blockSize;
    const each = splits ? block.length / width : block.length;
    const streams: Uint8Array[] = [];
    for (let at = word(HEADER + (4 * start) / blockSize); streams.length * each < block.length;) {
      let stream = frame.subarray(at + 4, (at += 4 + word(at)));
      if (at > length || stream.length > each || !Number.isInteger(each)) throw damaged();
      if (stream.length < each && codec !== BLOSCLZ && codec !== LZ4) {
        stream = await (codec === ZLIB ? inflate("deflate", stream, each) : unzstd(stream, each));
        if (stream.length !== each) throw damaged();
      }
      streams.push(stream);
    }
    unpackBlock(streams, block, flags, width);
  }
  return out;
}

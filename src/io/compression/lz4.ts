// LZ4's blocks, and its frames, in which pandas and pyarrow compress Feather files by default.
import { loadKernels } from "../../array/wasm.js";
import { viewFields } from "../source/bytes.js";
import { plainLz4 } from "./lz4.plain.js";
import wasm from "./lz4.wasm.js";

const MAGIC = 0x184d2204;
/** No byte of LZ4 stands for more than this many. */
const MAX_RATIO = 255;
const MAX_DISTANCE = 65_535;
/** Room for the kernel to run over. */
const SLACK = 64;

const kernels = loadKernels(wasm, plainLz4);

const damaged = (): Error => new Error("its LZ4 data is damaged");

/** What a block holds, after some earlier output and in at most `room` bytes. The next call overwrites it. */
function expand(block: Uint8Array, room: number, earlier?: Uint8Array): Uint8Array {
  const { run, heap } = kernels();
  const start = block.length + SLACK;
  const to = start + (earlier?.length ?? 0);
  heap.reserve(to + room + SLACK);
  const memory = new Uint8Array(heap.i32.buffer);
  memory.set(block);
  if (earlier) memory.set(earlier, start);
  const end = run.expand(0, block.length, start, to, to + room);
  if (end < 0) throw damaged();
  return memory.subarray(to, end);
}

/** Fills an array from a bare block. */
export function unpackLz4(block: Uint8Array, out: Uint8Array): Uint8Array {
  const plain = expand(block, out.length);
  if (plain.length !== out.length) throw damaged();
  out.set(plain);
  return out;
}

/** The contents of a frame, which must have this length. */
export function unpackLz4Frame(frame: Uint8Array, length: number): Uint8Array {
  const fields = viewFields(frame);
  if (frame.length < 11 || fields.getUint32(0, true) !== MAGIC || length > MAX_RATIO * frame.length)
    throw damaged();
  const flags = frame[4];
  const [hasChecksums, hasLength, hasDictionary] = [flags & 16, flags & 8, flags & 1];
  const maxBlock = 256 << (2 * ((frame[5] >> 4) & 7));
  const out = new Uint8Array(length);
  let [at, end] = [7 + (hasLength ? 8 : 0) + (hasDictionary ? 4 : 0), 0];
  for (;;) {
    if (at + 4 > frame.length) throw damaged();
    const word = fields.getUint32(at, true);
    if (word === 0) break;
    const block = frame.subarray(at + 4, (at += 4 + (word & 0x7fffffff)));
    const earlier = out.subarray(Math.max(0, end - MAX_DISTANCE), end);
    const plain = word >>> 31 ? block : expand(block, maxBlock, earlier);
    if (end + plain.length > length) throw damaged();
    out.set(plain, end);
    end += plain.length;
    if (hasChecksums) at += 4;
  }
  if (end !== length) throw damaged();
  return out;
}

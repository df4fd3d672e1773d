// Reads Zstandard's frames (RFC 8878). The builds of the library for the web take twice as long, cannot
// fill an array of ours, and do not run where WebAssembly is forbidden.
import { unsupported } from "../file-error.js";
import { numberAt } from "./bits.js";
import { BlockDecoder, COMPRESSED, MAX_BLOCK, REPEATED } from "./zstd-blocks.js";

const MAGIC = 0xfd2fb528;
/** That of a frame to pass over, without its last four bits. */
const SKIPPABLE = 0x184d2a5;
const [CHECKSUM, RESERVED, ONE_SEGMENT] = [4, 8, 32];

// Each class keeps a specimen for the reason that `StateReader` gives.
class Input {
  protected static readonly specimen = new Input(new Uint8Array());

  constructor(public rest: Uint8Array) {}

  take(length: number): Uint8Array {
    if (length > this.rest.length) throw new Error("it ends within its Zstandard frame");
    const bytes = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return bytes;
  }

  number(length: number): number {
    return this.take(length).reduceRight((value, byte) => 256 * value + byte, 0);
  }
}

class Output {
  protected static readonly specimen = new Output(0);

  length = 0;

  constructor(
    readonly limit: number,
    public bytes: Uint8Array = new Uint8Array(),
  ) {}

  reserve(more: number): void {
    const needed = this.length + more;
    if (needed > this.limit) throw new Error(`it unpacks to more than ${this.limit} bytes`);
    if (needed <= this.bytes.length) return;
    const larger = new Uint8Array(Math.min(this.limit, Math.max(needed, 2 * this.length)));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }
}

interface Header {
  readonly window: number;
  /** The size of the contents, if the writer knew it. */
  readonly size: number | undefined;
  readonly checked: boolean;
}

/** The header of the next frame that has contents. */
function readHeader(input: Input): Header | undefined {
  let magic = input.number(4);
  for (; magic >>> 4 === SKIPPABLE; magic = input.number(4)) {
    input.take(input.number(4));
    if (input.rest.length === 0) return undefined;
  }
  const flags = magic === MAGIC ? input.number(1) : RESERVED;
  if (flags & RESERVED) throw new Error("it is not a frame of Zstandard");
  const scale = flags & ONE_SEGMENT ? undefined : input.number(1);
  if (input.number([0, 1, 2, 4][flags & 3]) !== 0) throw unsupported("Zstandard with a dictionary");
  const width = [Number(scale === undefined), 2, 4, 8][flags >> 6];
  const size = width === 0 ? undefined : input.number(width) + (width === 2 ? 256 : 0);
  const window = scale === undefined ? Infinity : 2 ** (7 + (scale >> 3)) * (8 + (scale & 7));
  return { window, size, checked: (flags & CHECKSUM) !== 0 };
}

/** The size that the first frame gives for its contents, if it does. */
export const claimedSize = (frames: Uint8Array): number | undefined =>
  readHeader(new Input(frames))?.size;

function unpackFrame({ window, size, checked }: Header, input: Input, output: Output): void {
  const start = output.length;
  const decoder = new BlockDecoder(window);
  output.reserve(size ?? 0);
  for (let last = 0; !last;) {
    const header = input.take(3);
    const [kind, length] = [numberAt(header, 1, 2), numberAt(header, 3, 21)];
    if (kind > COMPRESSED || length > Math.min(window, MAX_BLOCK))
      throw new Error("the header of one of its Zstandard blocks is malformed");
    output.append(decoder.unpack(kind, input.take(kind === REPEATED ? 1 : length), length));
    last = header[0] & 1;
  }
  const contents = output.bytes.subarray(start, output.length);
  if (size !== undefined && contents.length !== size)
    throw new Error(`it unpacks to ${contents.length} bytes, but claims ${size}`);
  if (checked && decoder.checksum(contents) !== input.number(4))
    throw new Error("its checksum is wrong");
}

/** Unpacks one frame or several to at most `limit` bytes, in `into` if they fit there. */
export function unpackZstd(frames: Uint8Array, limit: number, into?: Uint8Array): Uint8Array {
  const [input, output] = [new Input(frames), new Output(limit, into)];
  do {
    const header = readHeader(input);
    if (header) unpackFrame(header, input, output);
  } while (input.rest.length > 0);
  const { bytes, length } = output;
  return length === bytes.length ? bytes : bytes.subarray(0, length);
}

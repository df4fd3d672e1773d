// The blocks of a Zstandard frame (RFC 8878, section 3.1.1.3), each unpacked within the kernels' heap.
import { type KernelModule, loadKernels } from "../../array/wasm.js";
import { malformed, numberAt, topOfStream } from "./bits.js";
import {
  type Alphabet,
  type Distribution,
  readDistribution,
  STATE,
  StateReader,
  writeStates,
} from "./fse.js";
import { CODE_BITS, readHuffman } from "./huffman.js";
import { xxh64 } from "./xxhash.js";
import { plainZstd, type ZstdKernels } from "./zstd.plain.js";
import wasm from "./zstd.wasm.js";

export const MAX_BLOCK = 1 << 17;
/** How a block, its literals or one of its tables is stored. */
export const [RAW, REPEATED, COMPRESSED] = [0, 1, 2];

// The heap. Each part has room for the kernels to run over, and they may stray into those beside it.
const SLACK = 64;
const [RECENT, CURSORS, LANES, HUFFMAN] = [0, 32, 64, 128];
const STATES = HUFFMAN + (2 << CODE_BITS);
const STATES_BYTES = 512 * STATE;
const LITERALS = STATES + 3 * STATES_BYTES;
const INPUT = LITERALS + MAX_BLOCK + SLACK;
const SEQUENCES = INPUT + MAX_BLOCK + SLACK;
/** A sequence takes three words here, and gives at least three bytes. */
const HISTORY = SEQUENCES + 4 * MAX_BLOCK;

const kernels = loadKernels(wasm, plainZstd);

/** One of the three numbers of a sequence. */
interface Field extends Alphabet {
  readonly maxLog: number;
  readonly predefined: Distribution;
}

/** The symbols' ranges follow each other. Widths and shares are in base 36, with "-" for -1. */
function field(least: number, widths: string, maxLog: number, log: number, shares: string): Field {
  const digits = (text: string): number[] =>
    Array.from(text, (char) => (char === "-" ? -1 : parseInt(char, 36)));
  return {
    widths: Int32Array.from(digits(widths)),
    bases: Int32Array.from(digits(widths), (width) => (least += 2 ** width) - 2 ** width),
    maxLog,
    predefined: { log, shares: digits(shares) },
  };
}

let fields: readonly Field[] | undefined;

/** The length of the run of literals, the offset of the match, and its length. */
const makeFields = (): Field[] => [
  field(0, `${"0".repeat(16)}1111223346789abcdefg`, 9, 6, "43222222222221112222222223211111----"),
  field(1, "0123456789abcdefghijklmnopqrstuv", 8, 5, "111111222111111111111111-----"),
  field(3, `${"0".repeat(32)}11112233445789abcdefg`, 9, 6, `143222222${"1".repeat(37)}-------`),
];

/** What lasts from block to block of one frame. Nothing else may use the kernels meanwhile. */
export class BlockDecoder {
  /** Serves as a specimen does in `StateReader`, without loading the kernels early. */
  protected static newest: BlockDecoder | undefined;

  readonly #kernels: KernelModule<ZstdKernels> = kernels();
  #bytes = new Uint8Array();
  /** The end of the output so far. */
  #top = HISTORY;
  #hasHuffman = false;
  /** The size of each field's table, once it has one. */
  readonly #logs: (number | undefined)[] = [undefined, undefined, undefined];

  /** No match reaches further back than the window. */
  constructor(readonly window: number) {
    BlockDecoder.newest = this;
    this.#kernels.heap.i32.set([1, 4, 8], RECENT / 4);
  }

  /** What a block of some kind holds, which the next one may overwrite. */
  unpack(kind: number, block: Uint8Array, size: number): Uint8Array {
    const start = this.#makeRoom();
    const limit = start + Math.min(this.window, MAX_BLOCK);
    if (kind === COMPRESSED) {
      const end = INPUT + block.length;
      this.#bytes.set(block, INPUT);
      const [literals, at] = this.#literals(end);
      this.#top = this.#kernels.run.execute(
        RECENT,
        SEQUENCES,
        this.#sequences(at, end),
        LITERALS,
        LITERALS + literals,
        HISTORY,
        start,
        limit,
      );
      if (this.#top === 0) throw malformed();
    } else {
      if (kind === RAW) this.#bytes.set(block, start);
      else this.#bytes.fill(block[0], start, start + size);
      this.#top += size;
    }
    return this.#bytes.subarray(start, this.#top);
  }

  /** The checksum of the frame's contents. */
  checksum(contents: Uint8Array): number {
    const hash = xxh64(contents, (lanes, stripes) => {
      const held = new BigUint64Array(this.#bytes.buffer, LANES, 4);
      held.set(lanes);
      for (let at = 0; at < stripes.length; at += MAX_BLOCK) {
        const tile = stripes.subarray(at, at + MAX_BLOCK);
        this.#bytes.set(tile, INPUT);
        this.#kernels.run.stripes(LANES, INPUT, tile.length);
      }
      lanes.set(held);
    });
    return Number(BigInt.asUintN(32, hash));
  }

  /** The heap keeps at most two windows of the output, and grows only as output really comes. */
  #makeRoom(): number {
    const { heap } = this.#kernels;
    if (this.#top - HISTORY > 2 * this.window) {
      this.#bytes.copyWithin(HISTORY, this.#top - this.window, this.#top);
      this.#top = HISTORY + this.window;
    }
    const needed = this.#top + MAX_BLOCK + SLACK;
    if (needed > heap.i32.byteLength) heap.reserve(needed + Math.min(needed >> 1, 1 << 26));
    this.#bytes = new Uint8Array(heap.i32.buffer as ArrayBuffer);
    return this.#top;
  }

  /** Unpacks the literals, and gives their number and the byte after their section. */
  #literals(blockEnd: number): [count: number, end: number] {
    const bytes = this.#bytes;
    const [kind, format] = [bytes[INPUT] & 3, (bytes[INPUT] >> 2) & 3];
    const coded = kind >= COMPRESSED;
    const width = coded ? [10, 10, 14, 18][format] : [5, 12, 5, 20][format];
    const bit = 8 * INPUT + (width === 5 ? 3 : 4);
    const count = numberAt(bytes, bit, width);
    let at = (bit + (coded ? 2 * width : width)) >> 3;
    const end = at + (coded ? numberAt(bytes, bit + width, width) : kind === RAW ? count : 1);
    if (count > MAX_BLOCK || end >= blockEnd) throw malformed();
    if (kind === RAW) bytes.copyWithin(LITERALS, at, end);
    else if (kind === REPEATED) bytes.fill(bytes[at], LITERALS, LITERALS + count);
    else {
      if (kind === COMPRESSED) at = readHuffman(bytes, at, HUFFMAN);
      else if (!this.#hasHuffman) throw malformed();
      this.#hasHuffman = true;
      this.#decodeStreams(at, end, format === 0 ? 1 : 4, count);
    }
    return [count, end];
  }

  #decodeStreams(at: number, end: number, streams: number, count: number): void {
    const [bytes, { run, heap }] = [this.#bytes, this.#kernels];
    const starts = [at + 2 * (streams - 1)];
    for (let k = 0; k < streams - 1; k++)
      starts.push(starts[k] + numberAt(bytes, 8 * (at + 2 * k), 16));
    const cursors = heap.i32.subarray(CURSORS / 4, CURSORS / 4 + streams);
    starts.forEach((start, k) => (cursors[k] = topOfStream(bytes, start, starts[k + 1] ?? end)));
    const each = Math.ceil(count / streams);
    const inLast = count - (streams - 1) * each;
    if (inLast < 0) throw malformed();
    if (streams === 1) run.symbols(HUFFMAN, CURSORS, LITERALS, count);
    else run.symbolsOfFour(HUFFMAN, CURSORS, LITERALS, each, inLast);
    for (let k = 0; k < streams - 1; k++)
      run.symbols(HUFFMAN, CURSORS + 4 * k, LITERALS + k * each + inLast, each - inLast);
    if (starts.some((start, k) => cursors[k] !== 8 * start)) throw malformed();
  }

  /** Decodes the sequences in a section, and gives the end of their list. */
  #sequences(at: number, end: number): number {
    const bytes = this.#bytes;
    let count = bytes[at++];
    if (count === 255) count = 0x7f00 + bytes[at++] + 256 * bytes[at++];
    else if (count >= 128) count = 256 * (count - 128) + bytes[at++];
    if (count === 0 && at === end) return SEQUENCES;
    const [modes, listEnd] = [bytes[at++], SEQUENCES + 12 * count];
    if (count === 0 || listEnd > HISTORY || modes & 3) throw malformed();
    for (let k = 0; k < 3; k++) at = this.#readTable(k, (modes >> (6 - 2 * k)) & 3, at);
    const reader = new StateReader(bytes, topOfStream(bytes, at, end));
    const [run, offset, match] = this.#logs.map((log, k) => {
      if (log === undefined) throw malformed();
      return reader.first(STATES + k * STATES_BYTES, log);
    });
    if (this.#kernels.run.decode(run, offset, match, reader.bit, 8 * at, SEQUENCES, listEnd))
      return listEnd;
    throw malformed();
  }

  /** Sets up one field's states, unless it keeps those that it has, and gives the next byte. */
  #readTable(k: number, mode: number, at: number): number {
    if (mode > COMPRESSED) return at;
    const field = (fields ??= makeFields())[k];
    const symbols = field.bases.length;
    let distribution = field.predefined;
    if (mode === REPEATED) {
      const only = this.#bytes[at++];
      if (only >= symbols) throw malformed();
      distribution = { log: 0, shares: [...new Array<number>(only).fill(0), 1] };
    } else if (mode === COMPRESSED)
      [distribution, at] = readDistribution(this.#bytes, at, field.maxLog, symbols);
    writeStates(this.#kernels.heap.i32, (STATES + k * STATES_BYTES) / 4, distribution, field);
    this.#logs[k] = distribution.log;
    return at;
  }
}

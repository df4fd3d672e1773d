import { copyInto } from "../../array/copy.js";
import { DenseArray, type NDArray } from "../../array/dense.js";
import { rowMajorStrides, sameItems, type Shape, sizeOf } from "../../array/shape.js";
import { permuteDense, reshapeDense } from "../../array/views.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { borrow, giveBack, usePool } from "../../lazy/pool.js";
import { chunkPart } from "../chunk-part.js";
import { concurrently } from "../concurrently.js";
import { MAX_UNPACKED } from "../deflate.js";
import { blaming, corrupt, messageOf, unstorable } from "../file-error.js";
import { cellCounts, cut, tiles, viewOf } from "../grid.js";
import { type Bytes, joinBytes, memoryBytes } from "../source/bytes.js";
import { type Region, wholeOf } from "../stored.js";
import { loadCodec } from "./codecs.js";
import type { Codec, CodecSpec } from "./compressors.js";
import type { ArraySpec, Sharding } from "./metadata.js";
import { joinKey, type Store } from "./store.js";

/** The most chunks that one read may take. */
const MAX_CHUNKS = 2 ** 22;
/** What a read may keep of its buffers, for its later chunks. */
const SPARE_BYTES = 1 << 24;
/** In a shard's index, the offset of a chunk that is not there. */
const ABSENT = 2n ** 64n - 1n;

const cellOf = (start: readonly number[], grid: Shape): number[] =>
  start.map((at, axis) => Math.floor(at / grid[axis]));

/** The chunks of one array: how to find, decode and encode them. */
export class ZarrArray {
  readonly #codecs = new Map<CodecSpec, Promise<Codec>>();
  /** The bytes of a chunk before it is compressed, unless they vary. */
  readonly #chunkBytes: number | undefined;
  readonly #chunksInFile: Shape;

  constructor(
    /** The key of its folder. */
    readonly prefix: string,
    readonly spec: ArraySpec,
  ) {
    const { type, chunks, files } = spec;
    this.#chunkBytes = type.size === undefined ? undefined : type.size * sizeOf(chunks);
    this.#chunksInFile = cellOf(files, chunks);
  }

  /** The key of the file that holds an element. */
  keyAt(start: readonly number[]): string {
    return joinKey(this.prefix, this.spec.keyOf(cellOf(start, this.spec.files)));
  }

  #codec(spec: CodecSpec): Promise<Codec> {
    if (!this.#codecs.has(spec)) this.#codecs.set(spec, loadCodec(spec, this.spec.type));
    return this.#codecs.get(spec) as Promise<Codec>;
  }

  async #decode(
    bytes: Uint8Array,
    codecs: readonly CodecSpec[],
    size: number | undefined,
    into?: Uint8Array,
  ): Promise<Uint8Array> {
    // A step on the way may hold more than the result: a checksum, or numbers in a wider dtype.
    const limitAt = (step: number): number =>
      Math.min(MAX_UNPACKED, step === 0 ? (size ?? Infinity) : 8 * (size ?? Infinity) + 1024);
    for (let step = codecs.length - 1; step >= 0; step--) {
      bytes = await (
        await this.#codec(codecs[step])
      ).decode(bytes, limitAt(step), step === 0 ? into : undefined);
    }
    if (size === undefined || bytes.length === size) return bytes;
    throw new Error(`it holds ${bytes.length} bytes, but should hold ${size}`);
  }

  async #encode(bytes: Uint8Array, codecs: readonly CodecSpec[]): Promise<Uint8Array> {
    for (const spec of codecs) {
      const codec = await this.#codec(spec);
      if (!codec.encode)
        throw unstorable(
          `the codec ${show(spec.name)} can be read but not written. Save the whole store afresh.`,
        );
      bytes = await codec.encode(bytes);
    }
    return bytes;
  }

  #fill(view: DenseArray): void {
    copyInto(
      view,
      reshapeDense(
        this.spec.fill,
        view.shape.map(() => 1),
      ),
    );
  }

  /** Fills a view with a part of one chunk, which lies at some range of a file. */
  async #readChunk(
    file: Bytes,
    [offset, length]: number[],
    part: Region,
    view: DenseArray,
  ): Promise<void> {
    const { type, chunks, order, codecs } = this.spec;
    const strides = rowMajorStrides(order.map((axis) => chunks[axis]));
    const layout = chunks.map((_, axis) => strides[order.indexOf(axis)]);
    const { straight: run, first, copyFrom } = chunkPart(part, view, chunks, layout);
    const straight = type.native ? run : undefined;
    if (straight && codecs.length === 0 && length === this.#chunkBytes) {
      return file.readInto(straight, offset + first * (type.size ?? 0));
    }
    if (offset + length > file.size) throw new Error("its index points past its end");
    const direct = straight?.length === this.#chunkBytes ? straight : undefined;
    const [stored, spare] = [borrow(length), borrow(direct ? 0 : (this.#chunkBytes ?? 0))];
    await file.readInto(stored, offset);
    const bytes = await this.#decode(stored, codecs, this.#chunkBytes, direct ?? spare);
    if (bytes !== direct) copyFrom(type.decode(bytes, sizeOf(chunks)));
    [stored, spare].forEach(giveBack);
  }

  #indexBytes({ indexCodecs }: Sharding): number {
    return 16 * sizeOf(this.#chunksInFile) + 4 * indexCodecs.length;
  }

  async #readShard(
    given: Bytes,
    sharding: Sharding,
    part: Region,
    view: DenseArray,
  ): Promise<void> {
    const { chunks, files } = this.spec;
    const { outerCodecs, indexCodecs, indexFirst, indexType } = sharding;
    const file =
      outerCodecs.length === 0
        ? given
        : memoryBytes(
            this.prefix,
            await this.#decode(await given.read(0, given.size), outerCodecs, undefined),
          );
    const length = this.#indexBytes(sharding);
    if (length > file.size) throw new Error("it is shorter than its index");
    const stored = await file.read(indexFirst ? 0 : file.size - length, length);
    const index = indexType.decode(
      await this.#decode(stored, indexCodecs, undefined),
      0,
    ) as BigUint64Array;
    const strides = rowMajorStrides(this.#chunksInFile);
    await concurrently(cut(part, chunks), async (piece) => {
      const cell = cellOf(
        piece.start.map((at, axis) => at % files[axis]),
        chunks,
      );
      const at = 2 * cell.reduce((sum, i, axis) => sum + i * strides[axis], 0);
      const target = viewOf(view, piece, part.start);
      if (index[at] === ABSENT) this.#fill(target);
      else await this.#readChunk(file, [Number(index[at]), Number(index[at + 1])], piece, target);
    });
  }

  /** Fills an array with a region, from the chunks that it touches and no others. */
  async read(store: Store, region: Region, into: DenseArray, signal?: AbortSignal): Promise<void> {
    const { files, chunks, sharding } = this.spec;
    const count = sizeOf(cellCounts(region, chunks));
    if (count > MAX_CHUNKS) {
      throw new DimwiseError(
        "LIMIT_EXCEEDED",
        `one read takes at most ${MAX_CHUNKS} chunks, but this needs ${count}. Open with { chunks: "auto" } and select less.`,
      );
    }
    const readFile = async (part: Region): Promise<void> => {
      const [key, view] = [this.keyAt(part.start), viewOf(into, part, region.start)];
      const work = async (file: Bytes): Promise<true> => {
        try {
          await (sharding
            ? this.#readShard(file, sharding, part, view)
            : this.#readChunk(file, [0, file.size], part, view));
          return true;
        } catch (error) {
          if (error instanceof DimwiseError || signal?.aborted || "syscall" in Object(error))
            throw error;
          throw corrupt(store.name, `chunk ${show(key)}`, messageOf(error), error);
        }
      };
      const inParts = sharding !== undefined && !sameItems(part.shape, files);
      const blame = { file: store.name, place: `chunk ${show(key)}`, code: "CORRUPT_FILE", signal };
      if (!(await blaming(blame, () => store.use(key, work, signal, inParts)))) this.#fill(view);
    };
    await concurrently(cut(region, files), readFile, signal).finally(usePool(SPARE_BYTES));
  }

  #toBytes(values: DenseArray): Uint8Array {
    const { encode } = this.spec.type;
    if (encode) return encode(values);
    throw unstorable(
      "the data type of this array can be read but not written. Save the whole store afresh.",
    );
  }

  /** Refuses now what would otherwise fail only when its chunk is written. */
  async checkWritable(values: NDArray): Promise<void> {
    if (values instanceof DenseArray && values.dtype === "string") this.#toBytes(values);
    await this.#encodeChunk(
      new DenseArray(
        values.dtype,
        values.shape.map(() => 0),
      ),
    );
  }

  /** A chunk's bytes. One at an edge of the array is padded to the full shape. */
  #encodeChunk(block: DenseArray): Promise<Uint8Array> {
    const { type, chunks, order, codecs } = this.spec;
    const whole = sameItems(block.shape, chunks) ? block : new DenseArray(type.dtype, chunks);
    if (whole !== block) {
      this.#fill(whole);
      copyInto(viewOf(whole, wholeOf(block.shape)), block);
    }
    return this.#encode(this.#toBytes(permuteDense(whole, order)), codecs);
  }

  /** The contents of the file that holds a block, which starts at a corner of the grid of files. */
  async encodeFile(block: DenseArray): Promise<Uint8Array> {
    const { sharding, chunks } = this.spec;
    if (!sharding) return this.#encodeChunk(block);
    const index = new BigUint64Array(2 * sizeOf(this.#chunksInFile)).fill(ABSENT);
    const strides = rowMajorStrides(this.#chunksInFile);
    const parts: Uint8Array[] = [];
    let offset = sharding.indexFirst ? this.#indexBytes(sharding) : 0;
    for (const piece of tiles(block.shape, chunks)) {
      const bytes = await this.#encodeChunk(viewOf(block, piece));
      const at =
        2 * cellOf(piece.start, chunks).reduce((sum, i, axis) => sum + i * strides[axis], 0);
      index.set([BigInt(offset), BigInt(bytes.length)], at);
      offset += bytes.length;
      parts.push(bytes);
    }
    const table = sharding.indexType.encode?.(
      new DenseArray("uint64", [index.length], index),
    ) as Uint8Array;
    parts.splice(
      sharding.indexFirst ? 0 : parts.length,
      0,
      await this.#encode(table, sharding.indexCodecs),
    );
    return this.#encode(joinBytes(parts), sharding.outerCodecs);
  }
}

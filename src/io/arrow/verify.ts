// flechette believes every length and offset, so they are checked here first. The numbers of the
// fields are those of Schema.fbs, Message.fbs and File.fbs in Arrow's specification.
import { Type, Version } from "@uwdata/flechette";
import { DimwiseError } from "../../errors/error.js";
import { hasSignature } from "../source/bytes.js";
import { FlatBuffer } from "./flatbuffer.js";

const [SCHEMA, DICTIONARY, RECORDS] = [1, 2, 3];
const MAGIC = "ARROW1";
const MAX_NESTING = 64;
/** No float64 has more digits on either side of its point. */
const MAX_SCALE = 400;
/** Nulls and runs take no room, so a file may claim this many values beyond one for each bit. */
const MAX_WEIGHTLESS = 2 ** 24;
/** No byte of LZ4 or zstd stands for more than this many. */
const MAX_RATIO = 2 ** 15;

function checkMetadata(head: FlatBuffer, table: number, id: number): void {
  for (const pair of head.tables(table, id)) [0, 1].forEach((text) => head.count(pair, text));
}

function checkField(head: FlatBuffer, field: number, depth: number): void {
  head.require(depth < MAX_NESTING, field, "the depth of the field");
  head.count(field, 0);
  const [kind, type] = [head.int(head.field(field, 2), 1), head.child(field, 3)];
  if (kind === Type.Union) head.count(type, 1, 4);
  if (kind === Type.Timestamp) head.count(type, 1);
  if (kind === Type.Decimal)
    head.require(Math.abs(head.int(head.field(type, 1), 4)) < MAX_SCALE, field, "the scale");
  checkMetadata(head, field, 6);
  // flechette unrolls every dictionary, by offsets that nothing has checked yet.
  if (head.field(field, 4) !== undefined && head.count(field, 5, 4) > 0) {
    const message =
      "The Arrow data has a dictionary of lists or structs. Save it without that column.";
    throw new DimwiseError("UNSUPPORTED_FILE", message);
  }
  for (const child of head.tables(field, 5)) checkField(head, child, depth + 1);
}

function checkSchema(head: FlatBuffer, schema: number): void {
  if (head.int(head.field(schema, 0), 2) === 1) {
    const message = "The Arrow data is big-endian. Read and write it again with pyarrow.";
    throw new DimwiseError("UNSUPPORTED_FILE", message);
  }
  for (const field of head.tables(schema, 1)) checkField(head, field, 0);
  checkMetadata(head, schema, 2);
}

class Messages {
  /** The rows of each batch of records. */
  readonly rows: number[] = [];
  readonly #file: FlatBuffer;
  #weightless = 0;

  constructor(readonly bytes: Uint8Array) {
    this.#file = new FlatBuffer(bytes, 0);
  }

  #part(start: number, length: number): FlatBuffer {
    const end = start + length;
    if (start < 0 || length < 0 || end > this.bytes.length)
      throw new Error(`a part runs from byte ${start} to ${end}, of ${this.bytes.length}`);
    return new FlatBuffer(this.bytes.subarray(start, end), start);
  }

  /** Gives the number of values in the batch beyond what its buffers could hold. */
  #checkBatch(head: FlatBuffer, batch: number, body: FlatBuffer, size: number): number {
    const compressed = head.field(batch, 3) !== undefined;
    const buffers = head.items(batch, 2, 16);
    let [bits, free] = [0, 0];
    for (const at of buffers) {
      const [offset, length] = [head.int(at, 8), head.int(at + 8, 8)];
      if (length === 0) continue;
      head.require(length > 0 && offset >= free && offset + length <= size, at, "the buffer");
      free = offset + length;
      const unpacked = compressed ? body.int(offset, 8) : -1;
      body.require(unpacked >= -1 && unpacked <= MAX_RATIO * length, offset, "the length");
      bits += 8 * Math.max(length, unpacked);
    }
    for (const at of head.items(batch, 4, 8))
      head.require(head.int(at, 8) >= 0 && head.int(at, 8) <= buffers.length, at, "the count");
    let excess = 0;
    for (const at of head.items(batch, 1, 16)) {
      const [length, nulls] = [head.int(at, 8), head.int(at + 8, 8)];
      head.require(nulls >= 0 && nulls <= length, at, "the count of values");
      excess += Math.max(0, length - bits);
    }
    return excess;
  }

  /** Checks the message at a position, and gives where it ends; nothing at the end of a stream. */
  check(at: number, expected?: number): number | undefined {
    const start = at + (this.#file.int(at, 4) === -1 ? 8 : 4);
    const length = this.#file.int(start - 4, 4);
    if (length === 0 && expected === undefined) return undefined;
    const head = this.#part(start, length);
    const message = head.follow(0);
    const [kind, size] = [head.int(head.field(message, 1), 1), head.int(head.field(message, 3), 8)];
    const body = this.#part(start + length, size);
    const header = head.child(message, 2);
    const batch = kind === DICTIONARY ? head.child(header, 1) : header;
    if (batch === undefined || kind !== (expected ?? kind))
      throw new Error(`the message at byte ${at} is not what it should be`);
    if (head.int(head.field(message, 0), 2) < Version.V4)
      throw new Error(`the message at byte ${at} claims a version from before Arrow 0.8`);
    checkMetadata(head, message, 4);
    if (kind === SCHEMA) {
      if (at > 0) throw new Error(`there is a second schema at byte ${at}`);
      checkSchema(head, batch);
    } else {
      const excess = this.#checkBatch(head, batch, body, size);
      const sound = kind === RECORDS ? (this.#weightless += excess) <= MAX_WEIGHTLESS : excess <= 1;
      head.require(sound, batch, "the number of rows");
      if (kind === RECORDS) this.rows.push(head.int(head.field(batch, 0), 8));
    }
    return start + length + size;
  }

  checkFooter(): void {
    const end = this.bytes.length - MAGIC.length - 4;
    if (end < 8 || !hasSignature(this.bytes, MAGIC, end + 4))
      throw new Error(`it ends at byte ${this.bytes.length} without its footer`);
    const length = this.#file.int(end, 4);
    const head = this.#part(end - length, length);
    const footer = head.follow(0);
    const schema = head.child(footer, 1);
    if (schema === undefined) throw new Error("it has no schema");
    checkSchema(head, schema);
    checkMetadata(head, footer, 4);
    const listed = [DICTIONARY, RECORDS].flatMap((kind) =>
      head.items(footer, kind, 24).map((block) => {
        const start = head.int(block, 8);
        return { block, start, end: this.check(start, kind) as number };
      }),
    );
    // A batch that the footer lists twice, or has lost, would change the rows unnoticed.
    listed.sort((a, b) => a.start - b.start);
    listed.forEach(({ block, start }, k) =>
      head.require(k === 0 || start >= listed[k - 1].end, block, "the batch listed"),
    );
    const free = listed.at(-1)?.end ?? this.#afterSchema();
    if (free + 8 < head.origin && this.#file.int(free, 4) === -1 && this.#file.int(free + 4, 4) > 0)
      throw new Error(`its footer leaves out the batch at byte ${free}`);
  }

  #afterSchema(): number {
    return this.#file.int(8, 4) === -1 ? 16 + this.#file.int(12, 4) : this.bytes.length;
  }
}

/** Throws unless the framing of an Arrow file or stream is sound. Gives the rows in each batch. */
export function verifyFraming(bytes: Uint8Array): number[] {
  const messages = new Messages(bytes);
  if (hasSignature(bytes, MAGIC)) messages.checkFooter();
  else {
    let at = messages.check(0, SCHEMA);
    while (at !== undefined && at < bytes.length) at = messages.check(at);
  }
  return messages.rows;
}

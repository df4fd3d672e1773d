import { viewFields } from "../source/bytes.js";

/** Parts may be shared, but a buffer that is walked more often than this goes round in circles. */
const MAX_PASSES = 16;

/** Walks a FlatBuffer, and throws at whatever leads outside it. Tables are known by their positions. */
export class FlatBuffer {
  readonly #view: DataView;
  #budget: number;

  constructor(
    bytes: Uint8Array,
    /** Where it starts in its file. */
    readonly origin: number,
  ) {
    this.#view = viewFields(bytes);
    this.#budget = MAX_PASSES * bytes.length;
  }

  require(sound: boolean, at: number, what: string): void {
    if (!sound) throw new Error(`${what} at byte ${this.origin + at} is out of range`);
  }

  #within(at: number, length: number): number {
    this.require(at >= 0 && length >= 0 && at + length <= this.#view.byteLength, at, "an offset");
    return at;
  }

  /** The signed integer of some width at a position; 0 for a field that is absent. */
  int(at: number | undefined, width: 1 | 2 | 4 | 8): number {
    if (at === undefined) return 0;
    this.#within(at, width);
    if (width === 8) return Number(this.#view.getBigInt64(at, true));
    return this.#view[`getInt${(8 * width) as 8 | 16 | 32}`](at, true);
  }

  /** What the offset at a position points to. */
  follow(at: number): number {
    return this.#within(at + this.int(at, 4), 4);
  }

  /** The position of a table's field, by its number in the schema. */
  field(table: number | undefined, id: number): number | undefined {
    if (table === undefined) return undefined;
    const [vtable, slot] = [table - this.int(table, 4), 4 + 2 * id];
    const offset = slot < this.int(vtable, 2) ? this.int(vtable + slot, 2) : 0;
    return offset === 0 ? undefined : this.#within(table + offset, 1);
  }

  /** The table or the vector that a field points to. */
  child(table: number | undefined, id: number): number | undefined {
    const at = this.field(table, id);
    return at === undefined ? undefined : this.follow(at);
  }

  /** The length of a vector or a string. */
  count(table: number | undefined, id: number, stride = 1): number {
    const at = this.child(table, id);
    if (at === undefined) return 0;
    const count = this.int(at, 4);
    const end = at + 4 + count * stride;
    this.#budget -= count * stride;
    this.require(count >= 0 && end <= this.#view.byteLength && this.#budget >= 0, at, "a length");
    return count;
  }

  /** The positions of a vector's items. */
  items(table: number | undefined, id: number, stride: number): number[] {
    const first = (this.child(table, id) ?? 0) + 4;
    return Array.from({ length: this.count(table, id, stride) }, (_, i) => first + i * stride);
  }

  tables(table: number | undefined, id: number): number[] {
    return this.items(table, id, 4).map((at) => this.follow(at));
  }
}

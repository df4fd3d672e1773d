import { Overflow } from "./overflow.js";

/** A plan that must compute the same thing this often is short of memory, not merely slow. */
const MOST_REPEATS = 32;

/** How often each entry of a cache is used, by its key. */
export type Uses = ReadonlyMap<string, number>;

/**
 * What a run keeps for later tasks. An entry goes after its last use, as the rehearsal has counted
 * them, and past the capacity the least recently used goes first.
 */
export class Cache {
  /** The most bytes that it has held. The newest entry stays whatever its size. */
  peak = 0;
  readonly uses = new Map<string, number>();
  #bytes = 0;
  readonly #entries = new Map<string, { value: unknown; bytes: number }>();
  readonly #made = new Map<string, number>();

  constructor(
    readonly capacity: number,
    /** Absent in a rehearsal. */
    private readonly foreseen?: Uses,
  ) {}

  /** The entry under a key, which the step `name` makes if it is absent. */
  get<T>(key: string, name: string, bytes: number, make: () => T): T {
    let entry = this.#entries.get(key);
    if (!entry && !this.foreseen) {
      const times = (this.#made.get(key) ?? 0) + 1;
      if (times > MOST_REPEATS) throw new Overflow(name, undefined);
      this.#made.set(key, times);
    }
    entry ??= { value: make(), bytes };
    this.set(key, entry.value, entry.bytes);
    return entry.value as T;
  }

  set(key: string, value: unknown, bytes: number): void {
    this.#remove(key);
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes + bytes <= this.capacity) break;
      this.#remove(oldest);
    }
    this.#entries.set(key, { value, bytes });
    this.#bytes += bytes;
    this.peak = Math.max(this.peak, this.#bytes);
  }

  /**
   * Ends one use of an entry, and says whether it was the last. Should timing bring a use more than
   * was foreseen, the entry is made again, and then stays.
   */
  done(key: string): boolean {
    const uses = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, uses);
    const spent = uses === this.foreseen?.get(key);
    if (spent) this.#remove(key);
    return spent;
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

import { Overflow } from "./overflow.js";

/** A plan that must compute the same thing this often is short of memory, not merely slow. */
const MOST_REPEATS = 32;

/** What a run keeps for later tasks. Past its capacity, the least recently used goes first. */
export class Cache {
  /** The most bytes that it has held. The newest entry stays whatever its size. */
  peak = 0;
  #bytes = 0;
  readonly #entries = new Map<string, { value: unknown; bytes: number }>();
  readonly #made = new Map<string, number>();

  constructor(
    readonly capacity: number,
    private readonly rehearsal: boolean,
  ) {}

  /** The entry under a key, which the step `name` makes if it is absent. */
  get<T>(key: string, name: string, bytes: number, make: () => T): T {
    let entry = this.#entries.get(key);
    if (!entry && this.rehearsal) {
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

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

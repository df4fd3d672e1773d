import type { DenseArray } from "../array/dense.js";
import { release, retain } from "./loans.js";

/** How many states that tasks leave in passing are kept: enough for the next task's margins. */
export const RECENT = 3;

type States = Map<number, DenseArray>;

function drop(states: States, seen: number): void {
  const state = states.get(seen);
  if (state) release(state);
  states.delete(seen);
}

/**
 * The states of one sweep along a column of pieces, by the number of pieces that they have seen. If
 * there is no room for all, some are dropped and later swept again from the one before them.
 */
export class Checkpoints {
  readonly #swept: States = new Map();
  readonly #recent: States = new Map();
  #sweeping: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly room: number,
    /** Takes a state across one more piece, and releases it. Before the first piece there is none. */
    private readonly advance: (seen: number, state?: DenseArray) => Promise<DenseArray>,
    /** Told how many states are held. */
    private readonly resized: (count: number) => void,
  ) {}

  /** Takes a state that a task has left in passing. */
  offer(seen: number, state: DenseArray): void {
    drop(this.#recent, seen);
    this.#recent.set(seen, state);
    if (this.#recent.size > RECENT) drop(this.#recent, [...this.#recent.keys()][0]);
    this.resized(this.#swept.size + this.#recent.size);
  }

  /** The state that has seen so many pieces, at least one. The caller releases it. */
  get(seen: number): DenseArray | Promise<DenseArray> {
    const state = this.#find(seen);
    if (state) return retain(state);
    const swept = this.#sweeping.then(() => this.#sweepTo(seen));
    this.#sweeping = swept;
    return swept;
  }

  /** Releases every state. */
  clear(): void {
    for (const states of [this.#swept, this.#recent]) {
      for (const seen of states.keys()) drop(states, seen);
    }
  }

  #find(seen: number): DenseArray | undefined {
    return this.#swept.get(seen) ?? this.#recent.get(seen);
  }

  async #sweepTo(target: number): Promise<DenseArray> {
    let seen = target;
    while (seen > 0 && !this.#find(seen)) seen--;
    let state = this.#find(seen);
    if (state) retain(state);
    // States are asked for against the direction of the sweep, so those past the target are spent.
    if (this.#swept.size + target - seen > this.room) {
      for (const at of this.#swept.keys()) if (at > target) drop(this.#swept, at);
    }
    let next = seen;
    while (!state || seen < target) {
      if (seen === next) next += gapAfter(target - seen, this.room - this.#swept.size);
      state = await this.advance(seen++, state);
      if (seen === next && this.#swept.size < this.room) this.#swept.set(seen, retain(state));
      this.resized(this.#swept.size + this.#recent.size);
    }
    return state;
  }
}

/**
 * How many of the pieces ahead to cross before keeping a state, with room for so many: the binomial
 * schedule of Griewank's "revolve". With `free` states and r sweeps of each piece, C(free + r, r)
 * pieces can be walked backwards.
 */
function gapAfter(ahead: number, free: number): number {
  if (free < 1) return ahead;
  let [sweeps, reach, fewerSweeps] = [0, 1, 1];
  while (reach <= ahead) {
    fewerSweeps = reach;
    reach = (reach * (free + ++sweeps)) / sweeps;
  }
  const fewerStates = reach - fewerSweeps;
  return Math.max(1, Math.min(fewerSweeps, ahead + 1 - fewerStates));
}

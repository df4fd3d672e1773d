import type { DenseArray } from "../array/dense.js";
import { type Ref, TaskBuilder } from "./builder.js";
import { Cache, type Uses } from "./cache.js";
import { bytesIn, type ChunkedArray } from "./chunked-array.js";
import { foldChunk } from "./fold.js";
import { release } from "./loans.js";
import { keyOf, type Region } from "./region.js";
import type { Task } from "./task.js";

/** The choices that a plan has made. They decide the time and the memory taken. */
export interface Strategy {
  /** How many tasks run at once. */
  readonly slots: number;
  /** Whether tasks may leave the process, so that what they take from its memory is copied. */
  readonly sends: boolean;
  readonly cacheBytes: number;
  /** The bytes for the states of each array that carries one. */
  readonly stateBytes: number;
  /** Arrays whose chunks are cached because several tasks need each. */
  readonly kept: ReadonlySet<ChunkedArray>;
  /** For each reduction, those that are done in the same tasks because they share their input. */
  readonly families: ReadonlyMap<ChunkedArray, readonly ChunkedArray[]>;
}

/** The longest that work goes on without letting timers, and so an abort, have their turn. */
const BREATH_MS = 50;

/**
 * Drives a computation: it builds each task when its turn comes, and the task's inputs call for
 * further tasks. A rehearsal and the real thing differ only in what they do with a task.
 */
export abstract class Run {
  readonly cache: Cache;
  readonly sends: boolean;
  /** The bytes that wait between tasks, outside the cache. */
  protected waiting = 0;
  #breathed = performance.now();

  constructor(
    readonly strategy: Strategy,
    protected readonly signal: AbortSignal | undefined,
    uses?: Uses,
  ) {
    this.cache = new Cache(strategy.cacheBytes, uses);
    this.sends = strategy.sends;
  }

  protected abstract perform(task: Task, inputBytes: number): Promise<DenseArray[]>;

  /** Told of each region that a task computes. */
  noteWork(_array: ChunkedArray, _region: Region): void {}

  /** How many lines are under way at once: more than the slots, so that a task is always ready. */
  get width(): number {
    return 2 * this.strategy.slots;
  }

  holds(array: ChunkedArray): boolean {
    return this.strategy.kept.has(array);
  }

  /** Builds a task, waits for its inputs, runs it, and gives the values that `build` names. */
  async values(name: string, build: (task: TaskBuilder) => readonly Ref[]): Promise<DenseArray[]> {
    // This also unwinds the stack, which would else grow with each task that waits for another.
    await this.breathe();
    const builder = new TaskBuilder(this, name);
    const wanted = build(builder).map((ref) => ref.step);
    const { steps, receivers, inputBytes } = builder;
    const inputs = await Promise.all(builder.inputs.map(async (get) => get()));
    const outputs = [...builder.outputs, ...wanted];
    const values = await this.perform({ steps, inputs, outputs }, inputBytes);
    for (const k of builder.loans) release(inputs[k]);
    await Promise.all(receivers.map((receive, k) => receive(values[k])));
    return values.slice(receivers.length);
  }

  /** A chunk of a reduction or of a kept array, or a region that lies too deep in a task. */
  async chunk(array: ChunkedArray, region: Region): Promise<DenseArray> {
    const { name, operation } = array.recipe;
    const family = this.strategy.families.get(array) ?? [array];
    const bytes = family.reduce((sum, { dtype }) => sum + bytesIn({ ...region, dtype }), 0);
    const key = `${family[0].id}:${keyOf(region)}`;
    const chunks = await this.cache.get(key, name, bytes, () =>
      operation.kind === "fold"
        ? foldChunk(this, family, region)
        : this.values(name, (task) => [task.fresh(array, region)]),
    );
    this.cache.done(key);
    return chunks[family.indexOf(array)];
  }

  /**
   * Starts on several items at once, and hands their results to `take` in the items' order. Each
   * holds `bytes` until then.
   */
  async each<Item, Result>(
    items: Iterable<Item>,
    start: (item: Item) => Promise<Result>,
    take?: (result: Result) => Promise<void>,
    bytes = 0,
  ): Promise<void> {
    const started: Promise<Result>[] = [];
    const takeOldest = async (): Promise<void> => {
      const result = await started.splice(0, 1)[0];
      await take?.(result);
      this.waiting -= bytes;
    };
    for (const item of items) {
      this.waiting += bytes;
      const result = start(item);
      // A failure is reported when its turn comes, and is not unhandled meanwhile.
      result.catch(() => undefined);
      if (started.push(result) >= this.width) await takeOldest();
    }
    while (started.length > 0) await takeOldest();
  }

  /** Counts bytes as held while some work goes on. */
  async holding<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    this.waiting += bytes;
    const result = await work();
    this.waiting -= bytes;
    return result;
  }

  protected async breathe(): Promise<void> {
    if (performance.now() - this.#breathed > BREATH_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.#breathed = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}

import type { DenseArray } from "../array/dense.js";
import type { Session } from "./executor.js";
import type { Plan } from "./plan.js";
import { runTask } from "./run-task.js";
import { Run } from "./run.js";
import { isLight, type Task } from "./task.js";

/** A run that computes. Its first failure stops all of it. */
export class Performance extends Run {
  #free: number;
  readonly #queue: (() => void)[] = [];
  readonly #running = new Set<Promise<unknown>>();

  constructor(
    { strategy, uses, handedOver }: Plan,
    private readonly stop: AbortController,
    private readonly session: Session | undefined,
    private readonly finished: () => void,
  ) {
    super(strategy, stop.signal, uses);
    this.#free = handedOver;
  }

  /** Resolves once no task is under way. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#running);
  }

  protected async perform(task: Task): Promise<DenseArray[]> {
    if (this.session && isLight(task)) return this.#attempt(() => runTask(task, this.stop.signal));
    if (this.#free-- <= 0) await new Promise<void>((resolve) => this.#queue.push(resolve));
    try {
      return await this.#attempt(() => this.session?.run(task) ?? runTask(task, this.stop.signal));
    } finally {
      this.#free++;
      this.#queue.shift()?.();
    }
  }

  async #attempt(start: () => Promise<DenseArray[]>): Promise<DenseArray[]> {
    let running: Promise<DenseArray[]> | undefined;
    try {
      await this.breathe();
      this.#running.add((running = start()));
      const values = await running;
      this.finished();
      return values;
    } catch (error) {
      this.stop.abort(error);
      throw this.stop.signal.reason;
    } finally {
      if (running) this.#running.delete(running);
    }
  }
}

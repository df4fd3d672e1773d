import type { DenseArray } from "../array/dense.js";
import type { Task } from "./task.js";

/** Somewhere else to run tasks. `threads()` and `cluster()` in "dimwise/parallel" make one. */
export interface Executor {
  /** How many tasks it can run at once. */
  readonly concurrency: number;
  /** How many more it would take, if the budget allows, so as never to wait for the next. */
  readonly backlog?: number;
  /** Whether its tasks use other machines' memory, so that the budget holds for each one alone. */
  readonly remote: boolean;
  /** Told that a computation is being planned, so that it can get ready meanwhile. */
  expect?(): void;
  /** Readies it for one computation, which the signal ends early. */
  open(signal: AbortSignal): Promise<Session>;
}

/** An executor at work on one computation. */
export interface Session {
  /** Gives the task's outputs; or nothing, to have it run in process. */
  run(task: Task): Promise<DenseArray[]> | undefined;
  close(): Promise<void>;
}

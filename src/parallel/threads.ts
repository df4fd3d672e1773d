import { availableParallelism } from "node:os";
import * as z from "zod";
import { defineOptions } from "../errors/options.js";
import type { Executor, Session } from "../lazy/executor.js";
import { copyOf } from "../lazy/loans.js";
import { outputsOf } from "./fault.js";
import { jobFor, pack, unpack } from "./job.js";
import { TASKS_PER_THREAD, ThreadPool } from "./thread-pool.js";
import { locateToolkit } from "./toolkits.js";

export interface ThreadsOptions {
  /** How many threads. By default one for each core. */
  readonly count?: number;
  /** The modules that define your own operations: paths, `file:` URLs or names of packages. */
  readonly toolkits?: readonly (string | URL)[];
}

const readOptions = defineOptions(() => ({
  count: z.int().min(1).max(1024).optional(),
  toolkits: z.array(z.union([z.string(), z.instanceof(URL)])).default([]),
}));

const IDLE_MS = 5000;

/** Executors with the same options share their threads, which are then warm. */
const pools = new Map<string, ThreadPool>();

/**
 * An executor that runs tasks on this machine's cores. It needs no closing.
 *
 * @example
 * await ds.dsp.lowpass("30 days").mean("time").compute({ executor: threads() });
 */
export function threads(options?: ThreadsOptions): Executor {
  const { count = availableParallelism(), toolkits: given } = readOptions("threads", options);
  const toolkits = given.map(locateToolkit);
  const key = JSON.stringify([count, toolkits]);
  const pool =
    pools.get(key) ??
    new ThreadPool({ neighbour: import.meta.url, count, toolkits, idleTimeout: IDLE_MS });
  pools.set(key, pool);
  return {
    concurrency: count,
    backlog: count * (TASKS_PER_THREAD - 1),
    remote: false,
    // One thread starts while the plan is made, which has yet to say how many are needed.
    expect: () => void pool.run(undefined, []),
    open(): Promise<Session> {
      const id = crypto.randomUUID();
      return Promise.resolve({
        run(task) {
          const job = jobFor(task, id);
          if (!job) return undefined;
          const inputs = task.inputs.map((input) => pack(copyOf(input)));
          return pool.run(job, inputs).then((outcome) => outputsOf(outcome, task).map(unpack));
        },
        close: () => Promise.resolve(),
      });
    },
  };
}

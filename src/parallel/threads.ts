import { availableParallelism } from "node:os";
import * as z from "zod";
import { clone } from "../array/copy.js";
import type { DenseArray } from "../array/dense.js";
import { storageIn, withStorage } from "../array/dtype.js";
import { defineOptions } from "../errors/options.js";
import { bytesIn } from "../lazy/chunked-array.js";
import type { Executor, Session } from "../lazy/executor.js";
import { borrow } from "../lazy/pool.js";
import { errorOf } from "./fault.js";
import { jobFor, type Packed, unpack } from "./job.js";
import { ThreadPool } from "./thread-pool.js";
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

/** A copy to hand over. Buffers go to the threads with inputs, and come back with outputs. */
function pack(a: DenseArray): Packed {
  const { dtype, shape, size } = a;
  const { storage } =
    dtype === "string"
      ? clone(a)
      : withStorage(storageIn(borrow(bytesIn(a)).buffer, dtype, size), () => clone(a));
  return { dtype, shape, storage };
}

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
  return {
    concurrency: count,
    remote: false,
    open(): Promise<Session> {
      const pool =
        pools.get(key) ??
        new ThreadPool({ neighbour: import.meta.url, count, toolkits, idleTimeout: IDLE_MS });
      pools.set(key, pool);
      const id = crypto.randomUUID();
      return Promise.resolve({
        run(task) {
          const job = jobFor(task, id);
          if (!job) return undefined;
          return pool.run({ job, inputs: task.inputs.map(pack) }).then((outcome) => {
            if ("fault" in outcome) throw errorOf(outcome.fault, task);
            return outcome.outputs.map(unpack);
          });
        },
        close: () => Promise.resolve(),
      });
    },
  };
}

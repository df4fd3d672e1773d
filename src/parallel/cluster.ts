import { join, resolve } from "node:path";
import * as z from "zod";
import { flatten } from "../array/copy.js";
import type { DenseArray } from "../array/dense.js";
import { DimwiseError } from "../errors/error.js";
import { defineOptions } from "../errors/options.js";
import type { Executor, Session } from "../lazy/executor.js";
import type { Task } from "../lazy/task.js";
import { parseDuration } from "../time/duration.js";
import { Dispatcher } from "./dispatcher.js";
import { parseParcels, receive, redisExchange, send, zarrExchange } from "./exchange.js";
import { errorOf, type Outcome, outputsOf } from "./fault.js";
import { type Job, jobFor } from "./job.js";
import { DEFAULT_QUEUE, isRedisUrl, queueSchema } from "./redis.js";

export interface ClusterOptions {
  /** The Redis that the workers use, as `redis://host:port` or `rediss://...`. */
  readonly redis: string;
  /**
   * A folder that every machine has at this path, under one of each worker's roots. Arrays pass
   * between tasks through a Zarr store in it. Without it they pass through Redis.
   */
  readonly store?: string;
  /** The queue that the workers serve. Default `"dimwise"`. */
  readonly queue?: string;
  /** How many tasks are queued or running at once. Give twice the workers' threads. Default 16. */
  readonly concurrency?: number;
  /** How long to go on without an answer from Redis, or with no worker. Default `"15 s"`. */
  readonly timeout?: string;
}

const readOptions = defineOptions(() => ({
  redis: z.unknown().optional(),
  store: z.string().min(1).optional(),
  queue: queueSchema().default(DEFAULT_QUEUE),
  concurrency: z.int().min(1).max(4096).default(16),
  timeout: z.string().default("15 s"),
}));

async function openSession(dispatcher: Dispatcher, store: string | undefined): Promise<Session> {
  const run = crypto.randomUUID();
  const folder = store && join(store, `dimwise-${run}.zarr`);
  const exchange = folder ? zarrExchange(folder) : redisExchange(dispatcher.redis, run);
  let count = 0;

  async function submit(task: Task, job: Job): Promise<DenseArray[]> {
    const id = `${run}-${count++}`;
    const inputs = await Promise.all(
      task.inputs.map((a, k) => send(exchange, `${id}-in-${k}`, { ...a, storage: flatten(a) })),
    );
    const reply = await dispatcher.submit(id, { job, inputs, folder });
    if ("failure" in reply)
      throw errorOf({ message: `${reply.failure} It was tried several times.` });
    const outputs = parseParcels(outputsOf(reply.value as Outcome<unknown>, task));
    const values = await Promise.all(outputs.map((parcel) => receive(exchange, parcel)));
    const names = [...inputs, ...outputs].flatMap((parcel) =>
      "name" in parcel ? parcel.name : [],
    );
    await Promise.all(names.map((name) => exchange.remove(name)));
    return values;
  }

  const close = async (): Promise<void> => {
    await dispatcher.close(folder ? undefined : exchange.destroy);
    if (folder) await exchange.destroy();
  };
  await exchange.create().catch(async (cause: unknown) => {
    await dispatcher.close();
    throw new DimwiseError(
      "IO_FAILED",
      `cluster: cannot write in the store ${store}. Give a folder that can be written.`,
      { cause },
    );
  });
  return {
    run(task) {
      const job = jobFor(task, run);
      return job && dispatcher.guard(submit(task, job));
    },
    close,
  };
}

/**
 * An executor that hands tasks through Redis to workers started with `npx dimwise-worker`. It needs
 * the packages bullmq and ioredis, and connects only for the length of each computation.
 *
 * @example
 * const executor = cluster({ redis: "redis://queue.example:6379", store: "/shared/scratch" });
 * await save(ds.dsp.lowpass("30 days"), "/shared/smooth.zarr", { executor });
 */
export function cluster(options: ClusterOptions): Executor {
  const { redis, store, queue, concurrency, timeout } = readOptions("cluster", options);
  // The address is not repeated in the message, since it may hold a password.
  if (!isRedisUrl(redis)) {
    const message = `cluster: redis must be the address of a Redis, such as "redis://host:6379".`;
    throw new DimwiseError("INVALID_OPTION", `${message} There is no default.`);
  }
  const patience = parseDuration(timeout);
  const folder = store && resolve(store);
  return {
    concurrency,
    remote: true,
    open: async (signal) =>
      openSession(await Dispatcher.open(redis, queue, patience, signal), folder),
  };
}

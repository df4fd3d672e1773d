import type { Redis } from "ioredis";
import * as z from "zod";
import { validate } from "../errors/options.js";
import { confine } from "../io/confinement.js";
import { messageOf } from "../io/file-error.js";
import {
  type Parcel,
  parseParcels,
  receive,
  redisExchange,
  send,
  zarrExchange,
} from "./exchange.js";
import { faultOf, type Outcome } from "./fault.js";
import { parseJob } from "./job.js";
import { connect, showRedis } from "./redis.js";
import { Roots } from "./roots.js";
import { ThreadPool } from "./thread-pool.js";
import { locateToolkit } from "./toolkits.js";

export interface WorkerSettings {
  readonly redis: string;
  readonly queue: string;
  readonly roots: readonly string[];
  readonly toolkits: readonly string[];
  readonly threads: number;
}

/**
 * A task whose worker has been silent this long goes to another. Tasks run in threads, so a worker
 * that is alive renews its claim however long they take.
 */
const CLAIM_MS = 4000;

/** A task that has outlived this many workers is taken to be what kills them. */
const MOST_DEATHS = 5;

interface Means {
  readonly redis: Redis;
  readonly roots: Roots;
  readonly pool: ThreadPool;
}

async function serve(
  id: string,
  data: unknown,
  { redis, roots, pool }: Means,
): Promise<Outcome<Parcel>> {
  const envelope = z.object({
    job: z.unknown(),
    inputs: z.unknown(),
    folder: z.string().optional(),
  });
  const { folder, ...sent } = validate("A worker was sent no task", envelope, data, "INVALID_TASK");
  const [job, parcels] = [parseJob(sent.job), parseParcels(sent.inputs)];
  const locations = job.steps.flatMap(({ source, sink }) => [source?.location, sink?.location]);
  for (const location of new Set([folder, ...locations])) {
    if (location !== undefined) await roots.require(location);
  }
  const exchange = folder === undefined ? redisExchange(redis, job.run) : zarrExchange(folder);
  const inputs = await Promise.all(parcels.map((parcel) => receive(exchange, parcel)));
  const outcome = await pool.run(job, inputs);
  if ("fault" in outcome) return outcome;
  const name = id.replace(/[^\w-]/g, "_");
  const outputs = outcome.outputs.map((array, k) => send(exchange, `${name}-out-${k}`, array));
  return { ...outcome, outputs: await Promise.all(outputs) };
}

/** Serves a queue, and returns a function that stops once the tasks in hand are done. */
export async function startWorker(
  settings: WorkerSettings,
  log: (line: string) => void,
): Promise<() => Promise<void>> {
  const { queue, threads } = settings;
  const roots = await Roots.of(settings.roots);
  confine((location) => roots.require(location));
  const pool = new ThreadPool({
    neighbour: import.meta.url,
    count: threads,
    toolkits: settings.toolkits.map(locateToolkit),
    roots: settings.roots,
    idleTimeout: Infinity,
  });
  await pool.check();
  const { bullmq, redis } = await connect(settings.redis);
  const where = `the queue "${queue}" at ${showRedis(settings.redis)}`;
  let lastError: string | undefined;
  const complain = (error: unknown): void => {
    if (messageOf(error) !== lastError) log(`${where}: ${(lastError = messageOf(error))}`);
  };
  redis.on("error", complain).on("ready", () => (lastError = undefined));

  const worker = new bullmq.Worker(
    queue,
    async ({ id = "", data }): Promise<Outcome<Parcel>> => {
      const outcome = await serve(id, data, { redis, roots, pool }).catch((error: unknown) => ({
        fault: faultOf(error),
      }));
      if (!("fault" in outcome)) return outcome;
      const { code = "IO_FAILED", message } = outcome.fault;
      log(`task ${id} failed: ${message}`);
      // Throwing has it tried again, which can mend a fault of the machine but not one of the data.
      if (code === "IO_FAILED") throw new Error(message);
      return outcome;
    },
    {
      connection: redis,
      concurrency: threads,
      lockDuration: CLAIM_MS,
      stalledInterval: CLAIM_MS / 2,
      maxStalledCount: MOST_DEATHS,
      runRetryDelay: 1000,
    },
  );
  worker.on("error", complain);
  void worker.waitUntilReady().then(() => log(`serving ${where}`), complain);
  return async () => {
    if (redis.status === "ready") await worker.close();
    redis.disconnect();
  };
}

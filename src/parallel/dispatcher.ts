import { setTimeout as sleep } from "node:timers/promises";
import type { Queue, QueueEvents } from "bullmq";
import type { Redis } from "ioredis";
import { DimwiseError } from "../errors/error.js";
import { messageOf } from "../io/file-error.js";
import { connect, showRedis } from "./redis.js";

/** How often Redis, the workers and slow jobs are looked at. */
const TICK_MS = 500;

const JOB_OPTIONS = {
  attempts: 4,
  backoff: { type: "exponential", delay: 250 },
  removeOnComplete: { count: 1000, age: 600 },
  removeOnFail: { count: 1000, age: 600 },
};

/** What a worker returned, or why its last attempt failed. */
export type Reply = { readonly value: unknown } | { readonly failure: string };

interface Pending {
  readonly data: unknown;
  readonly settle: (reply: Reply) => void;
  ticks: number;
}

/** A client's side of the queue. Nothing that it is asked waits for ever on a Redis that is gone. */
export class Dispatcher {
  readonly #pending = new Map<string, Pending>();
  readonly #waiting = new Set<(reason: unknown) => void>();
  readonly #timer: NodeJS.Timeout;
  #queue: Queue | undefined;
  #events: QueueEvents | undefined;
  #ended: { readonly reason: unknown } | undefined;
  #lastError: unknown;
  #looking = false;
  /** Counted in ticks, not by the clock, so that a busy client does not blame Redis. */
  #silentTicks = 0;
  #idleTicks = 0;

  private constructor(
    readonly redis: Redis,
    private readonly url: string,
    private readonly name: string,
    private readonly timeout: number,
  ) {
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  /** Connects. It gives up, now or later, after `timeout` milliseconds without Redis or a worker. */
  static async open(
    url: string,
    name: string,
    timeout: number,
    signal: AbortSignal,
  ): Promise<Dispatcher> {
    const { bullmq, redis } = await connect(url);
    const dispatcher = new Dispatcher(redis, url, name, timeout);
    if (signal.aborted) dispatcher.#end(signal.reason);
    signal.addEventListener("abort", () => dispatcher.#end(signal.reason));
    try {
      await dispatcher.#listen(bullmq);
      return dispatcher;
    } catch (error) {
      await dispatcher.close();
      throw error;
    }
  }

  /** The promise, or a rejection once the computation has ended. */
  guard<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#ended) reject(this.#ended.reason);
      this.#waiting.add(reject);
      void promise.then(resolve, reject).finally(() => this.#waiting.delete(reject));
    });
  }

  /** Queues a job, and waits for a worker to do it. */
  async submit(id: string, data: unknown): Promise<Reply> {
    if (this.#ended) throw this.#ended.reason;
    const reply = new Promise<Reply>((settle) => this.#pending.set(id, { data, settle, ticks: 0 }));
    await this.guard(this.#add(id, data));
    return this.guard(reply);
  }

  /** Withdraws the jobs that have not begun and tidies up, if Redis still answers, and disconnects. */
  async close(tidy?: () => Promise<void>): Promise<void> {
    clearInterval(this.#timer);
    const briefly = async (work: readonly unknown[]): Promise<void> => {
      await Promise.race([Promise.allSettled(work), sleep(2 * TICK_MS, undefined, { ref: false })]);
    };
    if (this.redis.status === "ready") {
      await briefly([...[...this.#pending.keys()].map((id) => this.#queue?.remove(id)), tidy?.()]);
    }
    for (const each of [this.#events, this.#queue]) each?.close().catch(() => undefined);
    this.redis.disconnect();
  }

  async #listen({ Queue, QueueEvents }: typeof import("bullmq")): Promise<void> {
    const { redis: connection, name } = this;
    const note = (error: unknown): void => void (this.#lastError = error);
    connection.on("error", note);
    await this.guard(
      connection.ping().catch((error: unknown) => Promise.reject(this.#unreachable(error))),
    );
    const queue = new Queue(name, { connection, streams: { events: { maxLen: 2000 } } });
    this.#queue = queue.on("error", note);
    // Starting from the last event, not from "now", loses none to a worker that is quicker than we.
    const [last] = await this.guard(connection.xrevrange(queue.keys.events, "+", "-", "COUNT", 1));
    const lastEventId = last?.[0] ?? "0";
    // Each read has a timer of about its length, which outlives a lost Redis and holds the process.
    this.#events = new QueueEvents(name, { connection, lastEventId, blockingTimeout: TICK_MS })
      .on("error", note)
      .on("completed", ({ jobId, returnvalue }) => this.#settle(jobId, { value: returnvalue }))
      .on("failed", ({ jobId, failedReason }) => this.#settle(jobId, { failure: failedReason }));
    await this.guard(this.#events.waitUntilReady());
  }

  async #add(jobId: string, data: unknown): Promise<void> {
    await this.#queue?.add("task", data, { ...JOB_OPTIONS, jobId }).catch((error: unknown) => {
      throw this.#unreachable(error);
    });
  }

  #settle(id: string, reply: Reply): void {
    this.#pending.get(id)?.settle(reply);
    this.#pending.delete(id);
  }

  #end(reason: unknown): void {
    this.#ended ??= { reason };
    for (const reject of this.#waiting) reject(this.#ended.reason);
  }

  #unreachable(cause: unknown): DimwiseError {
    return new DimwiseError(
      "CLUSTER_UNREACHABLE",
      `Redis at ${showRedis(this.url)} does not answer${cause ? ` (${messageOf(cause)})` : ""}. ` +
        `Check that it is running, and run this again: a save resumes where it stopped.`,
      { cause },
    );
  }

  #tick(): void {
    const most = this.timeout / TICK_MS;
    if (++this.#silentTicks > most + 1) this.#end(this.#unreachable(this.#lastError));
    if (this.#idleTicks > most) {
      const message = `No worker has served the queue "${this.name}" at ${showRedis(this.url)} for ${this.timeout / 1000} s.`;
      const advice = "Start one with: npx dimwise-worker --redis URL --root FOLDER";
      this.#end(new DimwiseError("NO_WORKERS", `${message} ${advice}`));
    }
    if (this.#looking || !this.#queue) return;
    this.#looking = true;
    void this.#look(this.#queue)
      .catch((error: unknown) => (this.#lastError = error))
      .finally(() => (this.#looking = false));
  }

  /** Sees that Redis and a worker are there, and makes up for any job or event that Redis has lost. */
  async #look(queue: Queue): Promise<void> {
    await this.redis.ping();
    this.#silentTicks = 0;
    const slow = [...this.#pending].filter(([, pending]) => ++pending.ticks % 4 === 0);
    const alone = this.#pending.size > 0 && (await queue.getWorkersCount()) === 0;
    this.#idleTicks = alone ? this.#idleTicks + 1 : 0;
    const check = async ([id, { data }]: (typeof slow)[number]): Promise<void> => {
      const job = await queue.getJob(id);
      if (!job && this.#pending.has(id) && !this.#ended) await this.#add(id, data);
      if (!job?.finishedOn) return;
      this.#settle(
        id,
        job.returnvalue ? { value: job.returnvalue } : { failure: job.failedReason },
      );
    };
    await Promise.all(slow.map(check));
  }
}

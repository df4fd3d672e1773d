import { Piscina } from "piscina";
import { messageOf } from "../io/file-error.js";
import { bytesIn } from "../lazy/chunked-array.js";
import { borrowExactly, giveBack } from "../lazy/pool.js";
import { type Outcome, outputsOf } from "./fault.js";
import { buffersOf, type Job, type Packed } from "./job.js";
import type { Request, Response, ThreadSettings } from "./thread.js";

/**
 * Little outlives a task, so a small young generation serves. Left to itself, V8 lets that of each
 * thread grow to 32 MB in the course of a long run.
 */
const YOUNG_GENERATION_MB = 6;

/** One task computes while another waits for its file. */
export const TASKS_PER_THREAD = 2;

export interface PoolSettings extends ThreadSettings {
  /** The URL of a module in this folder. The build may move this one elsewhere. */
  readonly neighbour: string;
  readonly count: number;
  /** How long an idle thread waits for more work before it ends and frees its memory. */
  readonly idleTimeout: number;
}

/** Threads that run jobs. They start when there is work, and never keep the process alive. */
export class ThreadPool {
  #piscina: Piscina<Request, Response> | undefined;
  #failure: unknown;

  constructor(private readonly settings: PoolSettings) {}

  /** The inputs' buffers are handed over to the thread. */
  async run(job: Job | undefined, inputs: readonly Packed[]): Promise<Outcome<Packed>> {
    const numeric = job?.outputs.map((i) => job.steps[i]).filter(({ dtype }) => dtype !== "string");
    const spares = numeric?.map((output) => borrowExactly(bytesIn(output)).buffer) ?? [];
    const transferList = [...buffersOf(inputs), ...spares] as never;
    try {
      this.#piscina ??= this.#start();
      const response = await this.#piscina.run({ job, inputs, spares }, { transferList });
      for (const buffer of response.spares) giveBack(new Uint8Array(buffer));
      return response.outcome;
    } catch (error) {
      return { fault: { message: `its thread stopped: ${messageOf(this.#failure ?? error)}.` } };
    }
  }

  /** Starts a thread, and fails if it cannot load the toolkits. */
  async check(): Promise<void> {
    outputsOf(await this.run(undefined, []));
  }

  #start(): Piscina<Request, Response> {
    const { neighbour, count, idleTimeout, ...workerData } = this.settings;
    const entry = neighbour.endsWith(".ts") ? "./thread-from-source.mjs" : "./thread.js";
    // Threads inherit Node's flags, and this one, which suits only `node --eval`, would stop them.
    const fromText = process.execArgv.some((flag) => flag.startsWith("--input-type"));
    const piscina = new Piscina<Request, Response>({
      filename: new URL(entry, neighbour).href,
      minThreads: 0,
      maxThreads: count,
      idleTimeout,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      // Choosing none starts another thread. Only once all are at work does one get a second task.
      loadBalancer(_, threads) {
        const most = threads.length < count ? 1 : TASKS_PER_THREAD;
        const able = threads.filter(({ currentUsage }) => currentUsage < most);
        return able.sort((a, b) => a.currentUsage - b.currentUsage).at(0) ?? null;
      },
      workerData,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      recordTiming: false,
      ...(fromText && { execArgv: [] }),
    });
    this.#failure = undefined;
    // A thread that dies outside a task, as on starting, would leave the queue waiting for ever.
    piscina.on("error", (error: unknown) => {
      if (this.#piscina !== piscina) return;
      [this.#piscina, this.#failure] = [undefined, error];
      void piscina.destroy();
    });
    return piscina;
  }
}

import { Piscina } from "piscina";
import { messageOf } from "../io/file-error.js";
import { errorOf, type Outcome } from "./fault.js";
import { buffersOf, type Packed } from "./job.js";
import type { Request } from "./thread.js";

export interface PoolSettings {
  /** The URL of a module in this folder. The build may move this one elsewhere. */
  readonly neighbour: string;
  readonly count: number;
  readonly toolkits: readonly string[];
  /** How long an idle thread waits for more work before it ends and frees its memory. */
  readonly idleTimeout: number;
}

/** Threads that run jobs. They start when there is work, and never keep the process alive. */
export class ThreadPool {
  #piscina: Piscina<Request, Outcome<Packed>> | undefined;
  #failure: unknown;

  constructor(private readonly settings: PoolSettings) {}

  /** The inputs' buffers are handed over to the thread. */
  async run(request: Request): Promise<Outcome<Packed>> {
    try {
      this.#piscina ??= this.#start();
      return await this.#piscina.run(request, { transferList: buffersOf(request.inputs) as never });
    } catch (error) {
      return { fault: { message: `its thread stopped: ${messageOf(this.#failure ?? error)}.` } };
    }
  }

  /** Starts a thread, and fails if it cannot load the toolkits. */
  async check(): Promise<void> {
    const outcome = await this.run({ inputs: [] });
    if ("fault" in outcome) throw errorOf(outcome.fault);
  }

  #start(): Piscina<Request, Outcome<Packed>> {
    const { neighbour, count, toolkits, idleTimeout } = this.settings;
    const entry = neighbour.endsWith(".ts") ? "./thread-from-source.mjs" : "./thread.js";
    // Threads inherit Node's flags, and this one, which suits only `node --eval`, would stop them.
    const fromText = process.execArgv.some((flag) => flag.startsWith("--input-type"));
    const piscina = new Piscina<Request, Outcome<Packed>>({
      filename: new URL(entry, neighbour).href,
      minThreads: 0,
      maxThreads: count,
      idleTimeout,
      workerData: toolkits,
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

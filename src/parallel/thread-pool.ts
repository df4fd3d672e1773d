import { Piscina } from "piscina";
import { messageOf } from "../io/file-error.js";
import { errorOf, type Outcome } from "./fault.js";
import { buffersOf, type Packed } from "./job.js";
import type { Request } from "./thread.js";

const ENTRY = import.meta.url.endsWith(".ts") ? "./thread-from-source.mjs" : "./thread.js";

/** An idle thread waits this long for more work, and then ends and frees its memory. */
const IDLE_MS = 5000;

/** Threads that run jobs. They start when there is work, and never keep the process alive. */
export class ThreadPool {
  readonly #pool: Piscina<Request, Outcome<Packed>>;

  constructor(count: number, toolkits: readonly string[], idleTimeout = IDLE_MS) {
    // Threads inherit Node's flags, and this one, which suits only `node --eval`, would stop them.
    const fromText = process.execArgv.some((flag) => flag.startsWith("--input-type"));
    this.#pool = new Piscina({
      filename: new URL(ENTRY, import.meta.url).href,
      minThreads: 0,
      maxThreads: count,
      idleTimeout,
      workerData: toolkits,
      ...(fromText && { execArgv: [] }),
    });
    // A thread that dies between tasks is replaced, and one that dies in a task fails that task.
    this.#pool.on("error", () => undefined);
  }

  /** The inputs' buffers are handed over to the thread. */
  run(request: Request): Promise<Outcome<Packed>> {
    return this.#pool
      .run(request, { transferList: buffersOf(request.inputs) as never })
      .catch((error: unknown) => ({
        fault: { message: `its thread stopped: ${messageOf(error)}.` },
      }));
  }

  /** Starts a thread, and fails if it cannot load the toolkits. */
  async check(): Promise<void> {
    const outcome = await this.run({ inputs: [] });
    if ("fault" in outcome) throw errorOf(outcome.fault);
  }
}

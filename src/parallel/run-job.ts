import { findKernel } from "../array/kernel.js";
import { settings } from "../array/settings.js";
import { DimwiseError, type SampleError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { giveBack, usePool } from "../lazy/pool.js";
import { runTask } from "../lazy/run-task.js";
import type { Description } from "../lazy/storage.js";
import { peakOf, SLACK, type Step } from "../lazy/task.js";
import { type Job, type JobStep, pack, type Packed, unpack } from "./job.js";

/** How many reopened sources and sinks are remembered. */
const MOST_OPEN = 256;

const opened = new Map<string, unknown>();
let leavePool: (() => void) | undefined;
let poolBytes = 0;
/** What the jobs that are under way take. */
let busyBytes = 0;
let lastRun: string | undefined;

async function reopen(
  run: string,
  description: Description,
  role: "reopenSource" | "reopenSink",
): Promise<unknown> {
  const key = JSON.stringify([run, role, description]);
  const storage = opened.get(key) ?? (await (await import("../io/reopen.js"))[role](description));
  opened.delete(key);
  opened.set(key, storage);
  if (opened.size > MOST_OPEN) opened.delete([...opened.keys()][0]);
  return storage;
}

/** The step with its kernel or its storage in place again. */
async function revive(step: JobStep, at: number, run: string): Promise<unknown> {
  const { call, source, sink } = step;
  if (source) return { ...step, source: await reopen(run, source, "reopenSource") };
  if (sink) return { ...step, sink: await reopen(run, sink, "reopenSink") };
  if (!call) return step;
  // Loading all of io would double the time that a thread takes to start, and few jobs need its kernels.
  if (!findKernel(call.kernel)) await import("../io/index.js");
  const kernel = findKernel(call.kernel);
  if (!kernel) {
    throw new DimwiseError(
      "UNKNOWN_OPERATION",
      `A worker does not know the operation ${show(call.kernel)}. Name the module that defines it: ` +
        `threads({ toolkits: [module] }), or dimwise-worker --toolkit MODULE.`,
    );
  }
  const restate = (error: SampleError): Error => Object.assign(error, { step: at });
  return { ...step, call: { kernel, params: call.params, restate } };
}

/** Keeps spare buffers for the most that the present run has needed at once. */
function sizePool(run: string, bytes: number): void {
  if (run === lastRun && bytes <= poolBytes) return;
  const leave = leavePool;
  [lastRun, poolBytes, leavePool] = [run, bytes, usePool(bytes)];
  leave?.();
}

/** Runs a job in this thread, which keeps the spare buffers. */
export async function runJob(
  job: Job,
  packed: readonly Packed[],
  spares: readonly ArrayBuffer[],
): Promise<Packed[]> {
  const steps: Step[] = [];
  for (const [at, step] of job.steps.entries())
    steps.push((await revive(step, at, job.run)) as Step);
  const task = { steps, inputs: packed.map(unpack), outputs: job.outputs };
  settings.simd = job.simd;
  const bytes = Math.ceil(SLACK * peakOf(task).bytes);
  sizePool(job.run, (busyBytes += bytes));
  for (const buffer of spares) giveBack(new Uint8Array(buffer));
  const outputs = await runTask(task).finally(() => (busyBytes -= bytes));
  return outputs.map(pack);
}

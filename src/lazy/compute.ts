import { DenseArray } from "../array/dense.js";
import { DimwiseError } from "../errors/error.js";
import { warn } from "../errors/warnings.js";
import { parseBytes, showBytes } from "./bytes.js";
import { bytesIn, type ChunkedArray, isChunked } from "./chunked-array.js";
import type { Session } from "./executor.js";
import { regular } from "./grid.js";
import { fromMemory } from "./leaves.js";
import type { ComputeOptions } from "./options.js";
import { Overflow } from "./overflow.js";
import { Performance } from "./performance.js";
import { type Plan, planFor } from "./plan.js";
import { usePool } from "./pool.js";
import { reporterFor } from "./progress.js";
import { refusal } from "./refusal.js";
import { paste } from "./run-task.js";
import type { Write } from "./storage.js";
import { type Target, withWritten, writeAll } from "./write.js";

/** The budget for work, besides the result, unless one is given. */
const DEFAULT_MEMORY = 1e9;

/** Reading this much, this many times over, earns a warning. */
const WASTEFUL = { bytes: 1e10, times: 16 };

async function perform(
  op: string,
  plan: Plan,
  { executor, progress, signal }: ComputeOptions,
): Promise<void> {
  signal?.throwIfAborted();
  const { targets, together, tasks: total, taskBytes, handedOver } = plan;
  const stop = new AbortController();
  const cancel = (): void => stop.abort(signal?.reason);
  signal?.addEventListener("abort", cancel);
  const leavePool = usePool(taskBytes * handedOver);
  const reporter = reporterFor(op, progress);
  let session: Session | undefined;
  let run: Performance | undefined;
  let done = 0;
  try {
    reporter?.update({ done, total });
    session = total > 0 ? await executor?.open(stop.signal) : undefined;
    // What the cache drops depends on timing, so the count may differ a little from the rehearsal's.
    run = new Performance(plan, stop, session, () => {
      if (++done < total) reporter?.update({ done, total });
    });
    await writeAll(run, targets, together);
    stop.signal.throwIfAborted();
    if (total > 0) reporter?.update({ done: total, total });
  } catch (error) {
    stop.abort(error);
    await run?.settled();
    throw stop.signal.reason;
  } finally {
    signal?.removeEventListener("abort", cancel);
    leavePool();
    reporter?.end();
    await session?.close();
  }
}

/** Plans within what `results` bytes leave of the budget, and returns the function that runs. */
async function prepare(
  op: string,
  targets: readonly Target[],
  results: number,
  options: ComputeOptions,
): Promise<() => Promise<void>> {
  options.signal?.throwIfAborted();
  const memory = parseBytes(options.memory ?? DEFAULT_MEMORY + results);
  if (results >= memory) {
    throw new DimwiseError(
      "MEMORY_EXCEEDED",
      `${op}: the result takes ${showBytes(results)}, but the memory budget is ${showBytes(memory)}. ` +
        `Save it to a store, which works chunk by chunk; or select, reduce, or raise memory.`,
    );
  }
  const attempt = (some: readonly Target[]): Promise<Plan> =>
    planFor(some, memory - results, options);
  const plan = (some: readonly Target[]): Promise<Plan> =>
    attempt(some).catch(async (error: unknown) => {
      if (!(error instanceof Overflow)) throw error;
      throw await refusal(op, error, { memory, results }, some, attempt);
    });
  options.executor?.expect?.();
  const whole = await plan(targets);
  if (whole.reading.times > WASTEFUL.times && whole.reading.bytes > WASTEFUL.bytes) {
    warn(
      "REPEATED_READS",
      `${op}: the stored chunks lie across those that the work needs, so they will be read ` +
        `${Math.round(whole.reading.times)} times. Raise memory, or store the data in chunks that are ` +
        `longer along the dimension that is worked on.`,
    );
  }
  return async () => {
    const rest = await Promise.all(targets.map((target) => withWritten(target, options.signal)));
    const resumes = rest.some(({ written }) => written?.size);
    await perform(op, resumes ? await plan(rest) : whole, options);
  };
}

/**
 * Plans to write arrays to sinks, and returns the function that does it. A plan over the memory
 * budget is refused here, before any sink is touched.
 */
export function planWrites(
  op: string,
  writes: readonly Write[],
  options: ComputeOptions,
): Promise<() => Promise<void>> {
  const targets = writes.map(({ array, sink }) => {
    if (isChunked(array)) return { array, sink };
    const grid = array.shape.map((length, d) => regular(length, sink.chunks?.[d] ?? length));
    return { array: fromMemory(array, grid), sink };
  });
  return prepare(op, targets, 0, options);
}

/** The values of some lazy arrays, which are computed together. */
export async function computeAll(
  op: string,
  arrays: readonly ChunkedArray[],
  options: ComputeOptions,
): Promise<DenseArray[]> {
  const results: DenseArray[] = [];
  const targets = arrays.map((array, k) => ({
    array,
    sink: {
      write: (origin: readonly number[], block: DenseArray) =>
        Promise.resolve(paste(results[k], origin, block)),
    },
  }));
  const bytes = arrays.reduce((sum, array) => sum + bytesIn(array), 0);
  const run = await prepare(op, targets, bytes, options);
  for (const { dtype, shape } of arrays) results.push(new DenseArray(dtype, shape));
  await run();
  return results;
}

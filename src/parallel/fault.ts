import { DimwiseError, SampleError } from "../errors/error.js";
import { warn, type Warning } from "../errors/warnings.js";
import type { Task } from "../lazy/task.js";

/** An error as JSON. */
export interface Fault {
  /** Absent if the error is not dimwise's. */
  readonly code?: string;
  readonly message: string;
  readonly stack?: string | undefined;
  /** For a fault at one sample, what is needed to place it by label, which only the client can. */
  readonly sample?: Pick<SampleError, "problem" | "advice" | "index"> & { readonly step: number };
}

/** What became of a job. */
export type Outcome<Array> =
  | { readonly outputs: readonly Array[]; readonly warnings: readonly Warning[] }
  | { readonly fault: Fault };

export function faultOf(error: unknown): Fault {
  if (!(error instanceof Error)) return { message: String(error) };
  const { message, stack } = error;
  if (!(error instanceof DimwiseError)) return { message, stack };
  if (!(error instanceof SampleError && "step" in error))
    return { code: error.code, message, stack };
  const { code, problem, advice, index, step } = error;
  return { code, message, sample: { problem, advice, index, step: step as number } };
}

/** The error that the task would have thrown in process, as near as can be. */
export function errorOf({ code, message, stack, sample }: Fault, task?: Task): Error {
  if (code && sample) {
    const error = new SampleError(code, sample.problem, sample.advice, sample.index);
    const step = task?.steps[sample.step];
    return (step && "call" in step && step.call.restate?.(error)) || error;
  }
  const options = stack ? { cause: stack } : undefined;
  if (code) return new DimwiseError(code, message, options);
  return new DimwiseError("TASK_FAILED", `A task failed on a worker: ${message}`, options);
}

/** A job's outputs. Its fault is thrown and its warnings are given, as if it had run here. */
export function outputsOf<Array>(outcome: Outcome<Array>, task?: Task): readonly Array[] {
  if ("fault" in outcome) throw errorOf(outcome.fault, task);
  for (const { code, message } of outcome.warnings) warn(code, message);
  return outcome.outputs;
}

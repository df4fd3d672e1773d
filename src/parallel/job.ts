// A task as data: kernels by name, files by description. Nothing in it is ever evaluated as code.
import * as z from "zod";
import { DenseArray, type NDArray } from "../array/dense.js";
import { DTYPES, type Storage } from "../array/dtype.js";
import { settings } from "../array/settings.js";
import { MAX_DIMS } from "../array/shape.js";
import { validate } from "../errors/options.js";
import { isNameable } from "../lazy/fingerprint.js";
import type { Description } from "../lazy/storage.js";
import type { Step, Task } from "../lazy/task.js";

/** Changes whenever a job does, since a worker may be of another release than its client. */
export const PROTOCOL = 2;

/** A step, with names and descriptions in place of its kernel and its storage. */
export interface JobStep extends NDArray {
  readonly op: Step["op"];
  readonly args: readonly number[];
  readonly call?: { readonly kernel: string; readonly params?: unknown } | undefined;
  readonly source?: Description | undefined;
  readonly sink?: Description | undefined;
}

export interface Job {
  readonly protocol: number;
  /** Names the computation, for whose length a worker may keep files open. */
  readonly run: string;
  readonly simd: boolean;
  readonly steps: readonly JobStep[];
  readonly outputs: readonly number[];
}

/** A row-major array, as it crosses to or from a thread. */
export interface Packed extends NDArray {
  readonly storage: Storage;
}

export const pack = ({ dtype, shape, storage }: DenseArray): Packed => ({ dtype, shape, storage });

export const unpack = ({ dtype, shape, storage }: Packed): DenseArray =>
  new DenseArray(dtype, shape, storage);

export const buffersOf = (arrays: readonly Packed[]): ArrayBuffer[] => [
  ...new Set(
    arrays.flatMap(({ storage }) =>
      Array.isArray(storage) ? [] : [storage.buffer as ArrayBuffer],
    ),
  ),
];

/** The task as a job, unless it holds a closure or storage that only this process can reach. */
export function jobFor({ steps, outputs }: Task, run: string): Job | undefined {
  const described = steps.map((step): JobStep | undefined => {
    if (step.op === "read")
      return step.source.description && { ...step, source: step.source.description };
    if (step.op === "write")
      return step.sink.description && { ...step, sink: step.sink.description };
    if (!("call" in step)) return step;
    const { kernel, params } = step.call;
    return isNameable(step.call) ? { ...step, call: { kernel: kernel.name, params } } : undefined;
  });
  if (!described.every((step) => step !== undefined)) return undefined;
  return { protocol: PROTOCOL, run, simd: settings.simd, steps: described, outputs };
}

/** The schema of a dtype and a shape. */
export function arrayShape(): { dtype: z.ZodType<NDArray["dtype"]>; shape: z.ZodType<number[]> } {
  return { dtype: z.enum(DTYPES), shape: z.array(z.int().min(0)).max(MAX_DIMS) };
}

const OPS = [
  ...["input", "read", "write", "empty", "copy", "paste"],
  ...["index", "permute", "reshape", "broadcast", "elementwise", "lanes"],
  ...["reduce", "start", "summarise", "merge", "finish"],
] as Step["op"][];

let schema: z.ZodType<Job> | undefined;

/** Checks a job that has come from outside the process. */
export function parseJob(data: unknown): Job {
  if (!schema) {
    const description = z.looseObject({ format: z.string(), location: z.string() }).optional();
    const step = z.looseObject({
      ...arrayShape(),
      op: z.enum(OPS),
      args: z.array(z.int().min(0)),
      call: z.object({ kernel: z.string(), params: z.unknown().optional() }).optional(),
      source: description,
      sink: description,
    });
    schema = z.object({
      protocol: z.literal(PROTOCOL, "run the same release of dimwise here and on the workers"),
      run: z.uuid(),
      simd: z.boolean(),
      steps: z.array(step),
      outputs: z.array(z.int().min(0)),
    });
  }
  return validate("A worker was sent a task that it cannot read", schema, data, "INVALID_TASK");
}

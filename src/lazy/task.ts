import type { DenseArray, NDArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import type { Call, ElementwiseKernel, LaneKernel, ReductionKernel } from "../array/kernel.js";
import type { AxisIndex } from "../array/views.js";
import { bytesIn } from "./chunked-array.js";
import type { ListedGroups, Places } from "./states.js";
import type { ChunkSink, ChunkSource } from "./storage.js";

type Position = readonly number[];
type Reducing = { readonly call: Call<ReductionKernel> };

/** What a step does with its arguments. "paste", "merge" and a carried state work in place. */
export type Action =
  | { readonly op: "input"; readonly input: number }
  | { readonly op: "read"; readonly source: ChunkSource; readonly origin: Position }
  | { readonly op: "write"; readonly sink: ChunkSink; readonly origin: Position }
  | { readonly op: "empty" | "copy" | "reshape" | "broadcast" }
  | { readonly op: "paste"; readonly origin: Position }
  | { readonly op: "index"; readonly indexes: readonly (AxisIndex | null)[] }
  | { readonly op: "permute"; readonly axes: Position }
  | { readonly op: "elementwise"; readonly call: Call<ElementwiseKernel> }
  | (Reducing & { readonly op: "reduce"; readonly axes: Position })
  | (Reducing & { readonly op: "start"; readonly dtypes: readonly DType[] })
  | (Reducing & {
      readonly op: "summarise";
      readonly axes: Position;
      readonly groups?: ListedGroups;
    })
  | (Reducing & { readonly op: "merge"; readonly places?: Places })
  | (Reducing & { readonly op: "finish" })
  | {
      readonly op: "lanes";
      readonly call: Call<LaneKernel>;
      readonly axis: number;
      readonly origin: Position;
      readonly total: number;
      /** Whether the last two arguments are the forward and the backward state. */
      readonly carries?: boolean;
      readonly stateOnly?: boolean;
    };

/** An action, the earlier steps whose values it takes, and the dtype and shape of its own. */
export type Step = Action &
  NDArray & {
    readonly args: readonly number[];
    /** The verb that it is a part of. */
    readonly name: string;
    /** The bytes that it needs while it runs, besides its value. */
    readonly scratch: number;
  };

/** The unit of work: a straight run of steps on small arrays, which is all that a worker sees. */
export interface Task {
  readonly steps: readonly Step[];
  readonly inputs: readonly DenseArray[];
  /** The steps whose values are returned. */
  readonly outputs: readonly number[];
}

const VIEWS = new Set(["write", "broadcast", "paste", "permute", "merge"]);

/** Whether the step's value needs storage of its own. */
export function allocates(step: Step, steps: readonly Step[]): boolean {
  if (step.op === "index") return step.indexes.some(Array.isArray);
  if (step.op !== "reshape") return step.op !== "input" && !VIEWS.has(step.op);
  const longAxes = ({ shape }: Step): string => shape.filter((length) => length !== 1).join();
  return longAxes(step) !== longAxes(steps[step.args[0]]);
}

/** For each step, those whose storage nothing uses after it. */
export function releases({ steps, outputs }: Omit<Task, "inputs">): number[][] {
  const lastUse = steps.map((_, i) => i);
  for (const output of outputs) lastUse[output] = steps.length;
  const after = steps.map((): number[] => []);
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i];
    const views = step.op === "reshape" || !allocates(step, steps);
    step.args.forEach((arg, k) => {
      lastUse[arg] = Math.max(lastUse[arg], views && k === 0 ? lastUse[i] : i);
    });
    after[lastUse[i]]?.push(i);
  }
  return after;
}

/** Spare buffers of the wrong size and dead ones that await collection add to what a task holds. */
export const SLACK = 1.25;

/** The most bytes that the steps hold at once, apart from the inputs, and the step that does. */
export function peakOf(task: Omit<Task, "inputs">): { bytes: number; name: string } {
  const { steps } = task;
  const sizes = steps.map((step) => (allocates(step, steps) ? bytesIn(step) : 0));
  let peak = { bytes: 0, name: steps[0].name };
  let held = 0;
  releases(task).forEach((released, i) => {
    held += sizes[i];
    const bytes = held + steps[i].scratch;
    if (bytes > peak.bytes) peak = { bytes, name: steps[i].name };
    for (const each of released) held -= sizes[each];
  });
  return peak;
}

const HEAVY = new Set(["read", "elementwise", "reduce", "summarise", "lanes"]);

/** Whether the task only moves or merges what this process holds, and so waits for no slot. */
export const isLight = ({ steps }: Task): boolean =>
  !steps.some((step) => HEAVY.has(step.op) || (step.op === "write" && step.sink.description));

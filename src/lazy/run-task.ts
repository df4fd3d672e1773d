import { clone, copyInto } from "../array/copy.js";
import { DenseArray } from "../array/dense.js";
import { storageIn, withStorage } from "../array/dtype.js";
import { elementwiseDense } from "../array/elementwise.js";
import { mapLanesDense } from "../array/map-lanes.js";
import { reduceDense } from "../array/reduce.js";
import { sizeOf } from "../array/shape.js";
import { broadcastDense, indexDense, permuteDense, reshapeDense } from "../array/views.js";
import { SampleError } from "../errors/error.js";
import { bytesIn } from "./chunked-array.js";
import { copyOf } from "./loans.js";
import { borrow, borrowExactly, giveBack } from "./pool.js";
import { finishStates, mergeStates, startStates, summarise } from "./states.js";
import { allocates, releases, type Step, type Task } from "./task.js";

/** Copies a block into an array, at a position. */
export function paste(target: DenseArray, origin: readonly number[], block: DenseArray): void {
  const offset = origin.reduce((sum, at, d) => sum + at * target.strides[d], target.offset);
  copyInto(target.view(block.shape, target.strides, offset), block);
}

function runLanes(step: Step & { op: "lanes" }, args: readonly DenseArray[]): DenseArray {
  const { call, axis, origin, total, stateOnly = false } = step;
  try {
    if (!step.carries) return mapLanesDense(call, args, axis, { origin, total });
    const [forward, backward] = args.slice(-2).map((state) => state.storage as Float64Array);
    const piece = { origin, total, forward, backward, stateOnly };
    return mapLanesDense(call, args.slice(0, -2), axis, piece);
  } catch (error) {
    throw error instanceof SampleError && call.restate ? call.restate(error) : error;
  }
}

function valueOf(step: Step, args: readonly DenseArray[], task: Task): DenseArray {
  const [first, second] = args;
  switch (step.op) {
    case "input":
      return task.inputs[step.input];
    case "read":
    case "empty":
      return new DenseArray(step.dtype, step.shape);
    case "write":
      return first;
    case "copy":
      return clone(first);
    case "reshape":
      return reshapeDense(first, step.shape);
    case "broadcast":
      return broadcastDense(first, step.shape);
    case "paste":
      paste(first, step.origin, second);
      return first;
    case "index":
      return indexDense(
        first,
        step.indexes.map((index) => index ?? undefined),
      );
    case "permute":
      return permuteDense(first, step.axes);
    case "elementwise":
      return elementwiseDense(step.call, args);
    case "reduce":
      return reduceDense(step.call, args, step.axes);
    case "start":
      return startStates(step.call, step.dtypes, step.shape);
    case "summarise":
      return summarise(step.call, args, step.axes, step.groups);
    case "merge":
      mergeStates(step.call, first, second, step.places);
      return first;
    case "finish":
      return finishStates(step.call, first, step);
    case "lanes":
      return runLanes(step, args);
  }
}

/** These steps write every element of their value, so its storage need not be cleared. */
const FILLS = new Set(["read", "copy", "reshape", "index", "elementwise"]);

/** Whether the array is all of its buffer, in row-major order. */
function ownsBuffer(a: DenseArray): boolean {
  const { storage } = a;
  return !Array.isArray(storage) && a.contiguous && storage.buffer.byteLength === bytesIn(a);
}

/** Runs the steps, reusing the storage of each value once nothing needs it. */
export async function runTask(task: Task, signal?: AbortSignal): Promise<DenseArray[]> {
  const { steps } = task;
  const values: DenseArray[] = [];
  const loans = new Map<number, Uint8Array<ArrayBuffer>>();
  const repay = (i: number): void => {
    const loan = loans.get(i);
    if (loan) giveBack(loan);
    loans.delete(i);
    delete values[i];
  };
  for (const [i, released] of releases(task).entries()) {
    const step = steps[i];
    const args = step.args.map((arg) => values[arg]);
    if (step.dtype !== "string" && allocates(step, steps)) {
      const loan = (task.outputs.includes(i) ? borrowExactly : borrow)(bytesIn(step));
      loans.set(i, FILLS.has(step.op) ? loan : loan.fill(0));
      const storage = storageIn(loan.buffer, step.dtype, sizeOf(step.shape));
      values[i] = withStorage(storage, () => valueOf(step, args, task));
    } else values[i] = valueOf(step, args, task);
    if (step.op === "read" || step.op === "write") {
      signal?.throwIfAborted();
      if (step.op === "read") await step.source.read(step.origin, values[i], signal);
      else await step.sink.write(step.origin, values[i]);
    }
    released.forEach(repay);
  }
  // An output leaves with its buffer if that is just its size; the other buffers go back.
  const outputs = task.outputs.map((i) => (ownsBuffer(values[i]) ? values[i] : copyOf(values[i])));
  const leaving = new Set(outputs.map(({ storage }) => (storage as Float64Array).buffer));
  for (const loan of loans.values()) if (!leaving.has(loan.buffer)) giveBack(loan);
  return outputs;
}

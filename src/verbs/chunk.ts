import type { NDArray } from "../array/dense.js";
import { defineOptions, validate } from "../errors/options.js";
import { type Container, mapFrames, nodesOf, requireDims } from "../labels/container.js";
import type { Frame } from "../labels/frame.js";
import type { DimsOf } from "../labels/types.js";
import type { Variable } from "../labels/variable.js";
import "../lazy/backend.js";
import { isChunked } from "../lazy/chunked-array.js";
import { type Chunks, chunksSchema } from "../lazy/chunks.js";
import { rechunk } from "../lazy/leaves.js";
import { type ComputeOptions, writeOptions } from "../lazy/options.js";

export type { Chunks, ChunkSize } from "../lazy/chunks.js";
export type { Executor } from "../lazy/executor.js";
export type { ComputeOptions } from "../lazy/options.js";
export type { Progress } from "../lazy/progress.js";

const readOptions = defineOptions(writeOptions);

/** Coordinates with fewer than two dimensions serve as labels, so they stay in memory. */
const isLabel = (frame: Frame, name: string, variable: Variable): boolean =>
  frame.coords.get(name) === variable && variable.dims.length < 2;

/**
 * Cuts the data into chunks, or into other chunks, and makes it lazy: verbs then build a plan, which
 * `compute` or `save` runs. A dimension that is left out keeps the chunks that it has.
 *
 * @example
 * ds.chunk({ time: 1000, x: -1 });
 */
export function chunk<X extends Container>(x: X, sizes: Chunks<DimsOf<X>> = "auto"): X {
  const chunks = validate("chunk", chunksSchema(), sizes);
  if (typeof chunks === "object") requireDims("chunk", Object.keys(chunks), x);
  return mapFrames("chunk", x, (frame) =>
    frame.map((variable, name) =>
      isLabel(frame, name, variable) || (variable.dims.length === 0 && !frame.isArray)
        ? variable
        : variable.with({ array: rechunk(variable.array, variable.dims, chunks) }),
    ),
  );
}

/**
 * Runs the plan of each lazy variable, sharing the work that they have in common, and gives the same
 * object in memory.
 *
 * @example
 * const mean = await ds.mean("time").compute({ memory: "500 MB", progress: true });
 */
export async function compute<X extends Container>(x: X, options?: ComputeOptions): Promise<X> {
  const op = "compute";
  const variables = [...nodesOf(op, x).values()].flatMap((frame) => [
    ...frame.dataVars.values(),
    ...frame.coords.values(),
  ]);
  const lazy = [...new Set(variables.map((variable) => variable.array).filter(isChunked))];
  const settings = readOptions(op, options);
  settings.signal?.throwIfAborted();
  if (lazy.length === 0) return x;
  // The planner is loaded late, so that programs that never compute need not carry it.
  const { computeAll } = await import("../lazy/compute.js");
  const values = await computeAll(op, lazy, settings);
  const computed = new Map<NDArray, NDArray>(lazy.map((array, k) => [array, values[k]]));
  return mapFrames<X>(op, x, (frame) =>
    frame.map((variable) => {
      const array = computed.get(variable.array);
      return array ? variable.with({ array }) : variable;
    }),
  );
}

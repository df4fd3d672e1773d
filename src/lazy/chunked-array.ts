import type { NDArray } from "../array/dense.js";
import { bytesOf, type DType } from "../array/dtype.js";
import type { Call, Kernel } from "../array/kernel.js";
import { type Shape, sizeOf } from "../array/shape.js";
import { DimwiseError } from "../errors/error.js";
import type { Ref, TaskBuilder } from "./builder.js";
import type { Chunks } from "./chunks.js";
import type { Fold } from "./fold.js";
import { type Grid, lengthOf, longestOf, type Order, type Region } from "./grid.js";

/** Tasks are built by recursion, and the stack must hold this many steps. */
const MAX_DEPTH = 1000;

/** The chunks to take instead of some that the user chose. */
export type Recut = (dims: readonly string[], grid: Grid) => Chunks;

/** How to get any region of an array from regions of others. */
export interface Recipe {
  /** The step, as errors name it. */
  readonly name: string;
  readonly dtype: DType;
  /** The regions that it is best computed in. */
  readonly grid: Grid;
  readonly inputs: readonly ChunkedArray[];
  /** What decides the values besides the name and the inputs, for `fingerprint`. */
  readonly details: Readonly<Record<string, unknown>>;
  /** Roughly the elements handled in computing it all. The costliest operand lends its grid. */
  readonly cost: number;
  readonly order?: Order | undefined;
  /** If it carries a state from chunk to chunk, the state's size as a share of a chunk's. */
  readonly carries?: number;
  /** The names of the axes, where the user chose the chunks. */
  readonly dims?: readonly string[] | undefined;
  /** Adds the steps for a region to a task; or, for a reduction, says how several tasks make one. */
  readonly make: ((task: TaskBuilder, region: Region) => Ref) | Fold;
  /** The same step on other inputs, as if the user had chosen other chunks. */
  remake(inputs: readonly ChunkedArray[], recut: Recut): ChunkedArray;
}

let created = 0;

/** An array whose values are planned, not held. */
export class ChunkedArray implements NDArray {
  /** Unique, and greater than that of any input. */
  readonly id = created++;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly size: number;
  readonly grid: Grid;
  /** The steps on the longest path to its data. */
  readonly depth: number;

  constructor(readonly recipe: Recipe) {
    this.dtype = recipe.dtype;
    this.grid = recipe.grid;
    this.shape = recipe.grid.map(lengthOf);
    this.size = sizeOf(this.shape);
    this.depth = recipe.inputs.reduce((most, input) => Math.max(most, input.depth + 1), 0);
    if (this.depth > MAX_DEPTH) {
      const message = `A lazy array can be ${MAX_DEPTH} steps deep, and ${recipe.name} would be one more.`;
      throw new DimwiseError("LIMIT_EXCEEDED", `${message} Compute or save it part of the way.`);
    }
  }

  toString(): string {
    const count = sizeOf(this.grid.map((borders) => borders.length - 1));
    const shape = this.grid.map(longestOf).join(", ");
    return `lazy, ${count} ${count === 1 ? "chunk" : "chunks"} of [${shape}]`;
  }
}

export const isChunked = (a: unknown): a is ChunkedArray => a instanceof ChunkedArray;

export const bytesIn = ({ dtype, shape }: NDArray): number => sizeOf(shape) * bytesOf(dtype);

/** The shape of a lazy array's largest chunk. */
export function chunkShapeOf(a: NDArray): Shape | undefined {
  return isChunked(a) ? a.grid.map(longestOf) : undefined;
}

/** The arrays and all that they are computed from, each after its inputs. */
export function ancestry(arrays: readonly ChunkedArray[]): ChunkedArray[] {
  const found = new Set(arrays);
  for (const array of found) for (const input of array.recipe.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

/** A function from each of some arrays to what it would be had the user chosen other chunks. */
export function remade(
  arrays: readonly ChunkedArray[],
  recut: Recut,
): (array: ChunkedArray) => ChunkedArray {
  const others = new Map<ChunkedArray, ChunkedArray>();
  const other = (array: ChunkedArray): ChunkedArray => others.get(array) ?? array;
  for (const array of ancestry(arrays)) {
    others.set(array, array.recipe.remake(array.recipe.inputs.map(other), recut));
  }
  return other;
}

/** The name of a kernel's step: that of the verb, where one kernel serves several. */
export function nameOf({ kernel, params }: Call<Kernel>): string {
  const { op, name } = Object(params) as Record<string, unknown>;
  return [op, name].find((each) => typeof each === "string") ?? kernel.name;
}

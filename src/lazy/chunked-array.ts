import type { NDArray } from "../array/dense.js";
import { bytesOf, type DType } from "../array/dtype.js";
import type { Call, Kernel } from "../array/kernel.js";
import { type Shape, sizeOf } from "../array/shape.js";
import { DimwiseError } from "../errors/error.js";
import type { Chunks } from "./chunks.js";
import { type Grid, lengthOf, longestOf, type Order } from "./grid.js";
import type { Operation } from "./operation.js";

/** A deeper plan is taken for a loop that has run away: each of its steps is rehearsed for each chunk. */
const MAX_DEPTH = 1000;

/** The chunks to take instead of some that the user chose. */
export type Recut = (dims: readonly string[], grid: Grid) => Chunks;

/** How an array comes from others. */
export interface Recipe {
  /** The step, as errors name it. */
  readonly name: string;
  readonly dtype: DType;
  /** The regions that it is best computed in. */
  readonly grid: Grid;
  readonly inputs: readonly ChunkedArray[];
  readonly operation: Operation;
  /** Roughly the elements handled in computing it all. The costliest operand lends its grid. */
  readonly cost: number;
  readonly order?: Order | undefined;
  /** If it carries a state from chunk to chunk, the state's size as a share of a chunk's. */
  readonly carries?: number;
  /** The names of the axes, where the user chose the chunks. */
  readonly dims?: readonly string[] | undefined;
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

/** The name of a kernel's step: that of the verb, where one kernel serves several. */
export function nameOf({ kernel, params }: Call<Kernel>): string {
  const { op, name } = Object(params) as Record<string, unknown>;
  return [op, name].find((each) => typeof each === "string") ?? kernel.name;
}

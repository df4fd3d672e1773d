import type { DenseArray, NDArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import { sameItems, sizeOf } from "../array/shape.js";
import { addSteps } from "./blocks/steps.js";
import { bytesIn, type ChunkedArray } from "./chunked-array.js";
import { chunksOf, intersect, keyOf, offsetIn, type Region, touched } from "./region.js";
import type { Run } from "./run.js";
import type { Action, Step } from "./task.js";

/** Steps are added by recursion. What lies deeper than this in a task is left to another. */
const MOST_NESTED = 200;

/** The value of a step of a task that is being built. */
export interface Ref extends NDArray {
  readonly step: number;
}

/** One of the blocks that make up a region. */
export interface Part {
  readonly region: Region;
  /** Adds the steps that give exactly that region. */
  make(): Ref;
}

/**
 * Gathers the steps of one task. Asking for a block adds the steps of all that it is computed from,
 * so neighbouring verbs fuse, a selection reaches the reads, and what is asked twice is done once.
 */
export class TaskBuilder {
  readonly steps: Step[] = [];
  readonly inputs: (() => DenseArray | Promise<DenseArray>)[] = [];
  /** Which of the inputs are released once the task has run. */
  readonly loans: number[] = [];
  readonly outputs: number[] = [];
  readonly receivers: ((value: DenseArray) => unknown)[] = [];
  /** The bytes of the inputs that exist only for the task's sake. */
  inputBytes = 0;
  readonly #blocks = new Map<string, Ref>();
  #nested = 0;

  constructor(
    readonly run: Run,
    /** The verb that the next steps are a part of. */
    public name: string,
  ) {}

  add(action: Action, args: readonly Ref[], { dtype, shape }: NDArray, scratch = 0): Ref {
    const { name, steps } = this;
    steps.push({ ...action, dtype, shape, args: args.map((arg) => arg.step), name, scratch });
    return { dtype, shape, step: steps.length - 1 };
  }

  /** A value from outside, which the task waits for. It is `resident` if it is in memory anyway. */
  input(like: NDArray, get: () => DenseArray | Promise<DenseArray>, resident = false): Ref {
    if (!resident || this.run.sends) this.inputBytes += bytesIn(like);
    return this.add({ op: "input", input: this.inputs.push(get) - 1 }, [], like);
  }

  /** An input that is released once the task has run. No output may share its storage. */
  loan(like: NDArray, get: () => DenseArray | Promise<DenseArray>): Ref {
    this.loans.push(this.inputs.length);
    return this.input(like, get);
  }

  /** Has the task return a value, as it is after the last step. */
  output(ref: Ref, receive: (value: DenseArray) => unknown): void {
    this.outputs.push(ref.step);
    this.receivers.push(receive);
  }

  /** A region of an array. */
  block(array: ChunkedArray, region: Region): Ref {
    const key = `${array.id}:${keyOf(region)}`;
    const ref = this.#blocks.get(key) ?? this.#make(array, region, this.run.holds(array));
    this.#blocks.set(key, ref);
    return ref;
  }

  /** A region of an array from its recipe, even if the run holds its chunks. */
  fresh(array: ChunkedArray, region: Region): Ref {
    return this.#make(array, region, false);
  }

  /** The part of a block, which covers one region, that lies in another. */
  crop(block: Ref, covered: Region, region: Region): Ref {
    const { shape } = region;
    if (sameItems(covered.shape, shape)) return block;
    const indexes = offsetIn(covered, region).map((start, d) => ({
      start,
      step: 1,
      length: shape[d],
    }));
    return this.add({ op: "index", indexes }, [block], { dtype: block.dtype, shape });
  }

  /** A region from parts that cover it. Each is made just before it is copied in, and then freed. */
  assemble(dtype: DType, region: Region, parts: readonly Part[]): Ref {
    const partOf = (part: Part): Ref =>
      this.crop(part.make(), part.region, intersect(part.region, region));
    if (parts.length === 1) return partOf(parts[0]);
    let whole = this.add({ op: "empty" }, [], { dtype, shape: region.shape });
    for (const part of parts) {
      const origin = offsetIn(region, intersect(part.region, region));
      whole = this.add({ op: "paste", origin }, [whole, partOf(part)], whole);
    }
    return whole;
  }

  #make(array: ChunkedArray, region: Region, held: boolean): Ref {
    const { dtype, grid, recipe } = array;
    const { operation } = recipe;
    if (sizeOf(region.shape) === 0) return this.add({ op: "empty" }, [], { ...region, dtype });
    if (held || operation.kind === "fold") {
      const parts = [...chunksOf(touched(grid, region))].map((chunk) => ({
        region: chunk,
        make: () => this.input({ ...chunk, dtype }, () => this.run.chunk(array, chunk)),
      }));
      return this.assemble(dtype, region, parts);
    }
    if (this.#nested === MOST_NESTED) {
      return this.input({ ...region, dtype }, () => this.run.chunk(array, region));
    }
    const outer = this.name;
    this.name = recipe.name;
    this.run.noteWork(array, region);
    this.#nested++;
    const ref = addSteps(this, array, region, operation);
    this.#nested--;
    this.name = outer;
    return ref;
  }
}

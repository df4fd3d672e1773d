import { DenseArray } from "../array/dense.js";
import { allocate, bytesOf } from "../array/dtype.js";
import { sizeOf } from "../array/shape.js";
import { ancestry } from "./ancestry.js";
import { bytesIn, type ChunkedArray } from "./chunked-array.js";
import { lengthOf } from "./grid.js";
import { Overflow } from "./overflow.js";
import { type Region, touched } from "./region.js";
import { Run, type Strategy } from "./run.js";
import { peakOf, SLACK, type Task } from "./task.js";

/** An array is worth keeping once it is computed this many times over; reading is cheaper. */
const REPEATS = { computed: 1.5, read: 3 };

/** A run that builds every task and computes nothing, to learn what the real one will take. */
export class Rehearsal extends Run {
  tasks = 0;
  /** The most bytes that one task takes, and the step at which it does. */
  largest = { bytes: 0, name: "" };
  #mostWaiting = 0;
  readonly #work = new Map<ChunkedArray, number>();

  constructor(
    strategy: Strategy,
    private readonly budget: number,
    signal: AbortSignal | undefined,
  ) {
    super(strategy, signal);
  }

  /** The most bytes that are held between tasks. */
  get held(): number {
    return this.#mostWaiting + this.cache.peak;
  }

  override noteWork(array: ChunkedArray, region: Region): void {
    // However little of a chunk is read, all of it may have to be decoded.
    const spans = isRead(array) && touched(array.grid, region).map((b) => lengthOf(b) - b[0]);
    this.#work.set(array, (this.#work.get(array) ?? 0) + sizeOf(spans || region.shape));
  }

  /** The stored bytes that are decoded, and how many times over that is of the arrays they are in. */
  get reading(): { bytes: number; times: number } {
    const reads = [...this.#work].filter(([array]) => isRead(array) && array.recipe.cost > 0);
    const bytes = reads.reduce((sum, [{ dtype }, size]) => sum + size * bytesOf(dtype), 0);
    return { bytes, times: bytes / reads.reduce((sum, [array]) => sum + bytesIn(array), 1) };
  }

  /** The elements that are taken from stores and from memory. */
  get taken(): number {
    return [...this.#work].reduce((sum, [array, size]) => sum + (isRead(array) ? size : 0), 0);
  }

  /** The arrays that were computed over and over and that fit in the cache, latest first. */
  worthKeeping(): Set<ChunkedArray> {
    const kept = new Set<ChunkedArray>();
    let room = this.strategy.cacheBytes - this.cache.peak;
    /** By what factor keeping later arrays will cut the work on each. */
    const savings = new Map<ChunkedArray, number>();
    for (const array of ancestry([...this.#work.keys()]).reverse()) {
      const times = (this.#work.get(array) ?? 0) / array.size;
      let saving = savings.get(array) ?? 1;
      const repeated = times / saving > (isRead(array) ? REPEATS.read : REPEATS.computed);
      if (repeated && array.recipe.cost > 0 && bytesIn(array) <= room) {
        kept.add(array);
        room -= bytesIn(array);
        saving = times;
      }
      for (const input of array.recipe.inputs) {
        savings.set(input, Math.min(savings.get(input) ?? Infinity, saving));
      }
    }
    return kept;
  }

  protected perform(task: Task, inputBytes: number): Promise<DenseArray[]> {
    const peak = peakOf(task);
    const bytes = Math.ceil(SLACK * (peak.bytes + inputBytes));
    if (bytes > this.budget) throw new Overflow(peak.name, bytes);
    if (bytes >= this.largest.bytes) this.largest = { bytes, name: peak.name };
    this.#mostWaiting = Math.max(this.#mostWaiting, this.waiting);
    this.tasks++;
    const stands = task.outputs.map((i) => {
      const { dtype, shape } = task.steps[i];
      const strides = shape.map(() => 0);
      return new DenseArray(dtype, shape, allocate(dtype, 1), strides);
    });
    return Promise.resolve(stands);
  }
}

const isRead = ({ recipe }: ChunkedArray): boolean => recipe.inputs.length === 0;

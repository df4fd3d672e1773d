import { Lanes, loadKernels } from "dimwise/kit";
import type { Section } from "../design/sections.js";
import { plainSections } from "./sections.plain.js";
import { someSamples } from "./views.js";
import wasm from "./sections.wasm.js";

const kernels = loadKernels(wasm, plainSections);

/** The numbers of state that one lane has. */
export const stateSize = (sections: readonly Section[]): number =>
  6 * Math.ceil(sections.length / 2);

/** Whether a block's samples are one run of memory, in which the lanes alternate. */
const isInterleaved = ({ laneStride, step, count }: Lanes): boolean =>
  laneStride === 1 && step === count;

/** Whether a block is best copied a row at a time, across its lanes. */
export function liesAcross(lanes: Lanes): boolean {
  const { count, laneStride, step } = lanes;
  return count >= 16 ? Math.abs(laneStride) < Math.abs(step) : count > 1 && isInterleaved(lanes);
}

/** Runs of float32 pass through a stage of so many, since the kernel converts them faster than `set` does. */
const STAGE = 4096;
/** The samples of a tile across lanes, which may outgrow the cache, that are filtered in one go. */
const STRETCH = 2 ** 14;

/** The room that a row takes in a tile. An odd number of cache lines spreads wide rows over the cache. */
const rowStride = (count: number): number => (count < 120 ? count : 8 * (Math.ceil(count / 8) | 1));

/** The sections in pairs, as the kernel takes them. The first of a pair has the gain of both. */
function pairUp(sections: readonly Section[]): number[] {
  const pairs: number[] = [];
  for (let k = 0; k < sections.length; k += 2) {
    const [b0, b1, b2, , a1, a2] = sections[k];
    const [d0, d1, d2, , c1, c2] = sections.at(k + 1) ?? [1, 0, 0, 1, 0, 0];
    const gain = d0 === d2 && d0 !== 0 ? d0 : 1;
    pairs.push(
      b0 * gain,
      b1 * gain,
      b2 * gain,
      -a1,
      -a2,
      d0 / gain,
      d1 / gain,
      d2 / gain,
      -c1,
      -c2,
    );
  }
  return pairs;
}

/**
 * A filter with a tile of scratch: up to `capacity` samples of up to `width` lanes, with room for
 * `pad` more at each end. The tile keeps the order of the data's memory, so that copying is native.
 * Only the newest cascade is valid, as all share one heap.
 */
export class Cascade {
  /** While no instance lives, a collection makes V8 drop the compiled code of these methods. */
  protected static newest: Cascade | undefined;

  readonly #module = kernels();
  readonly #pairs: number[];
  /** Where the stage and the tile start, in doubles. */
  readonly #stage: number;
  readonly #origin: number;
  /** The number of lanes in use. */
  #count = 0;
  #laneStride = 0;
  #step = 0;
  #start = 0;

  constructor(
    sections: readonly Section[],
    private readonly across: boolean,
    width: number,
    private readonly capacity: number,
    private readonly pad: number,
  ) {
    Cascade.newest = this;
    this.#pairs = pairUp(sections);
    this.#stage = 8 * Math.ceil((this.#pairs.length + width * stateSize(sections)) / 8);
    this.#origin = this.#stage + STAGE / 2;
    this.#module.heap.reserve(8 * (this.#origin + rowStride(width) * (capacity + 2 * pad)));
    this.#module.heap.f64.set(this.#pairs);
  }

  /** Lays the tile out for so many lanes, and returns a view of their states. */
  use(count: number): Float64Array {
    const { length } = this.#pairs;
    this.#count = count;
    this.#laneStride = this.across ? 1 : this.capacity + 2 * this.pad;
    this.#step = this.across ? rowStride(count) : 1;
    this.#start = this.#origin + this.pad * this.#step;
    return this.#module.heap.f64.subarray(length, length + (count * length * 6) / 10);
  }

  /** Copies a block into the tile's samples from `start` on. */
  load(input: Lanes, start = 0): void {
    const [{ heap, run }, stage] = [this.#module, this.#stage];
    const [runs, stride] = this.#runsOf(input);
    const { storage, count, length, step } = runs;
    for (let k = 0, at = this.#at(0, start); k < count; k++, at += stride) {
      const first = runs.offset + k * runs.laneStride;
      if (step === 1 && storage instanceof Float32Array) {
        for (let i = 0; i < length; i += STAGE) {
          const n = Math.min(STAGE, length - i);
          heap.f32.set(storage.subarray(first + i, first + i + n), 2 * stage);
          run.widen(8 * (at + i), 8 * stage, n);
        }
      } else if (step === 1 && storage instanceof Float64Array) {
        heap.f64.set(storage.subarray(first, first + length), at);
      } else runs.read(k, heap.f64.subarray(at, at + length));
    }
  }

  /** Fills a block from the tile's samples from `start` on. */
  store(output: Lanes, start = 0): void {
    const [{ heap, run }, stage] = [this.#module, this.#stage];
    const [runs, stride] = this.#runsOf(output);
    const { storage, count, length, step } = runs;
    let staged = heap.f32.subarray(0, 0);
    for (let k = 0, at = this.#at(0, start); k < count; k++, at += stride) {
      const first = runs.offset + k * runs.laneStride;
      if (step === 1 && storage instanceof Float32Array) {
        for (let i = 0; i < length; i += STAGE) {
          const n = Math.min(STAGE, length - i);
          if (staged.length !== n) staged = heap.f32.subarray(2 * stage, 2 * stage + n);
          run.narrow(8 * stage, 8 * (at + i), n);
          storage.set(staged, first + i);
        }
      } else if (step === 1 && storage instanceof Float64Array) {
        storage.set(heap.f64.subarray(at, at + length), first);
      } else runs.write(k, heap.f64.subarray(at, at + length));
    }
  }

  /** Pads beyond the sample `edge`, on the side of `direction`, by point reflection in it. */
  #reflect(edge: number, direction: 1 | -1): void {
    const f = this.#module.heap.f64;
    const step = direction * this.#step;
    for (let lane = 0; lane < this.#count; lane++) {
      const at = this.#at(lane, edge);
      for (let i = 1; i <= this.pad; i++) f[at + i * step] = 2 * f[at] - f[at - i * step];
    }
  }

  /**
   * Loads a block and filters it, a stretch at a time while that is in the cache. It is padded where it
   * `opens` or `closes` the signal; the padding after it is left for the caller to filter.
   */
  forward(input: Lanes, opens: boolean, closes: boolean): void {
    const [{ length }, stretch] = [input, this.#stretch];
    for (let start = 0; start < length;) {
      const end = length - start < 2 * stretch ? length : start + stretch;
      this.load(someSamples(input, start, end), start);
      if (closes && end === length) this.#reflect(length - 1, 1);
      if (opens && start === 0) this.#open();
      this.run(start, end - start, 1, start);
      start = end;
    }
  }

  /** Filters the first `n` samples backwards, and likewise fills a block from those from `first` on. */
  backward(n: number, output: Lanes, first = 0): void {
    for (let end = n; end > 0; end -= this.#stretch) {
      const start = Math.max(0, end - this.#stretch);
      this.run(end - 1, end - start, -1, n - end);
      const [from, to] = [Math.max(start, first), Math.min(end, first + output.length)];
      if (from < to) this.store(someSamples(output, from - first, to - first), from);
    }
  }

  /** Longer than the padding, which mirrors samples that are not yet filtered. */
  get #stretch(): number {
    const fitting = this.across ? STRETCH / this.#count : this.capacity;
    return 16 * Math.ceil(Math.max(this.pad + 1, fitting) / 16);
  }

  /** Starts a signal at the tile's first sample: pads before it, and filters the padding. */
  #open(): void {
    this.#reflect(0, -1);
    this.settle(-this.pad);
    this.run(-this.pad, this.pad, 1);
  }

  /** Sets each lane's state to what it would be had sample `i` been the input for ever. */
  settle(i: number): void {
    const [f, c] = [this.#module.heap.f64, this.#pairs];
    for (let lane = 0, s = c.length; lane < this.#count; lane++) {
      let level = f[this.#at(lane, i)];
      for (let k = 0; k < c.length; k += 5, s += 2) {
        if (k % 10 === 0) f.fill(level, s, (s += 2));
        level *= (c[k] + c[k + 1] + c[k + 2]) / (1 - c[k + 3] - c[k + 4]);
        f[s] = f[s + 1] = level;
      }
    }
  }

  /** Filters `n` samples in place from sample `from`, which is at `position` in the whole signal. */
  run(from: number, n: number, direction: 1 | -1, position = 0): void {
    const { length } = this.#pairs;
    this.#module.run.cascade(
      8 * this.#at(0, from),
      8 * this.#laneStride,
      this.#count,
      8 * direction * this.#step,
      n,
      0,
      length / 10,
      8 * length,
      position % 2 ** 30,
    );
  }

  #at(lane: number, i: number): number {
    return this.#start + lane * this.#laneStride + i * this.#step;
  }

  /** The lanes or rows of a block that match the longest runs of the tile, and how far apart those lie. */
  #runsOf(block: Lanes): [runs: Lanes, stride: number] {
    if (!this.across) return [block, this.#laneStride];
    if (!isInterleaved(block) || this.#step !== block.count)
      return [block.transposed(), this.#step];
    return [new Lanes(block, block.offset, 1, 0, block.count * block.length, 1), 0];
  }
}

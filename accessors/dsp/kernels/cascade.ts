import { Lanes, loadKernels } from "dimwise/kit";
import type { Section } from "../design/sections.js";
import { plainSections } from "./sections.plain.js";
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

/** A lane as one run of float32, if it is. The kernel converts those faster than `set` does. */
function singlesOf(lanes: Lanes, k: number): Float32Array | undefined {
  const { storage, offset, laneStride, length, step } = lanes;
  if (step !== 1 || !(storage instanceof Float32Array)) return undefined;
  return storage.subarray(offset + k * laneStride, offset + k * laneStride + length);
}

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
  readonly #module = kernels();
  readonly #pairs: number[];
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
    this.#pairs = pairUp(sections);
    this.#origin = 8 * Math.ceil((this.#pairs.length + width * stateSize(sections)) / 8);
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

  /** Copies a block into the tile. */
  load(input: Lanes): void {
    const { heap, run } = this.#module;
    this.#eachRun(input, 0, (lanes, k, at) => {
      const singles = singlesOf(lanes, k);
      if (!singles) return void lanes.read(k, heap.f64.subarray(at, at + lanes.length));
      heap.f32.set(singles, 2 * at + lanes.length);
      run.widen(8 * at, lanes.length);
    });
  }

  /** Fills a block from the tile's samples from `start` on, which are then spent. */
  store(output: Lanes, start = 0): void {
    const { heap, run } = this.#module;
    this.#eachRun(output, start, (lanes, k, at) => {
      const singles = singlesOf(lanes, k);
      if (!singles) return lanes.write(k, heap.f64.subarray(at, at + lanes.length));
      run.narrow(8 * at, lanes.length);
      singles.set(heap.f32.subarray(2 * at, 2 * at + lanes.length));
    });
  }

  /** Pads beyond the sample `edge`, on the side of `direction`, by point reflection in it. */
  reflect(edge: number, direction: 1 | -1): void {
    const f = this.#module.heap.f64;
    const step = direction * this.#step;
    for (let lane = 0; lane < this.#count; lane++) {
      const at = this.#at(lane, edge);
      for (let i = 1; i <= this.pad; i++) f[at + i * step] = 2 * f[at] - f[at - i * step];
    }
  }

  /** Starts a signal at the tile's first sample: pads before it, and filters the padding. */
  open(): void {
    this.reflect(0, -1);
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

  /** Pairs the longest runs of the tile with the matching lanes or rows of a block. */
  #eachRun(block: Lanes, start: number, copy: (lanes: Lanes, k: number, at: number) => void): void {
    let lanes = this.across ? block.transposed() : block;
    if (this.across && isInterleaved(block) && this.#step === block.count) {
      lanes = new Lanes(block, block.offset, 1, 0, block.count * block.length, 1);
    }
    const stride = this.across ? this.#step : this.#laneStride;
    for (let k = 0, at = this.#at(0, start); k < lanes.count; k++, at += stride) {
      copy(lanes, k, at);
    }
  }
}

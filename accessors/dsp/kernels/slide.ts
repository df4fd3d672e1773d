import { type Lanes, loadKernels } from "dimwise/kit";
import { plainTaps } from "./taps.plain.js";
import wasm from "./taps.wasm.js";

export const tapKernels = loadKernels(wasm, plainTaps);

/** The number of results in a tile: a multiple of the 12 that the kernel gives at a time. */
export const TILE = 2040;

/** What lies beyond the ends of a lane: zeros, or its point reflection in the end sample. */
export type Extension = "zeros" | "odd";

/** Fills `into` with a lane's samples from `start` on, which may reach beyond either end. */
export function readExtended(
  input: Lanes,
  lane: number,
  into: Float64Array,
  start: number,
  extension: Extension,
): void {
  const { length } = input;
  const head = Math.min(into.length, Math.max(0, -start));
  const tail = Math.max(head, Math.min(into.length, length - start));
  if (head < tail) input.read(lane, into.subarray(head, tail), start + head);
  if (extension === "zeros") return void into.fill(0, 0, head).fill(0, tail);
  const mirror = (edge: number, i: number): number =>
    2 * Number(input.get(lane, edge)) - Number(input.get(lane, 2 * edge - start - i));
  for (let i = 0; i < head; i++) into[i] = mirror(0, i);
  for (let i = tail; i < into.length; i++) into[i] = mirror(length - 1, i);
}

/**
 * Result i is the product of the taps with the samples from i - `before` on. Returns the lanes that
 * gave a NaN. Lanes take turns tile by tile, so that those that share cache lines fetch them once.
 */
export function slide(
  input: Lanes,
  output: Lanes,
  taps: ArrayLike<number>,
  before: number,
  extension: Extension,
): Set<number> {
  const { run, heap } = tapKernels();
  const [to, from] = [taps.length, taps.length + TILE];
  heap.reserve(8 * (from + TILE + taps.length));
  const { f64 } = heap;
  f64.set(taps);
  const spoilt = new Set<number>();
  for (let start = 0; start < output.length; start += TILE) {
    const n = Math.min(TILE, output.length - start);
    const [rounded, end] = [12 * Math.ceil(n / 12), from + n + taps.length - 1];
    const [samples, results] = [f64.subarray(from, end), f64.subarray(to, to + n)];
    f64.fill(0, end, end + rounded - n);
    for (let k = 0; k < input.count; k++) {
      readExtended(input, k, samples, start - before, extension);
      if (Number.isNaN(run.slide(8 * to, rounded, 8 * from, 0, taps.length))) spoilt.add(k);
      output.write(k, results, start);
    }
  }
  return spoilt;
}

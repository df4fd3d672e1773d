import { DimwiseError } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import { isSmooth, type Plan, planFor, rootTable, type Tables, tablesFor } from "./plan.js";
import type { Workspace } from "./workspace.js";

/** A kernel's memory ends at 2 GiB. */
const MAX_SCRATCH = 2.1e9;

/** The length of the complex transform behind one of n samples: even real ones go two to a point. */
const pointsOf = (n: number, real: boolean): number => (real && n % 2 === 0 ? n / 2 : n);

/** The bins in the transform of n samples. Those of real ones stop at the Nyquist frequency. */
export const binsOf = (n: number, real: boolean): number => (real ? Math.floor(n / 2) + 1 : n);

/** About how many bytes a transform needs for its data, its tables and its work. */
export function scratchOf(n: number, real: boolean): number {
  const points = pointsOf(n, real);
  return points * (isSmooth(points) ? 42 : 160);
}

/** Refuses a transform that is empty or cannot fit, before anything of its size is allocated. */
export function requireFit(op: string, n: number, real: boolean): void {
  if (n < 1) {
    const message = `${op}: there are no samples to transform. Select at least one.`;
    throw new DimwiseError("SIGNAL_TOO_SHORT", message);
  }
  if (scratchOf(n, real) <= MAX_SCRATCH) return;
  throw new DimwiseError(
    "LIMIT_EXCEEDED",
    `${op}: a transform of length ${n} needs ${(scratchOf(n, real) / 1e9).toPrecision(3)} GB of scratch, ` +
      `over the limit of ${MAX_SCRATCH / 1e9} GB. Use a shorter one, or a length with only small prime factors.`,
  );
}

/** A batch of slots, each of which holds n samples or, once transformed in place, their bins. */
export class Fourier {
  readonly bins: number;
  /** How many slots there are. Short signals go many at a time, and at least two to a vector. */
  readonly batch: number;
  readonly #points: number;
  readonly #plan: Plan;
  readonly #stride: number;
  readonly #first: number;
  readonly #twiddles: number = 0;
  readonly #tables: Tables | undefined;

  /** Use `Fourier.of`. */
  private constructor(
    private readonly space: Workspace,
    readonly n: number,
    readonly real: boolean,
    invertible: boolean,
  ) {
    const points = (this.#points = pointsOf(n, real));
    this.bins = binsOf(n, real);
    this.batch = points > 4096 ? 1 : 2 * Math.min(8, Math.ceil(256 / points));
    this.#plan = planFor(space, points, invertible ? points : Math.min(points, this.bins));
    this.#stride = 16 * (points + 4);
    this.#first = space.allocate((this.batch * this.#stride) / 8);
    if (points === n) return;
    this.#tables = tablesFor(space, points);
    // -i exp(-2 pi i k / n) / 2
    const count = Math.floor(points / 2) + 1;
    this.#twiddles = rootTable(space, count, 4 * n, (k) => 4 * k + n);
    space.run.scale(this.#twiddles, count, 0.5, 0.5);
  }

  /** `inverse` needs `invertible`. Without it, an odd real transform may skip the mirrored bins. */
  static of(space: Workspace, n: number, real: boolean, invertible = false): Fourier {
    const whole = invertible || !real || n % 2 === 0;
    return space.cached(`slots ${n} ${real} ${whole}`, () => new Fourier(space, n, real, whole));
  }

  slot(k: number): number {
    return this.#first + k * this.#stride;
  }

  samples(k: number): Float64Array {
    return this.space.view(this.slot(k), this.real ? this.n : 2 * this.n);
  }

  spectrum(k: number): Float64Array {
    return this.space.view(this.slot(k), 2 * this.bins);
  }

  /** Fills a slot with a lane's samples from `start`, which may be negative, and zeros around them. */
  load(k: number, input: Lanes, lane: number, start = 0, length = this.n): void {
    readPadded(input, lane, this.samples(k), !this.real, start, length);
  }

  /** Fills a slot with a lane's bins from `start` on, and zeros for those that it lacks. */
  loadBins(k: number, input: Lanes, lane: number, start = 0): void {
    readPadded(input, lane, this.spectrum(k), true, start, this.bins);
  }

  /** Calls a function on so many signals, as many at a time as there are slots. */
  inBatches(signals: number, fn: (first: number, count: number) => void): void {
    const { batch } = this;
    for (let first = 0; first < signals; first += batch)
      fn(first, Math.min(batch, signals - first));
  }

  /** Turns the samples of the first `count` slots into bins. */
  forward(count: number): void {
    const { space, n } = this;
    const packed = this.#points < n;
    for (let k = 0; k < count && this.real && !packed; k++)
      widen(space.view(this.slot(k), 2 * n), n);
    this.#plan(this.#first, this.#stride, count);
    const { f64 } = space;
    for (let k = 0; k < count && this.real; k++) {
      const at = this.slot(k) / 8;
      if (packed) {
        f64[at + n] = f64[at] - f64[at + 1];
        f64[at + n + 1] = 0;
        f64[at] += f64[at + 1];
        space.run.untangle(this.slot(k), this.#points, this.#twiddles);
      }
      f64[at + 1] = 0;
    }
  }

  /** Takes from each of the first `count` slots its two `levels`, and multiplies it by the window. */
  taper(count: number, window: number, levels: Float64Array): void {
    const pairs = this.real ? Math.ceil(this.n / 2) : this.n;
    for (let k = 0; k < count; k++)
      this.space.run.taper(this.slot(k), pairs, window, levels[2 * k], levels[2 * k + 1]);
  }

  /** Whether one call of the kernel takes segments all the way to their powers. */
  get fused(): boolean {
    return this.#tables !== undefined;
  }

  /** The `powers` kernel, if `fused`: by default on the slots, in place. */
  powers(
    count: number,
    window: number,
    averaged: number,
    [to, stride, from, hop]: readonly number[] = [
      this.#first,
      this.#stride,
      this.#first,
      this.#stride,
    ],
  ): number {
    const [[roots, work], n, twiddles] = [this.#tables as Tables, this.#points, this.#twiddles];
    const { powers } = this.space.run;
    return powers(to, stride, from, hop, count, n, window, averaged, roots, twiddles, work);
  }

  /** Turns the bins of the first `count` slots into samples, times `gain`. */
  inverse(count: number, gain = 1): void {
    const { space, n } = this;
    const points = this.#points;
    const { f64, run } = space;
    const factor = gain / points;
    if (points < n) {
      for (let k = 0; k < count; k++) {
        const at = this.slot(k) / 8;
        f64[at + 1] = (factor * (f64[at] - f64[at + n])) / 2;
        f64[at] = (factor * (f64[at] + f64[at + n])) / 2;
        run.tangle(this.slot(k), points, this.#twiddles, factor);
      }
      return this.#plan(this.#first, this.#stride, count);
    }
    // An inverse DFT is a forward one between two conjugations.
    for (let k = 0; k < count; k++) {
      run.scale(this.slot(k), this.bins, 1, -1);
      if (this.real) mirror(space.view(this.slot(k), 2 * n));
    }
    this.#plan(this.#first, this.#stride, count);
    for (let k = 0; k < count; k++) {
      run.scale(this.slot(k), n, factor, -factor);
      if (!this.real) continue;
      for (let i = 1, at = this.slot(k) / 8; i < n; i++) f64[at + i] = f64[at + 2 * i];
    }
  }
}

/** Spreads the first n doubles out as complex numbers. */
function widen(values: Float64Array, n: number): void {
  for (let i = n - 1; i >= 0; i--) {
    values[2 * i] = values[i];
    values[2 * i + 1] = 0;
  }
}

/** Completes the spectrum of an odd number of real samples from its first half. */
function mirror(bins: Float64Array): void {
  bins[1] = 0;
  for (let low = 2, high = bins.length - 2; low < high; low += 2, high -= 2) {
    bins[high] = bins[low];
    bins[high + 1] = -bins[low + 1];
  }
}

/** Fills `into` with up to `length` samples from `start` on, and with zeros where the lane has none. */
function readPadded(
  input: Lanes,
  lane: number,
  into: Float64Array,
  complex: boolean,
  start: number,
  length: number,
): void {
  const width = input.dtype === "complex128" ? 2 : 1;
  const from = Math.min(length, Math.max(0, -start));
  const to = Math.max(from, Math.min(length, input.length - start));
  if (width * (to - from) === into.length) return void input.read(lane, into, start);
  into.fill(0, 0, width * from).fill(0, width * to);
  if (to > from) input.read(lane, into.subarray(width * from, width * to), start + from);
  if (complex && width === 1) widen(into, to);
}

import { DimwiseError } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import { Fourier } from "./fft/fourier.js";
import type { Workspace } from "./fft/workspace.js";
import type { Segmenting } from "./segmenting.js";
import { windowOf } from "./windows.js";

/**
 * The window, scaled so that the squared moduli of a segment's bins are a density or a power. With a
 * `width` of 2, each weight comes twice, for the two parts of a complex sample.
 */
export function scaledWindow(
  { op, window, nperseg, scaling, rate }: Segmenting,
  width = 1,
  factor = 1,
): Float64Array {
  const weights = windowOf(window, nperseg);
  let sum = 0;
  for (let i = 0; i < nperseg; i++)
    sum += scaling === "density" ? weights[i] * weights[i] : weights[i];
  if (sum === 0) {
    const message = `${op}: the window's weights sum to zero, so it cannot be scaled. Choose another.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const gain = factor / (scaling === "density" ? Math.sqrt(rate * sum) : sum);
  for (let i = 0; i < nperseg; i++) weights[i] *= gain;
  return width === 1 ? weights : new Float64Array(2 * nperseg).map((_, i) => weights[i >> 1]);
}

/** Takes the least-squares slope from every `step`th value, and leaves their mean as it is. */
function removeSlope(values: Float64Array, first: number, step: number, n: number): void {
  const middle = (n - 1) / 2;
  let moment = 0;
  for (let i = 0; i < n; i++) moment += (i - middle) * (values[first + i * step] - values[first]);
  const slope = n > 1 ? (12 * moment) / (n * (n * n - 1)) : 0;
  for (let i = 0; i < n; i++) values[first + i * step] -= slope * (i - middle);
}

/** About how many samples the segments of one stretch have in all. */
const STRETCH = 2 ** 14;

export interface Sweep {
  /** The segments in each lane. */
  readonly count: number;
  /** Where the first one starts. Before and after a lane, its samples are zeros. */
  readonly start?: number;
  /** How many segments of one lane come before the next lane has its turn. */
  readonly turn?: number;
  /** Whether to give one input's squared moduli in place of its bins. */
  readonly squared?: boolean;
  /**
   * Gets pointers to the bins of a segment in the first input, and in any second. Squared moduli
   * may come for several segments at once, one row after another.
   */
  visit(lane: number, segment: number, first: number, second: number, rows: number): void;
}

/** Reads, detrends, tapers and transforms segments while they are in the cache. */
export class Segmenter {
  readonly bins: number;
  readonly #fourier: Fourier;
  /** The pairs of doubles in a segment. */
  readonly #pairs: number;
  readonly #window: number;
  readonly #total: number;
  /** What to take from the two halves of each pair, in each slot. */
  readonly #levels: Float64Array;
  /** The first input's bins, while the second's are computed. */
  readonly #held: number;
  /** Room for the powers of a stretch, and for its samples. */
  #stretch: readonly [number, number] | undefined;

  /** Every bin comes multiplied by `factor`. */
  constructor(
    private readonly space: Workspace,
    private readonly params: Segmenting,
    inputs = 1,
    factor = 1,
  ) {
    const { nperseg, nfft, onesided } = params;
    this.#fourier = Fourier.of(space, nfft, onesided);
    this.bins = this.#fourier.bins;
    this.#pairs = onesided ? Math.ceil(nperseg / 2) : nperseg;
    this.#levels = new Float64Array(2 * this.#fourier.batch);
    const width = onesided ? 1 : 2;
    this.#window = space.allocate(width * nfft + 1);
    this.#total = space.allocate(2);
    this.#held = space.allocate((inputs - 1) * this.#fourier.batch * 2 * this.bins);
    space
      .view(this.#window, width * nfft + 1)
      .fill(0, width * nperseg)
      .set(scaledWindow(params, width, factor));
  }

  /** Visits the segments of each lane in order, and returns the lanes in which it may have met NaN. */
  sweep(inputs: readonly Lanes[], sweep: Sweep): Set<number> {
    const { count, start = 0, squared } = sweep;
    const { nperseg, nfft, hop, detrend } = this.params;
    const asTheyAre = nperseg === nfft && detrend !== "linear" && start === 0;
    const suspects =
      squared && this.#fourier.fused && asTheyAre && count >= 4
        ? this.#byStretches(inputs[0], sweep)
        : this.#bySlots(inputs, sweep);
    const unread = start + (count - 1) * hop + nperseg;
    for (let lane = 0; lane < inputs[0].count && unread < inputs[0].length; lane++) {
      for (const input of inputs) if (!this.#prepare(0, input, lane, unread)) suspects.add(lane);
    }
    return suspects;
  }

  /** The samples over which a mean is taken out of each segment, if any is. */
  get #averaged(): number {
    return this.params.detrend ? this.params.nperseg : 0;
  }

  /** Segments that need no padding are taken straight from one copy of the stretch that they share. */
  #byStretches(input: Lanes, { count, turn = 1, visit }: Sweep): Set<number> {
    const [{ space, bins }, { nperseg, hop }] = [this, this.params];
    const most = 2 * Math.ceil(STRETCH / 2 / nperseg);
    const span = (rows: number): number => (rows - 1) * hop + nperseg;
    const [to, from] = (this.#stretch ??= [
      space.allocate(most * bins),
      space.allocate(span(most)),
    ]);
    const places = [to, 8 * bins, from, 8 * hop] as const;
    const each = turn * Math.ceil(most / turn);
    const suspects = new Set<number>();
    for (let first = 0; first < count; first += each) {
      const end = Math.min(count, first + each);
      for (let lane = 0; lane < input.count; lane++) {
        for (let segment = first; segment < end; segment += most) {
          const rows = Math.min(most, end - segment);
          input.read(lane, space.view(from, span(rows)), segment * hop);
          const sum = this.#fourier.powers(rows, this.#window, this.#averaged, places);
          if (Number.isNaN(sum)) suspects.add(lane);
          visit(lane, segment, to, to, rows);
        }
      }
    }
    return suspects;
  }

  #bySlots(
    inputs: readonly Lanes[],
    { count, start = 0, turn = 16, squared, visit }: Sweep,
  ): Set<number> {
    const [fourier, { hop }] = [this.#fourier, this.params];
    const suspects = new Set<number>();
    const [lanes, segments] = [new Int32Array(fourier.batch), new Array<number>(fourier.batch)];
    const heldAt = (k: number): number => this.#held + 16 * this.bins * k;
    const transform = (input: Lanes, waiting: number): void => {
      for (let k = 0; k < waiting; k++) {
        if (!this.#prepare(k, input, lanes[k], start + segments[k] * hop)) suspects.add(lanes[k]);
      }
      if (squared && fourier.fused)
        return void fourier.powers(waiting, this.#window, this.#averaged);
      fourier.taper(waiting, this.#window, this.#levels);
      fourier.forward(waiting);
      for (let k = 0; squared && k < waiting; k++)
        this.space.run.square(fourier.slot(k), this.bins);
    };
    const flush = (waiting: number): void => {
      transform(inputs[0], waiting);
      if (inputs.length > 1) {
        for (let k = 0; k < waiting; k++) this.space.f64.set(fourier.spectrum(k), heldAt(k) / 8);
        transform(inputs[1], waiting);
      }
      for (let k = 0; k < waiting; k++) {
        const slot = fourier.slot(k);
        visit(lanes[k], segments[k], inputs.length > 1 ? heldAt(k) : slot, slot, 1);
      }
    };

    // Lanes take turns, so that those that lie side by side in memory share what the cache holds.
    let waiting = 0;
    for (let first = 0; first < count; first += turn) {
      for (let lane = 0; lane < inputs[0].count; lane++) {
        for (let segment = first; segment < Math.min(count, first + turn); segment++) {
          lanes[waiting] = lane;
          segments[waiting++] = segment;
          if (waiting < fourier.batch) continue;
          flush(waiting);
          waiting = 0;
        }
      }
    }
    if (waiting > 0) flush(waiting);
    return suspects;
  }

  /** Puts a segment in a slot, less any slope, finds its mean, and tells whether it is free of NaN. */
  #prepare(k: number, input: Lanes, lane: number, start: number): boolean {
    const { nperseg, nfft, detrend, onesided } = this.params;
    const { run, f64 } = this.space;
    const slot = this.#fourier.slot(k);
    this.#fourier.load(k, input, lane, start, nperseg);
    if (onesided) f64[slot / 8 + nfft] = 0;
    if (detrend === "linear") {
      removeSlope(f64, slot / 8, onesided ? 1 : 2, nperseg);
      if (!onesided) removeSlope(f64, slot / 8 + 1, 2, nperseg);
    }
    run.total(slot, this.#pairs, this.#total);
    const first = f64[this.#total / 8];
    const second = f64[this.#total / 8 + 1];
    const level = detrend ? (onesided ? first + second : first) / nperseg : 0;
    this.#levels[2 * k] = level;
    this.#levels[2 * k + 1] = detrend && !onesided ? second / nperseg : level;
    return !Number.isNaN(first + second);
  }
}

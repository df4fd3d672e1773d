// SciPy's resample_poly with its defaults: a Kaiser-windowed sinc, and zeros beyond the ends.
import { windowedSinc } from "../design/windowed-sinc.js";
import { windowOf } from "../spectral/windows.js";
import { defineSignalOperation } from "./signal-operation.js";
import { readExtended, tapKernels, TILE } from "./slide.js";

/** A ratio of rates in lowest terms. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** The taps on each side of the filter's middle, at the upsampled rate. */
const halfLength = ({ up, down }: Ratio): number => (up === down ? 0 : 10 * Math.max(up, down));

/** The most taps that meet samples in any one result. */
const rowLength = (ratio: Ratio): number => Math.ceil((2 * halfLength(ratio) + 1) / ratio.up);

export const resampledLength = (length: number, { up, down }: Ratio): number =>
  Math.ceil((length * up) / down);

/** A turn is `up` results from `down` samples. The kernel gives twelve runs of whole turns at a time. */
const RUNS = 12;

/** The turns in each run of a whole tile. */
const turnsOf = ({ up, down }: Ratio): number => Math.ceil(TILE / RUNS / Math.max(up, down / 8));

/** Where the results, the samples and their woven copy lie after the bank, and where they end. */
function layoutOf(ratio: Ratio): [to: number, from: number, woven: number, end: number] {
  const [count, turns] = [rowLength(ratio), turnsOf(ratio)];
  const to = ratio.up * count;
  const from = to + RUNS * turns * ratio.up;
  const woven = 8 * Math.ceil((from + RUNS * turns * ratio.down + count) / 8);
  return [to, from, woven, woven + RUNS * (turns * ratio.down + count)];
}

let latest: (Ratio & { readonly bank: Float64Array }) | undefined;

/** Row p holds the taps p, p + up, p + 2 up and so on, last first. The latest bank is kept. */
function bankOf(ratio: Ratio): Float64Array {
  const { up, down } = ratio;
  if (latest?.up === up && latest.down === down) return latest.bank;
  const window = windowOf(["kaiser", 5], 2 * halfLength(ratio) + 1, true);
  const count = rowLength(ratio);
  const bank = new Float64Array(up * count);
  windowedSinc("lowpass", [1 / Math.max(up, down)], window).forEach((tap, i) => {
    bank[(i % up) * count + count - 1 - Math.floor(i / up)] = up * tap;
  });
  latest = { up, down, bank };
  return bank;
}

export const runPolyphase = defineSignalOperation<Ratio>({
  name: "dsp.polyphase",
  resultLength: resampledLength,
  overlap: (ratio) => ({
    before: rowLength(ratio),
    after: Math.ceil(halfLength(ratio) / ratio.up),
    inputStep: ratio.down,
    outputStep: ratio.up,
  }),
  scratch: (_length, ratio) => 8 * (ratio.up * rowLength(ratio) + layoutOf(ratio)[3]),
  run(input, output, ratio, context) {
    const { up, down } = ratio;
    const [bank, count] = [bankOf(ratio), rowLength(ratio)];
    const [to, from, woven, end] = layoutOf(ratio);
    const tile = from - to;
    const { run, heap } = tapKernels();
    heap.reserve(8 * end);
    heap.f64.set(bank);
    const first = resampledLength(context.start, ratio);
    const spoilt = new Set<number>();
    for (let start = 0; start < output.length; start += tile) {
      const n = Math.min(tile, output.length - start);
      const reach = (first + start) * down + halfLength(ratio);
      const phase = reach % up;
      const oldest = (reach - phase) / up - (count - 1) - context.start;
      const turns = Math.ceil(n / RUNS / up);
      const each = Math.min(n, turns * up);
      const samples = heap.f64.subarray(from, from + RUNS * turns * down + count);
      const results = heap.f64.subarray(to, to + n);
      for (let k = 0; k < input.count; k++) {
        readExtended(input, k, samples, oldest, "zeros");
        const sum = run.polyphase(
          8 * to,
          each,
          8 * from,
          8 * woven,
          0,
          count,
          phase,
          up,
          down,
          turns,
        );
        if (Number.isNaN(sum)) spoilt.add(k);
        output.write(k, results, start);
      }
    }
    return spoilt;
  },
});

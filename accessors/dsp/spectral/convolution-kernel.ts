import { defineOperation } from "dimwise/core";
import { floatResult, isInteger, Lanes } from "dimwise/kit";
import type { GapParams } from "../gaps.js";
import { slide } from "../kernels/slide.js";
import { laneOf } from "../kernels/views.js";
import { Fourier, scratchOf } from "./fft/fourier.js";
import { fastLength } from "./fft/plan.js";
import { withWorkspace, type Workspace } from "./fft/workspace.js";
import { runWithGaps } from "./mend.js";

export interface ConvolutionParams extends GapParams {
  /** The second signal, if it is a plain list and not a second input. */
  readonly taps?: readonly number[] | undefined;
  /** The length of the second signal. */
  readonly m: number;
  /** Whether the second signal is reversed and conjugated, as in a correlation. */
  readonly reversed: boolean;
  /** The place of the first result in the full convolution. */
  readonly from: number;
  /** How many more results there are than samples of the first signal. */
  readonly extra: number;
  readonly keepsSamples: boolean;
}

/** The length of the transforms that convolve n samples with m, unless it is quicker to round it up. */
export const blockFor = (n: number, m: number): number =>
  Math.min(n + m - 1, 2 ** Math.ceil(Math.log2(Math.max(1024, 4 * m))));

const holdsIntegers = ({ dtype }: Lanes): boolean => dtype === "bool" || isInteger(dtype);

const allFinite = (values: Float64Array): boolean => values.every(Number.isFinite);

/** Up to so many taps, the sum of products itself is quicker than transforms. */
const MAX_DIRECT = 48;

function direct(x: Lanes, y: Lanes, output: Lanes, from: number): number[] {
  const along = (lanes: Lanes, to: Lanes, k: number): Set<number> =>
    slide(lanes, to, y.read(k).reverse(), y.length - 1 - from, "zeros");
  if (y.laneStride === 0) return [...along(x, output, 0)];
  const lanes = Array.from({ length: x.count }, (_, k) => k);
  return lanes.filter((k) => along(laneOf(x, k), laneOf(output, k), k).size > 0);
}

interface Blocks {
  /** The place of the first result in the full convolution. */
  readonly from: number;
  /** Whether to take the conjugate of `y`. */
  readonly conjugate?: boolean;
  /** Whether the results are known to be whole numbers. */
  readonly whole?: boolean;
}

/**
 * Overlap-save: each block is convolved in a circle by FFT, and the results that wrapped round are
 * dropped. A sample that is not finite spoils only the results that it reaches, and not its block.
 */
function overlapSave(
  space: Workspace,
  x: Lanes,
  y: Lanes,
  output: Lanes,
  { from, conjugate = false, whole = false }: Blocks,
): number[] {
  const [{ run }, m] = [space, y.length];
  const width = output.dtype === "complex128" ? 2 : 1;
  const size = fastLength(space, blockFor(x.length, m));
  const fourier = Fourier.of(space, size, width === 1, true);
  const [response, total] = [space.allocate(2 * fourier.bins), space.allocate(2)];
  // A block that holds the whole convolution has nothing that wraps.
  const lead = size >= x.length + m - 1 ? from : m - 1;
  const fresh = size - lead;
  const suspects = new Set<number>();

  /** Zeroes what is not finite in a slot, and returns where it was. */
  const clean = (slot: number): number[] => {
    run.total(fourier.slot(slot), (size * width) / 2, total);
    if (allFinite(space.view(total, 2))) return [];
    const [values, places] = [fourier.samples(slot), [] as number[]];
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue;
      values[i] = 0;
      places.push(i >> (width - 1));
    }
    return places;
  };

  for (let lane = 0; lane < x.count; lane++) {
    if (lane === 0 || y.laneStride !== 0) {
      fourier.load(0, y, lane);
      if (conjugate && width === 2) run.scale(fourier.slot(0), m, 1, -1);
      fourier.forward(1);
      space.f64.set(fourier.spectrum(0), response / 8);
    }
    if (!allFinite(space.view(response, 2))) suspects.add(lane);
    fourier.inBatches(Math.ceil(output.length / fresh), (first, count) => {
      const holes = Array.from({ length: count }, (_, k) => {
        fourier.load(k, x, lane, from + (first + k) * fresh - lead);
        return clean(k);
      });
      fourier.forward(count);
      for (let k = 0; k < count; k++)
        run.multiply(fourier.slot(k), fourier.slot(k), response, fourier.bins, 1, 1);
      fourier.inverse(count);
      for (let k = 0; k < count; k++) {
        const values = fourier.samples(k);
        let reached = 0;
        for (const at of holes[k]) {
          values.fill(NaN, Math.max(reached, width * at), width * (at + m));
          reached = width * (at + m);
        }
        if (reached > 0) suspects.add(lane);
        if (whole) for (let i = 0; i < values.length; i++) values[i] = Math.round(values[i]) + 0;
        output.write(lane, values.subarray(width * lead), (first + k) * fresh);
      }
    });
  }
  return [...suspects];
}

const sharedBy = (storage: Float64Array, { count }: Lanes): Lanes =>
  new Lanes({ storage, dtype: "float64" }, 0, count, 0, storage.length, 1);

/** The full convolution of each lane with the taps, from its result `from` on. Returns the lanes with NaN. */
export function convolveByBlocks(
  x: Lanes,
  taps: Float64Array,
  output: Lanes,
  from: number,
): number[] {
  return withWorkspace((space) => overlapSave(space, x, sharedBy(taps, x), output, { from }));
}

export const convolveLanes = defineOperation<ConvolutionParams>({
  name: "dsp.convolve",
  dtype: (dtypes) => floatResult(dtypes),
  shape: ([length], { extra }) => [Math.max(0, length + extra)],
  overlap({ taps, gaps, m, from }) {
    if (!taps || gaps === "interpolate" || gaps === "split") return undefined;
    // Pieces share at least a sample, so that one of them sees where a gap begins.
    return { before: Math.max(0, m - 1 - from), after: Math.max(1, from) };
  },
  scratch: (length, { m }) => 2 * scratchOf(blockFor(length, m), false),
  run([input, other], output, params, context) {
    const { taps, m, reversed, from, keepsSamples } = params;
    const second = taps ? sharedBy(Float64Array.from(taps), input) : other;
    // Whole numbers give whole numbers, so the rounding of the transforms can be taken back.
    const whole =
      holdsIntegers(input) && (taps ? taps.every(Number.isInteger) : holdsIntegers(other));
    const compute = ([x, given]: readonly Lanes[], result: Lanes): number[] => {
      const { offset, count, laneStride, step } = given;
      const y = reversed
        ? new Lanes(given, offset + (m - 1) * step, count, laneStride, m, -step)
        : given;
      if (m <= MAX_DIRECT && result.dtype !== "complex128") return direct(x, y, result, from);
      return withWorkspace((space) =>
        overlapSave(space, x, y, result, { from, conjugate: reversed, whole }),
      );
    };
    if (output.length > 0)
      runWithGaps([input, second], output, params, context, { compute, keepsSamples });
  },
});

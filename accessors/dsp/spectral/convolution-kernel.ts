import { defineOperation } from "dimwise/core";
import { floatResult, isInteger, Lanes } from "dimwise/kit";
import type { GapParams } from "../gaps.js";
import { Fourier, scratchOf } from "./fft/fourier.js";
import { fastLength } from "./fft/plan.js";
import { withWorkspace, type Workspace } from "./fft/workspace.js";
import { laneFrom, runWithGaps } from "./mend.js";
import { inBatches } from "./transform-kernels.js";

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

const allFinite = (values: Float64Array): boolean => values.every(Number.isFinite);

/** The sum of products itself, which for so little work is both quicker and exact where it can be. */
function direct(x: Lanes, y: Lanes, output: Lanes, from: number): number[] {
  const [samples, taps] = [new Float64Array(x.length), new Float64Array(y.length)];
  const sums = new Float64Array(output.length);
  const suspects: number[] = [];
  for (let k = 0; k < x.count; k++) {
    x.read(k, samples);
    y.read(k, taps);
    let total = 0;
    for (let i = 0; i < sums.length; i++) {
      const at = from + i;
      const last = Math.min(at, taps.length - 1);
      let sum = 0;
      for (let j = Math.max(0, at - samples.length + 1); j <= last; j++)
        sum += taps[j] * samples[at - j];
      total += sums[i] = sum;
    }
    output.write(k, sums);
    if (Number.isNaN(total)) suspects.push(k);
  }
  return suspects;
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
  params: ConvolutionParams,
  whole: boolean,
): number[] {
  const { from, m, reversed } = params;
  const { run } = space;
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
      if (reversed && width === 2) run.scale(fourier.slot(0), m, 1, -1);
      fourier.forward(1);
      space.f64.set(fourier.spectrum(0), response / 8);
    }
    if (!allFinite(space.view(response, 2))) suspects.add(lane);
    inBatches(fourier, Math.ceil(output.length / fresh), (first, count) => {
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
    const second = taps
      ? new Lanes(laneFrom(Float64Array.from(taps)), 0, input.count, 0, m, 1)
      : other;
    // Whole numbers give whole numbers, so the rounding of the transforms can be taken back.
    const whole = isWhole(input) && (taps ? taps.every(Number.isInteger) : isWhole(other));
    const compute = ([x, given]: readonly Lanes[], result: Lanes): number[] => {
      const { offset, count, laneStride, step } = given;
      const y = reversed
        ? new Lanes(given, offset + (m - 1) * step, count, laneStride, m, -step)
        : given;
      const small = Math.min(x.length, m) * result.length <= 4096;
      if (small && result.dtype !== "complex128") return direct(x, y, result, from);
      return withWorkspace((space) => overlapSave(space, x, y, result, params, whole));
    };
    if (output.length > 0)
      runWithGaps([input, second], output, params, context, { compute, keepsSamples });
  },
});

const isWhole = ({ dtype }: Lanes): boolean => dtype === "bool" || isInteger(dtype);

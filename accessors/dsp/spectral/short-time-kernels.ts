import { defineOperation } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import { binsOf, Fourier, scratchOf } from "./fft/fourier.js";
import { withWorkspace } from "./fft/workspace.js";
import { runWithGaps } from "./mend.js";
import { overlapOf } from "./power-kernels.js";
import { scaledWindow, Segmenter } from "./segmenter.js";
import type { Segmenting } from "./segmenting.js";
import { requireBins } from "./transform-kernels.js";

/** The segments, centred on every `hop`th sample, that cover a lane from its first sample to its last. */
export const centresIn = (length: number, { nperseg, hop }: Segmenting): number =>
  Math.ceil((length - (nperseg % 2)) / hop) + 1;

const scratch = (_: number, { nfft, onesided }: Segmenting): number =>
  2 * scratchOf(nfft, onesided);

export const analyse = defineOperation<Segmenting>({
  name: "dsp.stft",
  dtype: () => "complex128",
  shape: ([length], params) => [centresIn(length, params), binsOf(params.nfft, params.onesided)],
  overlap: (params) => overlapOf(params, params.nperseg >> 1, params.nperseg),
  scratch,
  run(inputs, output, params, context) {
    withWorkspace((space) => {
      const segmenter = new Segmenter(space, params);
      const { bins } = segmenter;
      const compute = (lanes: readonly Lanes[], result: Lanes): Set<number> =>
        segmenter.sweep(lanes, {
          count: result.length / bins,
          start: -(params.nperseg >> 1),
          visit: (lane, segment, at) =>
            result.write(lane, space.view(at, 2 * bins), segment * bins),
        });
      runWithGaps(inputs, output, params, context, { compute });
    });
  },
});

function overlapAdd(
  sums: Float64Array,
  weights: Float64Array,
  samples: Float64Array,
  window: Float64Array,
): void {
  for (let i = 0; i < window.length; i++) {
    const weight = window[i];
    sums[i] += samples[i] * weight;
    weights[i] += weight * weight;
  }
}

function divide(sums: Float64Array, weights: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) sums[i] /= weights[i];
}

/** Weighted overlap-add: the signal whose transform is nearest to the given one (Griffin and Lim). */
export const synthesise = defineOperation<Segmenting>({
  name: "dsp.istft",
  dtype: (_, { onesided }) => (onesided ? "float64" : "complex128"),
  shape: ([length], { nfft, onesided, hop }) => [(length / binsOf(nfft, onesided)) * hop],
  overlap({ nperseg, hop, nfft, onesided }) {
    const bins = binsOf(nfft, onesided);
    const reach = bins * Math.ceil(nperseg / hop);
    return { before: reach, after: reach, inputStep: bins, outputStep: hop };
  },
  scratch,
  run([input], output, params, context) {
    const { nperseg, hop, nfft, onesided } = params;
    const width = onesided ? 1 : 2;
    const window = scaledWindow(params, width);
    // What segments have added so far to the samples from the next one's start on, and with what weight.
    const [sums, weights] = [new Float64Array(window.length), new Float64Array(window.length)];

    /** Stores the first `hop` of those samples, which no later segment reaches, and moves on. */
    const emit = (lane: number, start: number): void => {
      divide(sums, weights, width * hop);
      const skipped = Math.max(0, -start);
      if (skipped < hop && start < output.length) {
        output.write(lane, sums.subarray(width * skipped, width * hop), start + skipped);
      }
      for (const values of [sums, weights]) values.copyWithin(0, width * hop).fill(0, -width * hop);
    };

    withWorkspace((space) => {
      const fourier = Fourier.of(space, nfft, onesided, true);
      for (let lane = 0; lane < input.count; lane++) {
        let [start, spoilt] = [-(nperseg >> 1), false];
        fourier.inBatches(input.length / fourier.bins, (first, count) => {
          for (let k = 0; k < count; k++)
            fourier.loadBins(k, input, lane, (first + k) * fourier.bins);
          fourier.inverse(count);
          for (let k = 0; k < count; k++, start += hop) {
            const samples = fourier.samples(k);
            overlapAdd(sums, weights, samples, window);
            spoilt ||= Number.isNaN(samples[0]);
            emit(lane, start);
          }
        });
        for (const end = start + nperseg; start < end; start += hop) emit(lane, start);
        if (spoilt) requireBins(input, lane, params, context);
      }
    });
  },
});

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
    withWorkspace((space) => {
      const fourier = Fourier.of(space, nfft, onesided, true);
      const pairs = Math.ceil((width * nperseg) / 2);
      // The last two hold what segments have added so far, from the next one's start on.
      const pointers = [0, 1, 2, 3].map(() => space.allocate(2 * pairs));
      const [windowAt, squaresAt, sumsAt, weightsAt] = pointers;
      const [window, squares, sums, weights] = pointers.map((at) =>
        space.view(at, 2 * pairs).fill(0),
      );
      window.set(scaledWindow(params, width));
      squares.set(window.map((weight) => weight * weight));

      /** Stores the next `hop` samples, which no later segment reaches, and moves on. */
      const emit = (lane: number, start: number): void => {
        divide(sums, weights, width * hop);
        const skipped = Math.max(0, -start);
        if (skipped < hop && start < output.length) {
          output.write(lane, sums.subarray(width * skipped, width * hop), start + skipped);
        }
        for (const values of [sums, weights]) {
          values.copyWithin(0, width * hop).fill(0, width * (nperseg - hop));
        }
      };

      for (let lane = 0; lane < input.count; lane++) {
        let [start, spoilt] = [-(nperseg >> 1), false];
        fourier.inBatches(input.length / fourier.bins, (first, count) => {
          for (let k = 0; k < count; k++)
            fourier.loadBins(k, input, lane, (first + k) * fourier.bins);
          fourier.inverse(count);
          for (let k = 0; k < count; k++, start += hop) {
            spoilt ||= Number.isNaN(space.f64[fourier.slot(k) / 8]);
            space.run.taper(fourier.slot(k), pairs, windowAt, 0, 0);
            space.run.add(sumsAt, fourier.slot(k), pairs);
            space.run.add(weightsAt, squaresAt, pairs);
            emit(lane, start);
          }
        });
        for (const end = start + nperseg; start < end; start += hop) emit(lane, start);
        if (spoilt) requireBins(input, lane, params, context);
      }
    });
  },
});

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
      const length = width * nperseg;
      // The last two hold what segments have added so far, from the next one's start on.
      const pointers = [0, 1, 2, 3].map(() => space.allocate(length + 1));
      const [window, nothing, sums, weights] = pointers;
      for (const at of pointers) space.view(at, length + 1).fill(0);
      space.view(window, length).set(scaledWindow(params, width));

      /** Adds the segment in a slot, and stores the next `hop` samples, which no later one reaches. */
      const emit = (lane: number, start: number, slot: number, taper: number): void => {
        space.run.overlapAdd(slot, taper, sums, weights, length, width * hop);
        const skipped = Math.max(0, -start);
        if (skipped >= hop || start >= output.length) return;
        const samples = space.view(slot + 8 * width * skipped, width * (hop - skipped));
        output.write(lane, samples, start + skipped);
      };

      for (let lane = 0; lane < input.count; lane++) {
        let [start, spoilt] = [-(nperseg >> 1), false];
        fourier.inBatches(input.length / fourier.bins, (first, count) => {
          for (let k = 0; k < count; k++)
            fourier.loadBins(k, input, lane, (first + k) * fourier.bins);
          fourier.inverse(count);
          for (let k = 0; k < count; k++, start += hop) {
            spoilt ||= Number.isNaN(space.f64[fourier.slot(k) / 8]);
            emit(lane, start, fourier.slot(k), window);
          }
        });
        for (const end = start + nperseg; start < end; start += hop) {
          fourier.samples(0).fill(0);
          emit(lane, start, fourier.slot(0), nothing);
        }
        if (spoilt) requireBins(input, lane, params, context);
      }
    });
  },
});

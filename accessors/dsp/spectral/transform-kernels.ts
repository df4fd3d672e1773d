// The kernels that transform whole lanes.
import { defineOperation, type LaneContext } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import type { GapParams } from "../gaps.js";
import { binsOf, Fourier, scratchOf } from "./fft/fourier.js";
import { withWorkspace } from "./fft/workspace.js";
import { partsOf, runWithGaps, spoiltLanes } from "./mend.js";

export interface TransformParams extends GapParams {
  readonly n: number;
  /** Whether the samples are real, and so the bins one-sided. */
  readonly real: boolean;
  readonly gain: number;
}

/** Calls a function on the lanes of a block, as many at a time as there are slots. */
export function inBatches(
  { batch }: Fourier,
  lanes: number,
  fn: (first: number, count: number) => void,
): void {
  for (let first = 0; first < lanes; first += batch) fn(first, Math.min(batch, lanes - first));
}

const scratch = (_: number, { n, real }: TransformParams): number => scratchOf(n, real);

export const forwardTransform = defineOperation<TransformParams>({
  name: "dsp.fft",
  dtype: () => "complex128",
  shape: (_, { n, real }) => [binsOf(n, real)],
  scratch,
  run(inputs, output, params, context) {
    const { n, real, gain } = params;
    withWorkspace((space) => {
      const fourier = Fourier.of(space, n, real);
      const compute = ([input]: readonly Lanes[], result: Lanes): number[] => {
        inBatches(fourier, input.count, (first, count) => {
          for (let k = 0; k < count; k++) fourier.load(k, input, first + k);
          fourier.forward(count);
          for (let k = 0; k < count; k++) {
            if (gain !== 1) space.run.scale(fourier.slot(k), fourier.bins, gain, gain);
            result.write(first + k, fourier.spectrum(k));
          }
        });
        return spoiltLanes(result);
      };
      runWithGaps(inputs, output, params, context, { compute });
    });
  },
});

/** Refuses a lane of bins that has NaN among its numbers, unless it is to spread. */
export function requireBins(
  input: Lanes,
  lane: number,
  { op, gaps }: GapParams,
  context: LaneContext,
): void {
  if (gaps === "propagate") return;
  const parts = partsOf(input).map((part) => part.read(lane));
  const missing = Array.from(parts[0], (_, i) => parts.some((part) => Number.isNaN(part[i])));
  if (!missing.includes(true) || !missing.includes(false)) return;
  const advice = `Set bins that are to be left out to 0, or pass { gaps: "propagate" }.`;
  context.fail(lane, missing.indexOf(true), "MISSING_VALUES", `${op}: there is a NaN`, advice);
}

export const inverseTransform = defineOperation<TransformParams>({
  name: "dsp.ifft",
  dtype: (_, { real }) => (real ? "float64" : "complex128"),
  shape: (_, { n }) => [n],
  scratch,
  run([input], output, params, context) {
    withWorkspace((space) => {
      const fourier = Fourier.of(space, params.n, params.real, true);
      inBatches(fourier, input.count, (first, count) => {
        for (let k = 0; k < count; k++) fourier.loadBins(k, input, first + k);
        fourier.inverse(count, params.gain);
        for (let k = 0; k < count; k++) output.write(first + k, fourier.samples(k));
      });
    });
    for (const lane of spoiltLanes(output)) requireBins(input, lane, params, context);
  },
});

/** Turns every frequency back by a quarter cycle. Zero and Nyquist have no phase to turn, and go. */
function shiftPhase(bins: Float64Array, n: number): void {
  for (let i = 2; i < bins.length; i += 2) {
    const re = bins[i];
    bins[i] = bins[i + 1];
    bins[i + 1] = -re;
  }
  // A product, so that NaN stays NaN.
  bins[0] *= 0;
  if (n % 2 === 0) bins[n] = bins[n + 1] = 0;
}

/** The analytic signal of real lanes, or only its modulus. */
export const analyticSignal = defineOperation<GapParams & { readonly modulus: boolean }>({
  name: "dsp.hilbert",
  dtype: ([dtype], { modulus }) =>
    !modulus ? "complex128" : dtype === "float32" ? dtype : "float64",
  scratch: (length) => scratchOf(length, true),
  run(inputs, output, params, context) {
    const TILE = 1024;
    const [samples, tile] = [new Float64Array(TILE), new Float64Array(2 * TILE)];

    /** Pairs a lane's samples with their Hilbert transform, a tile at a time. */
    const store = (input: Lanes, result: Lanes, lane: number, shifted: Float64Array): void => {
      for (let start = 0; start < shifted.length; start += TILE) {
        const count = Math.min(TILE, shifted.length - start);
        input.read(lane, samples, start);
        if (params.modulus) {
          for (let i = 0; i < count; i++) tile[i] = modulusOf(samples[i], shifted[start + i]);
        } else {
          for (let i = 0; i < count; i++) {
            tile[2 * i] = samples[i];
            tile[2 * i + 1] = shifted[start + i];
          }
        }
        result.write(lane, params.modulus ? tile.subarray(0, count) : tile, start);
      }
    };

    const compute = ([input]: readonly Lanes[], result: Lanes): number[] => {
      withWorkspace((space) => {
        const fourier = Fourier.of(space, input.length, true, true);
        inBatches(fourier, input.count, (first, count) => {
          for (let k = 0; k < count; k++) fourier.load(k, input, first + k);
          fourier.forward(count);
          for (let k = 0; k < count; k++) shiftPhase(fourier.spectrum(k), fourier.n);
          fourier.inverse(count);
          for (let k = 0; k < count; k++) store(input, result, first + k, fourier.samples(k));
        });
      });
      return spoiltLanes(result);
    };
    runWithGaps(inputs, output, params, context, { compute, keepsSamples: true });
  },
});

/** `Math.hypot` is slow, and needed only where a square would overflow or vanish. */
function modulusOf(re: number, im: number): number {
  const square = re * re + im * im;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re, im);
}

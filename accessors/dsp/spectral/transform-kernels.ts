// The kernels that transform whole lanes.
import { defineOperation, type LaneContext } from "dimwise/core";
import type { Lanes } from "dimwise/kit";
import type { GapParams } from "../gaps.js";
import { laneOf } from "../kernels/views.js";
import { binsOf, Fourier, scratchOf } from "./fft/fourier.js";
import { withWorkspace, type Workspace } from "./fft/workspace.js";
import { holesIn, runWithGaps, spoiltLanes } from "./mend.js";
import { inTiles } from "./tiles.js";

export interface TransformParams extends GapParams {
  readonly n: number;
  /** Whether the samples are real, and so the bins one-sided. */
  readonly real: boolean;
  readonly gain: number;
}

/** Calls a function on the lanes of a block, as many at a time as there are slots. */
function eachBatch(
  fourier: Fourier,
  input: Lanes,
  output: Lanes,
  fn: (input: Lanes, output: Lanes, first: number, count: number) => void,
): void {
  inTiles(input, output, (from, to) =>
    fourier.inBatches(from.count, (first, count) => fn(from, to, first, count)),
  );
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
        eachBatch(fourier, input, result, (from, to, first, count) => {
          for (let k = 0; k < count; k++) fourier.load(k, from, first + k);
          fourier.forward(count);
          for (let k = 0; k < count; k++) {
            if (gain !== 1) space.run.scale(fourier.slot(k), fourier.bins, gain, gain);
            to.write(first + k, fourier.spectrum(k));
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
  const holes = holesIn([laneOf(input, lane)]);
  const first = holes.findIndex(Number.isNaN);
  if (first < 0 || holes.every(Number.isNaN)) return;
  const advice = `Set bins that are to be left out to 0, or pass { gaps: "propagate" }.`;
  context.fail(lane, first, "MISSING_VALUES", `${op}: there is a NaN`, advice);
}

export const inverseTransform = defineOperation<TransformParams>({
  name: "dsp.ifft",
  dtype: (_, { real }) => (real ? "float64" : "complex128"),
  shape: (_, { n }) => [n],
  scratch,
  run([input], output, params, context) {
    withWorkspace((space) => {
      const fourier = Fourier.of(space, params.n, params.real, true);
      eachBatch(fourier, input, output, (from, to, first, count) => {
        for (let k = 0; k < count; k++) fourier.loadBins(k, from, first + k);
        fourier.inverse(count, params.gain);
        for (let k = 0; k < count; k++) to.write(first + k, fourier.samples(k));
      });
    });
    for (const lane of spoiltLanes(output)) requireBins(input, lane, params, context);
  },
});

/** Turns every frequency back by a quarter cycle. Zero and Nyquist have no phase to turn, and go. */
function shiftPhase({ run }: Workspace, fourier: Fourier, k: number): void {
  const [bins, { n }] = [fourier.spectrum(k), fourier];
  run.turnBack(fourier.slot(k) + 16, fourier.bins - 1);
  // A product, so that NaN stays NaN.
  bins[0] *= 0;
  if (n % 2 === 0) bins[n] = bins[n + 1] = 0;
}

const TILE = 1024;

/** Replaces the real parts with the moduli. */
function toModuli(re: Float64Array, im: Float64Array): void {
  for (let i = 0; i < im.length; i++) {
    const square = re[i] * re[i] + im[i] * im[i];
    // `Math.hypot` is slow, and needed only where a square would overflow or vanish.
    re[i] = square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re[i], im[i]);
  }
}

/** The analytic signal of real lanes, or only its modulus. */
export const analyticSignal = defineOperation<GapParams & { readonly modulus: boolean }>({
  name: "dsp.hilbert",
  dtype: ([dtype], { modulus }) =>
    !modulus ? "complex128" : dtype === "float32" ? dtype : "float64",
  scratch: (length) => scratchOf(length, true),
  run(inputs, output, params, context) {
    const compute = ([input]: readonly Lanes[], result: Lanes): number[] => {
      withWorkspace((space) => {
        const fourier = Fourier.of(space, input.length, true, true);
        const [real, joined] = [space.allocate(TILE), space.allocate(2 * TILE)];
        const [samples, tile] = [space.view(real, TILE), space.view(joined, 2 * TILE)];

        /** Joins a lane's samples with their Hilbert transform in slot k, a tile at a time. */
        const store = (from: Lanes, to: Lanes, lane: number, k: number): void => {
          for (let start = 0; start < from.length; start += TILE) {
            const [imag, n] = [fourier.slot(k) + 8 * start, Math.min(TILE, from.length - start)];
            from.read(lane, samples, start);
            if (params.modulus) toModuli(samples, space.view(imag, n));
            else space.run.interleave(joined, real, imag, Math.ceil(n / 2));
            to.write(lane, params.modulus ? samples : tile, start);
          }
        };

        eachBatch(fourier, input, result, (from, to, first, count) => {
          for (let k = 0; k < count; k++) fourier.load(k, from, first + k);
          fourier.forward(count);
          for (let k = 0; k < count; k++) shiftPhase(space, fourier, k);
          fourier.inverse(count);
          for (let k = 0; k < count; k++) store(from, to, first + k, k);
        });
      });
      return spoiltLanes(result);
    };
    runWithGaps(inputs, output, params, context, { compute, keepsSamples: true });
  },
});

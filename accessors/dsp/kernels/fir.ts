// SciPy's lfilter and filtfilt, for a filter with no feedback.
import type { Lanes } from "dimwise/kit";
import { convolveByBlocks } from "../spectral/convolution-kernel.js";
import { defineSignalOperation } from "./signal-operation.js";
import { slide, TILE } from "./slide.js";
import { oneLane, someSamples } from "./views.js";

export interface TapParams {
  readonly taps: readonly number[];
  readonly zeroPhase: boolean;
}

/** The one filter that has the effect of these taps run forwards and then backwards. */
function autocorrelation(taps: readonly number[]): Float64Array {
  const both = new Float64Array(2 * taps.length - 1);
  slide(oneLane(Float64Array.from(taps)), oneLane(both), taps, taps.length - 1, "zeros");
  return both;
}

/** From about this many taps on, an FFT is quicker than the sum of products. */
const FFT_TAPS = 64;

/** Runs a symmetric filter, centred, over the odd extension of each lane. */
function thereAndBack(input: Lanes, output: Lanes, taps: Float64Array): Iterable<number> {
  const reach = (taps.length - 1) / 2;
  if (taps.length < FFT_TAPS || input.length < 4 * taps.length) {
    return slide(input, output, taps, reach, "odd");
  }
  const spoilt = convolveByBlocks(input, taps, output, reach);
  // The FFT took zeros to lie beyond the ends, so the results that reach them are done again.
  for (const start of [0, input.length - reach]) {
    slide(input, someSamples(output, start, start + reach), taps, reach - start, "odd");
  }
  return spoilt;
}

/** Blocks and chunks of one call share its taps. */
const prepared = new WeakMap<readonly number[], Float64Array>();

export const runTaps = defineSignalOperation<TapParams>({
  name: "dsp.taps",
  minLength: ({ taps, zeroPhase }) => (zeroPhase ? 3 * taps.length + 1 : 0),
  overlap: ({ taps, zeroPhase }) => ({
    before: taps.length - 1,
    after: zeroPhase ? taps.length - 1 : 0,
  }),
  scratch: (_length, { taps }) => 16 * TILE + 1024 * taps.length,
  run(input, output, { taps, zeroPhase }) {
    // One pass never uses the FFT, whose rounding would depend on where a stream is cut.
    if (!zeroPhase) return slide(input, output, taps.toReversed(), taps.length - 1, "zeros");
    const both = prepared.get(taps) ?? autocorrelation(taps);
    prepared.set(taps, both);
    return thereAndBack(input, output, both);
  },
});

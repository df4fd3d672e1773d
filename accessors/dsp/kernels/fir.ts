// SciPy's lfilter and filtfilt, for a filter with no feedback.
import { defineSignalOperation } from "./signal-operation.js";
import { slide, TILE } from "./slide.js";
import { oneLane } from "./views.js";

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

/** Blocks and chunks of one call share its taps. */
const prepared = new WeakMap<readonly number[], Float64Array>();

export const runTaps = defineSignalOperation<TapParams>({
  name: "dsp.taps",
  minLength: ({ taps, zeroPhase }) => (zeroPhase ? 3 * taps.length + 1 : 0),
  overlap: ({ taps, zeroPhase }) => ({
    before: taps.length - 1,
    after: zeroPhase ? taps.length - 1 : 0,
  }),
  scratch: (_length, { taps }) => 16 * (TILE + 3 * taps.length),
  run(input, output, { taps, zeroPhase }) {
    if (!zeroPhase) return slide(input, output, taps.toReversed(), taps.length - 1, "zeros");
    const both = prepared.get(taps) ?? autocorrelation(taps);
    prepared.set(taps, both);
    return slide(input, output, both, taps.length - 1, "odd");
  },
});

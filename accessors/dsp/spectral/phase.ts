import {
  type Container,
  type DataArray,
  defineOperation,
  type Floating,
  type Reshaped,
} from "dimwise/core";
import { defineOptions, is, mapNodes } from "dimwise/kit";
import { chooseDim } from "../dimension.js";
import { type GapParams, refuseGap } from "../gaps.js";
import { type DimOptions, dimShape, type GapOptions, gapShape } from "../options.js";
import { type SignalOptions, signalShape } from "../options.js";
import { mapSignals } from "../sampling.js";
import { requireFit } from "./fft/fourier.js";
import { mapNumeric } from "./map-numeric.js";
import { analyticSignal } from "./transform-kernels.js";
import { unitsOf } from "./units.js";

const readSignal = defineOptions(signalShape);

function analytic<Result>(op: string, x: Container, given: unknown, modulus: boolean): Result {
  const options = readSignal(op, given);
  return mapSignals(op, x, options, (node, { dim, length }) => {
    requireFit(op, length, true);
    return analyticSignal(node, { op, dim, params: { op, gaps: options.gaps, modulus } });
  });
}

/**
 * The analytic signal: the signal itself, with its Hilbert transform as the imaginary part.
 *
 * @example
 * unwrap(hilbert(x).angle()); // the instantaneous phase
 */
export function hilbert<X extends Container>(
  x: X,
  options?: SignalOptions<X>,
): Reshaped<X, never, never, "complex128"> {
  return analytic("hilbert", x, options, false);
}

/**
 * The amplitude envelope, which is the modulus of the analytic signal.
 *
 * @example
 * envelope(bandpass(eeg, [8, 12]));
 */
export function envelope<X extends Container>(x: X, options?: SignalOptions<X>): Floating<X> {
  return analytic("envelope", x, options, true);
}

export interface UnwrapOptions<X = unknown> extends DimOptions<X>, GapOptions {
  /** The length of a whole turn. By default 2 pi, or 360 if the units are degrees. */
  readonly period?: number | undefined;
  /** The least jump that is taken for a wrap. By default half a period. */
  readonly discont?: number | undefined;
}

const readUnwrap = defineOptions(() => ({
  ...dimShape(),
  ...gapShape(),
  period: is.number().positive().optional(),
  discont: is.number().min(0).default(0),
}));

/** What a lane carries: whether it has had a number, the last one, and the turns added so far. */
const [SEEN, LAST, TURNS, STATE] = [0, 1, 2, 3];

interface UnwrapParams extends GapParams {
  readonly period: number;
  readonly discont: number;
}

/**
 * Unwraps in place the values from `start` on in a lane. Returns the place in the lane of a gap that
 * is not allowed, or else -1.
 */
function unwrapTile(
  values: Float64Array,
  start: number,
  state: Float64Array,
  params: UnwrapParams,
): number {
  const { gaps, period, discont } = params;
  const least = Math.max(discont, period / 2);
  let seen = state[SEEN];
  let last = state[LAST];
  let turns = state[TURNS];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) {
      if (!gaps && seen) return start + i;
      if (gaps === "propagate") turns = NaN;
      if (gaps === "split") seen = turns = 0;
      continue;
    }
    if (!gaps && !seen && start + i > 0) return 0;
    const jump = Math.abs(value - last);
    // Counting whole turns keeps rounding from building up. A tie goes to the smaller change.
    if (seen && jump >= least) turns += Math.ceil(jump / period - 0.5) * (2 * +(value < last) - 1);
    values[i] = value + turns * period;
    last = value;
    seen = 1;
  }
  state.set([seen, last, turns]);
  return -1;
}

const TILE = 2048;

const unwrapLanes = defineOperation<UnwrapParams>({
  name: "dsp.unwrap",
  carry: () => ({ size: STATE, direction: "forward" }),
  run([input], output, params, context) {
    const tile = new Float64Array(TILE);
    for (let start = 0; start < input.length; start += TILE) {
      const values = tile.subarray(0, input.length - start);
      for (let k = 0; k < input.count; k++) {
        const state = context.forward.subarray(k * STATE);
        const gap = unwrapTile(input.read(k, values, start), context.start + start, state, params);
        if (gap >= 0) refuseGap(params.op, context, k, gap - context.start);
        output.write(k, values, start);
      }
    }
  },
});

/**
 * Adds whole turns to a phase, so that it never jumps by more than half of one.
 *
 * @example
 * unwrap(heading, { period: 360 });
 */
export function unwrap<X extends Container>(x: X, options?: UnwrapOptions<X>): Floating<X> {
  const op = "unwrap";
  const { gaps, discont, ...given } = readUnwrap(op, options);
  const dim = chooseDim(op, x, given.dim);
  const each = (array: DataArray): DataArray => {
    if (!array.dims.includes(dim)) return array;
    const degrees = /^(deg|°)/i.test(unitsOf(array.attrs) ?? "");
    const period = given.period ?? (degrees ? 360 : 2 * Math.PI);
    return unwrapLanes(array, { op, dim, params: { op, gaps, period, discont } });
  };
  return mapNodes(op, x, (node) => mapNumeric(node, each), { dim });
}

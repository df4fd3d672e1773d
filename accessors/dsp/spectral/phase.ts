import * as z from "zod";
import {
  type Container,
  type DataArray,
  defineOperation,
  type Floating,
  type Reshaped,
} from "dimwise/core";
import { defineOptions, mapNodes } from "dimwise/kit";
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
  period: z.number().positive().optional(),
  discont: z.number().min(0).default(0),
}));

/** What a lane carries: whether it has had a number, the last one, and the turns added so far. */
const [SEEN, LAST, TURNS, STATE] = [0, 1, 2, 3];

const unwrapLanes = defineOperation<GapParams & { period: number; discont: number }>({
  name: "dsp.unwrap",
  carry: () => ({ size: STATE, direction: "forward" }),
  run([input], output, { op, gaps, period, discont }, context) {
    const values = new Float64Array(input.length);
    const least = Math.max(discont, period / 2);
    for (let k = 0; k < input.count; k++) {
      const state = context.forward.subarray(k * STATE);
      let [seen, last, turns] = [state[SEEN], state[LAST], state[TURNS]];
      input.read(k, values);
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (Number.isNaN(value)) {
          if (!gaps && seen) refuseGap(op, context, k, i);
          if (gaps === "propagate") turns = NaN;
          if (gaps === "split") seen = turns = 0;
          continue;
        }
        if (!gaps && !seen && context.start + i > 0) refuseGap(op, context, k, -context.start);
        const jump = Math.abs(value - last);
        // Counting whole turns keeps rounding from building up. A tie goes to the smaller change.
        if (seen && jump >= least)
          turns -= Math.sign(value - last) * Math.ceil(jump / period - 0.5);
        values[i] = value + turns * period;
        last = value;
        seen = 1;
      }
      state.set([seen, last, turns]);
      output.write(k, values);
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

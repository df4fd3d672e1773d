import { type Attrs, type Container, DimwiseError, type Floating, type Length } from "dimwise/core";
import { defineOptions, is, mapNodes, type Node, show, withUnits } from "dimwise/kit";
import { MAX_TAPS, requireAtMost } from "./design/design.js";
import { chooseDim } from "./dimension.js";
import { runMedian } from "./kernels/median.js";
import { runSavgol } from "./kernels/savitzky-golay.js";
import { runDetrend } from "./kernels/trend.js";
import { type SignalOptions, signalShape } from "./options.js";
import { mapSignals, type Sampling, samplingOf, stepsIn } from "./sampling.js";
import { periodUnit, quotient, unitsOf } from "./spectral/units.js";

/** Past this degree, the powers that a fit is made of are too alike for float64. */
const MAX_DEGREE = 15;

export interface SavgolOptions<X = unknown> extends SignalOptions<X> {
  /** The degree of the polynomial. Default 2. */
  readonly order?: number | undefined;
  /** Which derivative to give, with respect to the coordinate: per second on a time axis. Default 0. */
  readonly deriv?: number | undefined;
}

export interface DetrendOptions<X = unknown> extends SignalOptions<X> {
  /** Whether to remove the least-squares line, which is the default, or the mean. */
  readonly type?: "linear" | "constant" | undefined;
}

const readSavgol = defineOptions(() => ({
  ...signalShape(),
  order: is.int().min(0).max(MAX_DEGREE).default(2),
  deriv: is.int().min(0).default(0),
}));
const readMedfilt = defineOptions(signalShape);
const readDetrend = defineOptions(() => ({
  ...signalShape(),
  type: is.oneOf(["linear", "constant"]).default("linear"),
}));

/** An odd number of samples: the one given, or the nearest to a duration. */
function samplesIn(op: string, window: Length, sampling: () => Sampling): number {
  const subject = `${op}: window`;
  const samples =
    typeof window === "string"
      ? 2 * Math.floor(stepsIn(subject, window, sampling()) / 2) + 1
      : window;
  if (typeof samples !== "number" || samples % 2 !== 1) {
    const expected = `an odd number of samples, or a duration such as "2 s"`;
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${subject} is ${show(window)}, but must be ${expected}.`,
    );
  }
  requireAtMost(subject, samples, MAX_TAPS, "Decimate first");
  return samples;
}

/** The attrs of a derivative: "m" gives "m/s", then "m/s^2". */
function derived(attrs: Attrs, deriv: number, { units }: Sampling): Attrs {
  if (deriv === 0) return attrs;
  const first = quotient(unitsOf(attrs), periodUnit(units));
  return withUnits(attrs, first && deriv > 1 ? `${first}^${deriv}` : first);
}

/**
 * Smooths or differentiates by fitting a polynomial to each window: the Savitzky-Golay filter.
 *
 * @example
 * savgol(position, 11, { order: 3, deriv: 1 });
 */
export function savgol<X extends Container>(
  x: X,
  window: Length,
  options?: SavgolOptions<X>,
): Floating<X> {
  const op = "savgol";
  const { order, deriv, gaps, ...rest } = readSavgol(op, options);
  return mapSignals(op, x, rest, (node, sampling) => {
    const samples = samplesIn(op, window, () => sampling);
    if (order >= samples || deriv > order) {
      throw new DimwiseError(
        "INVALID_OPTION",
        `${op}: expected deriv <= order < window, but they are ${deriv}, ${order} and ${samples}. ` +
          `${deriv > order ? "Raise the order" : "Widen the window, or lower the order"}.`,
      );
    }
    return runSavgol(node, {
      op,
      gaps,
      dim: sampling.dim,
      params: { window: samples, order, deriv, rate: Math.sign(sampling.step) * sampling.rate },
      attrs: (attrs) => derived(attrs, deriv, sampling),
      advice: "Select more, or narrow the window",
    });
  });
}

/**
 * The median of each window, which removes spikes and keeps edges. As in SciPy, zeros lie beyond the
 * ends. With a window in samples, the labels need not be even.
 *
 * @example
 * medfilt(pressure, 5);
 */
export function medfilt<X extends Container>(
  x: X,
  window: Length,
  options?: SignalOptions<X>,
): Floating<X> {
  const op = "medfilt";
  const { gaps, ...rest } = readMedfilt(op, options);
  const dim = chooseDim(op, x, rest.dim);
  const each = (node: Node): Container => {
    const samples = samplesIn(op, window, () => samplingOf(op, node, dim, rest));
    return runMedian(node, { op, gaps, dim, params: { window: samples } });
  };
  return mapNodes(op, x, each, { dim });
}

/**
 * Removes each lane's least-squares line, or its mean.
 *
 * @example
 * detrend(co2);
 * detrend(eeg, { type: "constant" });
 */
export function detrend<X extends Container>(x: X, options?: DetrendOptions<X>): Floating<X> {
  const op = "detrend";
  const { type, gaps, ...rest } = readDetrend(op, options);
  const [dim, linear] = [chooseDim(op, x, rest.dim), type === "linear"];
  const each = (node: Node): Container => {
    // A line through positions is one through labels only if those are even.
    if (linear && node.sizes[dim] > 2) samplingOf(op, node, dim, rest);
    return runDetrend(node, { op, gaps, dim, params: { linear } });
  };
  return mapNodes(op, x, each, { dim });
}

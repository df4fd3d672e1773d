import { type Container, copy, DimwiseError, dropVars, type Floating, thin } from "dimwise/core";
import { defineOptions, is, isNumeric, type Node, validate } from "dimwise/kit";
import { toSections } from "./design/bilinear.js";
import { requireAtMost } from "./design/design.js";
import { butter } from "./design/prototypes.js";
import { frequencyOf, showFrequency } from "./frequency.js";
import { gridFrom } from "./grid.js";
import { marginOf, runDecimation } from "./kernels/decimation.js";
import { runSections } from "./kernels/iir.js";
import { type Ratio, resampledLength, runPolyphase } from "./kernels/polyphase.js";
import { type Frequency, type SignalOptions, signalShape } from "./options.js";
import { mapSignals, type Sampling } from "./sampling.js";
import { doubtInStep } from "./spacing.js";

/** The largest term of a ratio of rates. The filter has twenty times as many taps. */
const MAX_TERM = 2 ** 17;
const MAX_FACTOR = 100_000;
const MAX_MARGIN = 2 ** 14;

const readOptions = defineOptions(signalShape);

/**
 * Keeps every qth sample, after an order-8 zero-phase Butterworth filter at 0.8 of the new Nyquist
 * frequency.
 *
 * @example
 * decimate(eeg, 4);
 */
export function decimate<X extends Container>(
  x: X,
  q: number,
  options?: SignalOptions<X>,
): Floating<X> {
  const op = "decimate";
  const { gaps, ...rest } = readOptions(op, options);
  validate(`${op}: q`, is.int().min(1), q);
  requireAtMost(`${op}: q`, q, MAX_FACTOR, "Decimate in stages");
  const sections = toSections(butter(8), "lowpass", [0.8 / q]);
  return mapSignals(op, x, rest, (node, { dim }) => {
    if (q > 1 && !gaps && marginOf({ sections, q }) <= MAX_MARGIN) {
      const { coords } = thin(node, { [dim]: q });
      return runDecimation(node, { op, dim, params: { sections, q }, coords });
    }
    // Gaps and long memories reach across pieces, so then the whole lane is filtered first.
    const params = { sections, zeroPhase: true };
    const kept = thin(runSections(node, { op, gaps, dim, params }) as Node, { [dim]: q });
    // The copy lets go of the full-length result.
    return copy(q > 1 ? withoutText(kept, dim) : kept);
  });
}

/** Drops a Dataset's text and time variables along a dimension, as any change of its length does. */
function withoutText(node: Node, dim: string): Node {
  if (node.kind === "DataArray") return node;
  const along = Object.entries(node.dataVars).filter(([, { dims }]) => dims.includes(dim));
  return dropVars(
    node,
    along.filter(([, { dtype }]) => !isNumeric(dtype)).map(([name]) => name),
  );
}

/** The first convergent of a number's continued fraction that is within a relative tolerance of it. */
function simplestRatio(value: number, tolerance: number): Ratio {
  let [up, down, earlierUp, earlierDown] = [1, 0, 0, 1];
  for (let rest = value; Math.max(up, down) <= MAX_TERM; rest = 1 / (rest % 1)) {
    const term = Math.floor(rest);
    [up, down, earlierUp, earlierDown] = [
      term * up + earlierUp,
      term * down + earlierDown,
      up,
      down,
    ];
    if (Math.abs(up / down / value - 1) <= tolerance) break;
  }
  return { up, down };
}

/** The ratio of a new rate to the present one, which is known only as exactly as its labels are. */
function ratioFor(op: string, given: Frequency, sampling: Sampling, fromLabels: boolean): Ratio {
  const { labels } = sampling;
  const rate = frequencyOf(`${op}: rate`, given, sampling);
  const shown = `${op}: rate is ${showFrequency(rate, sampling)}`;
  if (!(rate > 0 && rate < Infinity)) {
    throw new DimwiseError("OUT_OF_RANGE", `${shown}, but must be finite and above zero.`);
  }
  const doubt = labels && fromLabels ? doubtInStep(op, labels) : 0;
  const ratio = simplestRatio(rate / sampling.rate, 1e-12 + doubt);
  if (Math.max(ratio.up, ratio.down) <= MAX_TERM) return ratio;
  throw new DimwiseError(
    "LIMIT_EXCEEDED",
    `${shown}, whose ratio to ${showFrequency(sampling.rate, sampling)} is no fraction with terms up ` +
      `to ${MAX_TERM}. Choose a simpler ratio, or give the exact present rate as { sampleRate }.`,
  );
}

/**
 * Changes the sample rate by a rational factor, with a polyphase filter as in SciPy's `resample_poly`.
 * `rate` is the new rate, or the new interval as a duration. With no coordinate it is the factor.
 *
 * @example
 * resamplePoly(audio, 48000);
 */
export function resamplePoly<X extends Container>(
  x: X,
  rate: Frequency,
  options?: SignalOptions<X>,
): Floating<X> {
  const op = "resamplePoly";
  const { gaps, ...rest } = readOptions(op, options);
  return mapSignals(op, x, rest, (node, sampling) => {
    const { dim, labels, step } = sampling;
    const ratio = ratioFor(op, rate, sampling, rest.sampleRate === undefined);
    const length = resampledLength(sampling.length, ratio);
    requireAtMost(`${op}: the new length`, length, 2 ** 32, "Choose a lower rate, or select less");
    const spacing = (step * ratio.down) / ratio.up;
    const coords =
      labels && labels.dtype !== "string" && length > 0
        ? { [dim]: gridFrom(op, labels, Number(labels.variable.dense.at(0)), spacing, length) }
        : undefined;
    return runPolyphase(node, { op, gaps, dim, params: ratio, coords });
  });
}

import { type Attrs, type Combined, type Container, type DataArray, dataArray } from "dimwise/core";
import { DimwiseError, type DType, slice } from "dimwise/core";
import { defineOptions, is, isContainer, isNumeric, isTime, type Node } from "dimwise/kit";
import { show, timeScaleOf, validate, withUnits } from "dimwise/kit";
import { labelsOf, requireLength } from "../dimension.js";
import { labelsOn, type Line } from "../grid.js";
import { type SignalOptions, signalShape } from "../options.js";
import { mapSignals, type Sampling } from "../sampling.js";
import { evenStep } from "../spacing.js";
import { exactLineOf } from "./axes.js";
import { blockFor, convolveLanes } from "./convolution-kernel.js";
import { requireFit } from "./fft/fourier.js";
import { refuseSplit } from "./mend.js";
import { requirePartner } from "./partner.js";
import type { Along, DimOf, Paired } from "./types.js";
import { product, unitsOf } from "./units.js";

export interface ConvolveOptions<X = unknown> extends SignalOptions<X> {
  /** Every result; the middle ones, as many as `x` has; or those with no padding. Default `"full"`. */
  readonly mode?: "full" | "same" | "valid" | undefined;
}

/** A labelled signal along the same dimension, or a plain list of numbers. */
export type Partner = Container | ArrayLike<number>;

/** The dtypes that two signals can give. */
export type Mixed<X, Y> = [X | Y] extends [{ readonly dtype: "float64" } | ArrayLike<number>]
  ? "float64"
  : [X | Y] extends [{ readonly dtype: Exclude<DType, "complex128"> } | ArrayLike<number>]
    ? "float32" | "float64"
    : "complex128" | "float32" | "float64";

const readOptions = defineOptions(() => ({
  ...signalShape(),
  mode: is.oneOf(["full", "same", "valid"]).default("full"),
}));

/** Where the second signal starts, in the units of the first one's labels, if it has labels. */
function startOf(
  op: string,
  sampling: Sampling,
  other: Node,
  checked: boolean,
): number | undefined {
  const { dim, labels: own, step } = sampling;
  const labels = labelsOf(other, dim);
  if (!own || !labels || own.dtype === "string" || labels.dtype === "string") return undefined;
  const refuse = (fault: string): never => {
    throw new DimwiseError("MISALIGNED", `${op}: along ${show(dim)} the two signals ${fault}.`);
  };
  const [scale, theirs] = [timeScaleOf(own), timeScaleOf(labels)];
  const [unit, given] = [unitsOf(own.attrs), unitsOf(labels.attrs)];
  const epochs = [unit, given].map((units) => units?.split(/\ssince\s/i)[1]);
  const comparable =
    scale && theirs
      ? !(epochs[0] && epochs[1] && unit !== given)
      : !isTime(own.dtype) && !isTime(labels.dtype) && (!unit || !given || unit === given);
  if (!comparable || (own.calendar && labels.calendar && own.calendar !== labels.calendar)) {
    refuse("have labels of different units or calendars. Convert one, or drop its labels");
  }
  const factor = scale && theirs ? theirs / scale : 1;
  const theirStep = checked && labels.size > 1 ? factor * evenStep(op, labels) : step;
  // Over the shorter signal, they may drift apart by as much as labels may stray.
  const span = Math.min(labels.size, sampling.length) - 1;
  if (Math.abs(theirStep - step) * span > Math.abs(step) * Math.min(0.25, 0.1 * span)) {
    refuse(`step by ${step} and by ${theirStep}. Bring them to one rate with resamplePoly`);
  }
  // Dates cannot be added to dates, nor taken from durations.
  const isDate = (each: DataArray, k: number): boolean => each.dtype === "datetime" || !!epochs[k];
  const fits = op === "convolve" ? !isDate(labels, 1) : isDate(own, 0) === isDate(labels, 1);
  return fits ? factor * Number(labels.variable.dense.at(0)) : undefined;
}

/** The line of lags: how far the first signal's labels are ahead of those that they meet. */
function lagLine(line: Line, start: number | undefined): Line {
  const units = unitsOf(line.attrs)?.replace(/\s+since\s.*/i, "");
  const lags = { dim: "lag", start: line.start - (start ?? line.start), step: line.step };
  return isTime(line.dtype)
    ? { ...lags, dtype: "timedelta", attrs: {} }
    : { ...lags, dtype: "float64", attrs: { units } };
}

function slide<Result>(
  op: "convolve" | "correlate",
  x: Container,
  y: Partner,
  given: unknown,
): Result {
  const { mode, ...options } = readOptions(op, given);
  const reversed = op === "correlate";
  const keepsSamples = !reversed && mode === "same";
  if (!keepsSamples) refuseSplit(op, options);
  const list = ArrayBuffer.isView(y) ? Array.from(y as Float64Array) : y;
  const error = "expected a labelled signal or a list of finite numbers";
  const taps = isContainer(y)
    ? undefined
    : validate(op, is.array(is.custom<number>(Number.isFinite, error), error), list);

  const each = (node: Node, sampling: Sampling, other?: Node): Node => {
    const { dim, length: n } = sampling;
    if (other) requirePartner(op, node, other, dim);
    const m = taps?.length ?? other?.sizes[dim] ?? n;
    requireLength(op, { dim, length: Math.min(n, m) }, 1);
    requireFit(op, 2 * blockFor(n, m), true);
    const [from, count] = {
      full: [0, n + m - 1],
      same: [(m - 1) >> 1, n],
      valid: [Math.min(n, m) - 1, Math.abs(n - m) + 1],
    }[mode];

    const line = exactLineOf(op, sampling);
    const start = other && startOf(op, sampling, other, options.sampleRate === undefined);
    let labels: DataArray | undefined;
    if (reversed) labels = labelsOn(lagLine(line, start), from - (m - 1), 1, count);
    else if (!keepsSamples && sampling.labels && sampling.labels.dtype !== "string") {
      labels = start ? undefined : ownLabels(sampling.labels, dim, from, count);
      labels ??= labelsOn({ ...line, start: line.start + (start ?? 0) }, from, 1, count);
    }
    const name = reversed ? "lag" : dim;
    // A list longer than the signal cannot slide along pieces of it, so it is a second input.
    const short = m <= n ? taps : undefined;
    const second = other ?? (short ? undefined : dataArray(taps ?? [], { dims: dim }));
    return convolveLanes(node, {
      op,
      dim,
      with: second && [second],
      unaligned: true,
      accepts: isNumeric,
      outputDims: [name],
      coords: labels && { [name]: labels },
      attrs: (own: Attrs, theirs?: Attrs) =>
        withUnits(own, product(unitsOf(own), (theirs && unitsOf(theirs)) ?? "1")),
      params: {
        op,
        gaps: options.gaps,
        taps: short,
        m,
        reversed,
        from,
        extra: count - n,
        keepsSamples,
      },
    });
  };
  return mapSignals(op, x, options, each, isContainer(y) ? [y] : []);
}

/** The signal's own labels, to the last bit, if the results all lie among them. */
function ownLabels(
  labels: DataArray,
  dim: string,
  from: number,
  count: number,
): DataArray | undefined {
  if (from + count > labels.size) return undefined;
  return labels.isel({ [dim]: slice(from, from + count) });
}

/**
 * The convolution of a signal with another, or with a list of taps. With `mode: "same"` it keeps the
 * signal's labels; otherwise each result lies at the sum of the two labels, where a list starts at 0.
 *
 * @example
 * convolve(x, [0.25, 0.5, 0.25], { mode: "same" });
 */
export function convolve<X extends Container, Y extends Partner>(
  x: X,
  y: Y,
  options?: ConvolveOptions<X>,
): Combined<X, Y, Mixed<X, Y>> {
  return slide("convolve", x, y, options);
}

/**
 * The cross-correlation of two signals, along a dimension `lag` in the units of their axis. It peaks at
 * the lag by which `x` comes later than `y`.
 *
 * @example
 * correlate(echo, pulse).idxmax("lag");
 */
export function correlate<
  X extends Container,
  Y extends Partner,
  const D extends DimOf<X> = undefined,
>(x: X, y: Y, options?: ConvolveOptions<X> & Along<D>): Paired<X, Y, D, "lag", Mixed<X, Y>> {
  return slide("correlate", x, y, options);
}

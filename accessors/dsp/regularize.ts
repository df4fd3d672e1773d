import { type Container, type DataArray, dataArray, DimwiseError } from "dimwise/core";
import { type Floating, interp, type Length } from "dimwise/core";
import { defineOptions, is, lengthAlong, mapNodes, type Node, show } from "dimwise/kit";
import { chooseDim, labelsOf, requireLength } from "./dimension.js";
import { gridFrom, requireExact } from "./grid.js";
import { type DimOptions, dimShape } from "./options.js";
import { medianStep, requireSpaced, roundingOf } from "./spacing.js";

export interface RegularizeOptions<X = unknown> extends DimOptions<X> {
  /** The spacing of the grid. By default the usual spacing of the labels. */
  readonly step?: Length | undefined;
  /** Between two labels that are further apart than this, the result is NaN. By default no limit. */
  readonly maxGap?: Length | undefined;
}

const op = "regularize";

const readOptions = defineOptions(() => ({
  ...dimShape(),
  step: is.length().optional(),
  maxGap: is.length().optional(),
}));

/**
 * The median step of rising labels. Where the span is a whole number of such steps to within the
 * labels' rounding, it is refined to fit the span, so that the grid does not drift off the samples.
 */
function usualStep(knots: Float64Array, rounding: number): number {
  const median = medianStep(knots);
  let count = 0;
  for (let i = 1; i < knots.length; i++) count += Math.round((knots[i] - knots[i - 1]) / median);
  const fitted = (knots[knots.length - 1] - knots[0]) / count;
  return Math.abs(fitted - median) <= rounding ? fitted : median;
}

/** Where to interpolate for each point of the grid: at a label that it meets, and nowhere in a wide gap. */
function targetsOf(
  grid: Float64Array,
  knots: Float64Array,
  maxGap: number,
  slack: number,
): Float64Array {
  let k = 0;
  return grid.map((point) => {
    while (k + 2 < knots.length && knots[k + 1] <= point) k++;
    const [left, right] = [knots[k], knots[k + 1]];
    if (point - left <= slack) return left;
    if (right - point <= slack) return right;
    return right - left <= maxGap + slack ? point : NaN;
  });
}

/** The labels in rising order, of which none may be missing or repeated. */
function knotsOf(labels: DataArray): Float64Array {
  requireSpaced(op, labels, "Give it numbers or datetimes");
  requireExact(op, labels);
  const knots = Float64Array.from(labels.data as ArrayLike<number>, Number).sort();
  const odd = knots.findIndex((knot, i) => !Number.isFinite(knot) || knot === knots[i - 1]);
  if (odd < 0) return knots;
  const [code, fault, advice] = Number.isFinite(knots[odd])
    ? ["DUPLICATE_LABELS", "repeats a label", "Average the repeats with groupby"]
    : ["INVALID_DATA", "has a label that is missing or infinite", "Select the other samples"];
  throw new DimwiseError(code, `${op}: ${show(labels.name)} ${fault}. ${advice}.`);
}

function regularizeNode(node: Node, dim: string, options: RegularizeOptions): Container {
  const labels = labelsOf(node, dim);
  if (!labels) {
    const message = `${op}: ${show(dim)} has no coordinate, so its samples count as even already.`;
    throw new DimwiseError("INVALID_DATA", `${message} Give it their times with assignCoords.`);
  }
  requireLength(op, { dim, length: labels.size }, 2);
  const knots = knotsOf(labels);
  const [first, span] = [knots[0], knots[knots.length - 1] - knots[0]];
  const rounding = 2 * roundingOf(labels);
  const step =
    options.step === undefined
      ? usualStep(knots, rounding)
      : lengthAlong(`${op}: step`, options.step, labels);
  if (!(step > 0 && step < Infinity)) {
    const message = `${op}: step is ${show(options.step)}, but must be finite and above zero.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const maxGap =
    options.maxGap === undefined ? Infinity : lengthAlong(`${op}: maxGap`, options.maxGap, labels);
  const slack = Math.min(rounding, step / 4);
  const grid = gridFrom(op, labels, first, step, Math.floor((span + slack) / step) + 1);
  const targets = targetsOf(grid.data as Float64Array, knots, maxGap, slack);
  const { dtype, calendar } = grid;
  const result: Node = interp(node, { [dim]: dataArray(targets, { dims: dim, dtype, calendar }) });
  return result.assignCoords({ [dim]: grid });
}

/**
 * Interpolates linearly onto even labels that rise from the lowest. The labels may come in any order.
 *
 * @example
 * regularize(log, { step: "10 s", maxGap: "1 min" }).dsp.lowpass("1 h", { gaps: "split" });
 */
export function regularize<X extends Container>(x: X, options?: RegularizeOptions<X>): Floating<X> {
  const read = readOptions(op, options);
  const dim = chooseDim(op, x, read.dim);
  return mapNodes(op, x, (node) => regularizeNode(node, dim, read), { dim });
}

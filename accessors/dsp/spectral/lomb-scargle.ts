import { type Container, type DataArray, dataArray, DimwiseError } from "dimwise/core";
import {
  defineOptions,
  is,
  isContainer,
  mapNodes,
  type Node,
  show,
  timeScaleOf,
  withUnits,
} from "dimwise/kit";
import { chooseDim, labelsOf, requireLength } from "../dimension.js";
import { frequencyOf } from "../frequency.js";
import { type DimOptions, dimShape, type Frequency } from "../options.js";
import { unitOf } from "../sampling.js";
import { positionsOf } from "../spacing.js";
import { fitSinusoids } from "./sinusoid-fit.js";
import type { Along, DimOf, Replaced } from "./types.js";
import { product, unitsOf } from "./units.js";

export interface LombScargleOptions<X = unknown> extends DimOptions<X> {
  /** The unit of time of the frequencies: with `"day"` they are cycles a day. */
  readonly per?: string | undefined;
  /** Whether to give the share of the signal that each sinusoid explains, from 0 to 1. */
  readonly normalize?: boolean | undefined;
  /** Whether each fit has a constant of its own. Otherwise the signal is taken to have a mean of 0. */
  readonly floatingMean?: boolean | undefined;
}

const readOptions = defineOptions(() => ({
  ...dimShape(),
  per: is.string().optional(),
  normalize: is.boolean().default(false),
  floatingMean: is.boolean().default(false),
}));

/**
 * The Lomb-Scargle periodogram, for samples at uneven times, at the given frequencies or periods. A NaN
 * is a sample that was not taken.
 *
 * @example
 * lombScargle(brightness, [0.1, 0.2, 0.3], { per: "day", floatingMean: true });
 */
export function lombScargle<X extends Container, const D extends DimOf<X> = undefined>(
  x: X,
  frequencies: ArrayLike<Frequency> | DataArray,
  options?: LombScargleOptions<X> & Along<D>,
): Replaced<X, D, "frequency", "float"> {
  const op = "lombScargle";
  const { per, normalize, floatingMean, ...given } = readOptions(op, options);
  const dim = chooseDim(op, x, given.dim);
  const refuse = (problem: string): never => {
    throw new DimwiseError("INVALID_ARGUMENT", `${op}: ${problem}.`);
  };
  const list = (isContainer(frequencies) ? frequencies.data : frequencies) as ArrayLike<Frequency>;
  if (!(Array.isArray(list) || ArrayBuffer.isView(list)) || list.length === 0) {
    refuse(`expected a list of frequencies or periods, but got ${show(frequencies)}`);
  }

  const each = (node: Node): Node => {
    const [labels, length] = [labelsOf(node, dim), node.sizes[dim]];
    requireLength(op, { dim, length }, 1);
    const unit = unitOf(op, labels, { per });
    const axis = { ...unit, rate: 1, labels };
    const cycles = Array.from(list, (f) => frequencyOf(`${op}: a frequency`, f, axis));
    if (!cycles.every(Number.isFinite)) refuse(`the frequencies ${show(list)} must be finite`);
    const times = labels ? positionsOf(op, labels) : Float64Array.from({ length }, (_, i) => i);
    if (!times.every(Number.isFinite)) refuse(`${show(dim)} lacks a label. Leave that sample out`);
    const scale = timeScaleOf(labels);
    const perLabel = scale && unit.timeScale ? scale / unit.timeScale : 1;
    return fitSinusoids(node, {
      op,
      dim,
      with: [dataArray(times, { dims: dim })],
      outputDims: ["frequency"],
      coords: { frequency: ["frequency", cycles, { units: unit.units }] },
      attrs: (own) => withUnits(own, normalize ? "1" : product(unitsOf(own), unitsOf(own))),
      params: { rates: cycles.map((f) => 2 * Math.PI * f * perLabel), normalize, floatingMean },
    });
  };
  return mapNodes(op, x, each, { dim });
}

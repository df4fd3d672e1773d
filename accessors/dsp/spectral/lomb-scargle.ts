import * as z from "zod";
import {
  type Container,
  type DataArray,
  dataArray,
  defineOperation,
  DimwiseError,
} from "dimwise/core";
import {
  defineOptions,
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

interface Params {
  /** Radians to a unit of the positions. */
  readonly rates: readonly number[];
  readonly normalize: boolean;
  readonly floatingMean: boolean;
}

/** Keeps a fit finite where a sine or a cosine vanishes at every sample. */
const LEAST = 2 ** -53;

/** The power of the least-squares sinusoid, by Zechmeister and Kürster (2009), over the numbers in y. */
function fit(y: Float64Array, cos: Float64Array, sin: Float64Array, params: Params): number {
  let [n, sum, c, s, cc, cs] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(y[i])) continue;
    n++;
    sum += y[i];
    c += cos[i];
    s += sin[i];
    cc += cos[i] * cos[i];
    cs += cos[i] * sin[i];
  }
  const [level, meanCos, meanSin] = params.floatingMean ? [sum / n, c / n, s / n] : [0, 0, 0];
  // The shift of phase that makes the cosine and the sine orthogonal over these samples.
  const spread = (2 * cc) / n - 1 - meanCos ** 2 + meanSin ** 2;
  const shift = Math.atan2(2 * (cs / n - meanCos * meanSin), spread) / 2;
  const [a, b] = [Math.cos(shift), Math.sin(shift)];
  let [yy, yu, yv, uu, vv] = [0, 0, 0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(y[i])) continue;
    const u = a * (cos[i] - meanCos) + b * (sin[i] - meanSin);
    const v = a * (sin[i] - meanSin) - b * (cos[i] - meanCos);
    const value = y[i] - level;
    yy += value * value;
    yu += value * u;
    yv += value * v;
    uu += u * u;
    vv += v * v;
  }
  const explained = yu ** 2 / Math.max(uu, n * LEAST) + yv ** 2 / Math.max(vv, n * LEAST);
  return explained / (params.normalize ? yy : 2);
}

/** How many samples are held at once, so that their lanes can share each table of sines. */
const HELD = 2 ** 18;

const fitSinusoids = defineOperation<Params>({
  name: "dsp.lombScargle",
  shape: (_, { rates }) => [rates.length],
  scratch: (length) => 8 * (4 * length + HELD),
  run([input, times], output, params) {
    const positions = times.read(0);
    const [cos, sin] = [positions.slice(), positions.slice()];
    const group = Math.ceil(HELD / input.length);
    for (let first = 0; first < input.count; first += group) {
      const count = Math.min(group, input.count - first);
      const lanes = Array.from({ length: count }, (_, k) => input.read(first + k));
      params.rates.forEach((rate, bin) => {
        for (let i = 0; i < positions.length; i++) {
          cos[i] = Math.cos(rate * (positions[i] - positions[0]));
          sin[i] = Math.sin(rate * (positions[i] - positions[0]));
        }
        lanes.forEach((y, k) => output.set(first + k, bin, fit(y, cos, sin, params)));
      });
    }
  },
});

const readOptions = defineOptions(() => ({
  ...dimShape(),
  per: z.string().optional(),
  normalize: z.boolean().default(false),
  floatingMean: z.boolean().default(false),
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

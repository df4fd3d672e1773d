import { type Attrs, type Container, type DataArray, DimwiseError } from "dimwise/core";
import { type Reshaped, slice } from "dimwise/core";
import {
  defineOptions,
  floatResult,
  is,
  type Node,
  type ShapeOf,
  show,
  withUnits,
} from "dimwise/kit";
import { frequencyOf, showFrequency } from "../frequency.js";
import { labelsOn } from "../grid.js";
import type { Frequency } from "../options.js";
import { mapSignals, type Sampling } from "../sampling.js";
import { averaged, BIN, labelling, MOMENT } from "./averaging.js";
import { exactLineOf, harmonicOf } from "./axes.js";
import { binsOf } from "./fft/fourier.js";
import type { BandEdges } from "../filters.js";
import { refuseSplit } from "./mend.js";
import { coherenceOf, segmentSums } from "./power-kernels.js";
import {
  type Checked,
  type ScalingOptions,
  scalingShape,
  type SegmentChoices,
} from "./segmenting.js";
import { type Segmenting, segmentingOf, type SegmentOptions, segmentShape } from "./segmenting.js";
import { segmentsIn, type TaperOptions, taperShape } from "./segmenting.js";
import type { Along, DimOf, Paired, Replaced } from "./types.js";
import { product, unitsOf } from "./units.js";

export interface SpectrogramOptions<X = unknown> extends SegmentOptions<X>, ScalingOptions {}

export interface PeriodogramOptions<X = unknown> extends TaperOptions<X>, ScalingOptions {}

export interface BandPowerOptions<X = unknown> extends Omit<SegmentOptions<X>, "returnOnesided"> {
  /** How segments are averaged. The median resists bursts. Default `"mean"`. */
  readonly average?: "mean" | "median" | undefined;
}

export interface WelchOptions<X = unknown> extends SpectrogramOptions<X>, BandPowerOptions<X> {}

const averageShape = (): ShapeOf<Checked<SegmentOptions & Pick<WelchOptions, "average">>> => ({
  ...segmentShape(),
  average: is.oneOf(["mean", "median"]).optional(),
});
const readSpectrogram = defineOptions(() => ({ ...segmentShape(), ...scalingShape() }));
const readPeriodogram = defineOptions(() => ({ ...taperShape(), ...scalingShape() }));
const readWelch = defineOptions(() => ({ ...averageShape(), ...scalingShape() }));
const readCoherence = defineOptions(segmentShape);
const readBandPower = defineOptions(() => {
  const { returnOnesided, ...shape } = averageShape();
  return shape;
});

function welchOf<Result>(op: string, x: Container, others: Container[], given: unknown): Result {
  const options = readWelch(op, given);
  const each = (node: Node, sampling: Sampling, ...rest: Node[]): Node => {
    const segmenting = segmentingOf(op, [x, ...others], sampling, options);
    const measure = rest.length > 0 ? "cross" : "power";
    return averaged([node, ...rest], sampling, segmenting, measure, options);
  };
  return mapSignals(op, x, options, each, others);
}

/**
 * The power spectrum of each segment, labelled at its centre. It adds the dimension `frequency`.
 *
 * @example
 * spectrogram(audio, { seglen: "25 ms" });
 */
export function spectrogram<X extends Container>(
  x: X,
  options?: SpectrogramOptions<X>,
): Reshaped<X, never, "frequency", "real"> {
  const op = "spectrogram";
  const choices = readSpectrogram(op, options);
  return mapSignals(op, x, choices, (node, sampling) => {
    const segmenting = segmentingOf(op, [x], sampling, choices);
    const [{ nperseg, hop }, { dim, length }] = [segmenting, sampling];
    const centres = labelsOn(
      exactLineOf(op, sampling),
      nperseg / 2,
      hop,
      segmentsIn(length, segmenting),
    );
    const call = labelling(sampling, segmenting);
    return segmentSums(node, {
      ...call,
      outputDims: [dim, "frequency"],
      coords: { [dim]: centres, ...call.coords },
      params: { ...segmenting, measure: "power", gain: 1, run: 1 },
    });
  });
}

/**
 * The power spectral density by Welch's method: the average spectrum of overlapping segments.
 *
 * @example
 * welch(temperature, { nperseg: 240, per: "day" });
 */
export function welch<X extends Container, const D extends DimOf<X> = undefined>(
  x: X,
  options?: WelchOptions<X> & Along<D>,
): Replaced<X, D, "frequency", "real"> {
  return welchOf("welch", x, [], options);
}

/**
 * The power spectral density from one transform of the whole signal.
 *
 * @example
 * periodogram(x, { window: "hann" });
 */
export function periodogram<X extends Container, const D extends DimOf<X> = undefined>(
  x: X,
  options?: PeriodogramOptions<X> & Along<D>,
): Replaced<X, D, "frequency", "real"> {
  const op = "periodogram";
  const { window = "boxcar", ...rest } = readPeriodogram(op, options);
  refuseSplit(op, rest);
  return mapSignals(op, x, rest, (node, sampling) => {
    // As in SciPy, a shorter transform takes only the first samples.
    const nperseg = Math.min(sampling.length, rest.nfft ?? Infinity);
    const choices: SegmentChoices = { ...rest, window, nperseg: nperseg || 1, noverlap: 0 };
    const segmenting = segmentingOf(op, [x], sampling, choices);
    const used = node.isel({ [sampling.dim]: slice(0, nperseg) });
    return averaged([used], { ...sampling, length: nperseg }, segmenting, "power");
  });
}

/**
 * The cross spectral density of two signals by Welch's method: the average of conj(X) times Y.
 *
 * @example
 * csd(force, velocity, { nperseg: 1024 }).angle();
 */
export function csd<X extends Container, Y extends Container, const D extends DimOf<X> = undefined>(
  x: X,
  y: Y,
  options?: WelchOptions<X> & Along<D>,
): Paired<X, Y, D, "frequency", "complex128"> {
  return welchOf("csd", x, [y], options);
}

/**
 * The magnitude-squared coherence of two signals, from 0 to 1 at each frequency.
 *
 * @example
 * coherence(eeg.sel({ channel: "C3" }), eeg, { seglen: "2 s" });
 */
export function coherence<
  X extends Container,
  Y extends Container,
  const D extends DimOf<X> = undefined,
>(
  x: X,
  y: Y,
  options?: SegmentOptions<X> & Along<D>,
): Paired<X, Y, D, "frequency", "float32" | "float64"> {
  const op = "coherence";
  const choices = readCoherence(op, options);
  const each = (node: Node, sampling: Sampling, other: Node): Node => {
    const segmenting = segmentingOf(op, [x, y], sampling, choices);
    const attrs = (own: Attrs): Attrs => withUnits(own, "1");
    const along = [MOMENT, BIN];
    const moments = averaged([node, other], sampling, segmenting, "moments", { attrs, along });
    if (!Object.hasOwn(moments.sizes, BIN)) return moments;
    const { coords } = labelling(sampling, segmenting);
    const ratio = coherenceOf(moments, { op, dim: along, outputDims: ["frequency"], coords });
    return narrowed(ratio, [node, other]);
  };
  return mapSignals(op, x, choices, each, [y]);
}

/** Moments are summed in float64. This gives float32 back to the results of float32 inputs. */
function narrowed(result: Node, inputs: readonly Node[]): Node {
  return result.apply((array: DataArray) => {
    const sources = inputs.map((node) =>
      node.kind === "DataArray" ? node : node.get(array.name as string),
    );
    const narrow = floatResult(sources.map(({ dtype }) => dtype)) === "float32";
    return narrow && array.dims.includes("frequency") ? array.astype("float32") : array;
  });
}

/**
 * The power between two frequencies or periods: Welch's density summed over the bins from the one
 * to the other, both included, times the width of a bin.
 *
 * @example
 * bandPower(eeg, [8, 12], { seglen: "4 s" });
 */
export function bandPower<X extends Container, const D extends DimOf<X> = undefined>(
  x: X,
  band: BandEdges,
  options?: BandPowerOptions<X> & Along<D>,
): Replaced<X, D, never, "real"> {
  const op = "bandPower";
  const choices = readBandPower(op, options);
  if (!Array.isArray(band) || band.length !== 2) {
    const message = `${op}: expected a band [low, high], but got ${show(band)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  return mapSignals(op, x, choices, (node, sampling) => {
    const segmenting = segmentingOf(op, [x], sampling, choices);
    const width = sampling.rate / segmenting.nfft;
    const attrs = (own: Attrs): Attrs => withUnits(own, product(unitsOf(own), unitsOf(own)));
    const bins = binsWithin(band, sampling, segmenting);
    const power = averaged([node], sampling, segmenting, "power", {
      ...choices,
      gain: width,
      attrs,
      along: [BIN],
    });
    if (!Object.hasOwn(power.sizes, BIN)) return power;
    return power.isel({ [BIN]: bins }).sum(BIN, { skipna: false });
  });
}

/** The positions of the bins in a band, of which there must be some. */
function binsWithin(
  band: readonly Frequency[],
  sampling: Sampling,
  { op, nfft, onesided }: Segmenting,
): number[] {
  const edges = band.map((edge) => frequencyOf(`${op}: an edge of the band`, edge, sampling));
  // The longer of two periods is the lower frequency, whichever comes first.
  if (band.every((edge) => typeof edge === "string")) edges.sort((a, b) => a - b);
  const [low, high] = edges.map((edge) => (edge * nfft) / sampling.rate);
  const shown = (bin: number): string => showFrequency((bin * sampling.rate) / nfft, sampling);
  const refuse = (reason: string): never => {
    const message = `${op}: the band from ${shown(low)} to ${shown(high)} ${reason}.`;
    throw new DimwiseError("OUT_OF_RANGE", message);
  };
  // A rate worked out from labels is rounded, which must not cost a band the bin on its edge.
  const slack = 1e-6;
  const [least, most] = [onesided ? 0 : -nfft / 2, nfft / 2];
  if (!(low >= least - slack && low < high && high <= most + slack)) {
    refuse(`must rise, and lie between ${shown(least)} and ${shown(most)}`);
  }
  const bins: number[] = [];
  for (let k = 0; k < binsOf(nfft, onesided); k++) {
    const harmonic = harmonicOf(k, nfft, onesided);
    if (harmonic >= low - slack && harmonic <= high + slack) bins.push(k);
  }
  return bins.length > 0
    ? bins
    : refuse(`lies between bins ${shown(1)} apart. Use longer segments`);
}

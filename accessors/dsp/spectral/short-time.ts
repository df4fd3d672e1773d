import { type Attrs, type Container, DimwiseError } from "dimwise/core";
import { type Reshaped, slice } from "dimwise/core";
import { defineOptions, is, isNumeric, mapNodes, type Node } from "dimwise/kit";
import { show, timeScaleOf, validate, withUnits } from "dimwise/kit";
import { labelsOf } from "../dimension.js";
import { labelsOn } from "../grid.js";
import { mapSignals } from "../sampling.js";
import { exactLineOf, frequencyLabels } from "./axes.js";
import { inBinOrder } from "./bins.js";
import { binsOf, requireFit } from "./fft/fourier.js";
import { listOf, noteOrigin, type Origin, originOf } from "./origin.js";
import { scaledWindow } from "./segmenter.js";
import { scalingShape, type Segmenting, segmentingOf, segmentShape } from "./segmenting.js";
import { analyse, centresIn, synthesise } from "./short-time-kernels.js";
import type { SpectrogramOptions } from "./spectra.js";
import { quotient, unitsOf } from "./units.js";
import { isWeights, windowSchema } from "./windows.js";

const readStft = defineOptions(() => ({ ...segmentShape(), ...scalingShape() }));

/**
 * The short-time Fourier transform: complex spectra of segments centred on every so many samples, from
 * the first to past the last. `istft` turns it back.
 *
 * @example
 * stft(audio, { nperseg: 1024, noverlap: 768 });
 */
export function stft<X extends Container>(
  x: X,
  options?: SpectrogramOptions<X>,
): Reshaped<X, never, "frequency", "complex128"> {
  const op = "stft";
  const { detrend = false, scaling = "spectrum", ...choices } = readStft(op, options);
  return mapSignals(op, x, choices, (node, sampling) => {
    const params = segmentingOf(op, [x], sampling, { ...choices, detrend, scaling });
    const [{ nperseg, hop, nfft, window, onesided }, { dim, length, rate }] = [params, sampling];
    const [name, parameter] = isWeights(window)
      ? ["weights", window]
      : listOf<string | number>(window);
    const note = {
      ...{
        transform: op,
        resolution: rate / nfft,
        nperseg,
        noverlap: nperseg - hop,
        nfft,
        scaling,
      },
      ...{ window: name, window_parameter: parameter, onesided: Number(onesided) },
      ...noteOrigin(sampling, length),
    };
    const root = scaling === "density" && sampling.units && `${quotient("", sampling.units)}^0.5`;
    return analyse(node, {
      op,
      dim,
      params,
      accepts: isNumeric,
      outputDims: [dim, "frequency"],
      coords: {
        [dim]: labelsOn(exactLineOf(op, sampling), 0, hop, centresIn(length, params)),
        frequency: frequencyLabels("frequency", sampling, nfft, onesided, note),
      },
      attrs(attrs) {
        const units = unitsOf(attrs);
        return root === false ? attrs : withUnits(attrs, units && root && units + root);
      },
    });
  });
}

/** The segments that `stft` noted in the attrs of its frequencies. */
function notedSegmenting(op: string, attrs: Attrs): Segmenting {
  const count = is.preprocess(Number, is.int().min(0));
  const parameter = listOf(attrs.window_parameter ?? []).map(Number);
  const named = parameter.length > 0 ? [attrs.window, ...parameter] : attrs.window;
  const note = is
    .object({
      ...{ nperseg: count, noverlap: count, nfft: count, onesided: count },
      ...{
        resolution: is.preprocess(Number, is.number().positive()),
        scaling: is.oneOf(["density", "spectrum"]),
      },
      window: windowSchema(),
    })
    .refine(
      ({ nperseg, noverlap, nfft }) => noverlap < nperseg && nperseg <= nfft,
      "expected noverlap < nperseg <= nfft",
    );
  const { noverlap, onesided, resolution, ...rest } = validate(
    `${op}: the attrs that stft left are damaged`,
    note,
    { ...attrs, window: attrs.window === "weights" ? parameter : named },
    "INVALID_DATA",
  );
  const [hop, rate] = [rest.nperseg - noverlap, resolution * rest.nfft];
  requireFit(op, rest.nfft, onesided > 0);
  return { ...rest, op, hop, rate, onesided: onesided > 0, detrend: false };
}

/** Refuses segments that leave some sample with no weight, which is then lost. */
function requireCover(params: Segmenting): void {
  const { op, hop } = params;
  const cover = new Float64Array(hop);
  scaledWindow(params).forEach((weight, i) => (cover[i % hop] += weight ** 2));
  const most = cover.reduce((a, b) => Math.max(a, b));
  if (cover.every((weight) => weight > 1e-10 * most)) return;
  const message = `${op}: the windows of this stft leave out some samples, so it has no inverse.`;
  throw new DimwiseError("INVALID_DATA", `${message} Make it with a larger noverlap.`);
}

/** The number of the first segment that a selection has left. The others must follow it in order. */
function firstSegment(
  op: string,
  node: Node,
  { line, length }: Origin,
  params: Segmenting,
): number {
  const labels = labelsOf(node, line.dim);
  const centres = Array.from((labels?.data ?? []) as ArrayLike<number>, Number);
  const count = centresIn(length, params);
  let { start, step } = line;
  // Opening a file turns "days since" into datetimes. If no segment is missing, the first is known.
  if (labels?.dtype === "datetime" && line.dtype !== "datetime" && centres.length === count) {
    [start, step] = [centres[0], step * (timeScaleOf(line) ?? NaN)];
  }
  const places = centres.map((at) => (at - start) / step);
  const first = Math.round(places[0] / params.hop);
  const inOrder = places.every((place, k) => Math.abs(place - (first + k) * params.hop) < 0.25);
  if (inOrder && first >= 0 && first + places.length <= count) return first;
  throw new DimwiseError(
    "INCOMPLETE_SPECTRUM",
    `${op}: ${show(line.dim)} must hold neighbouring segments of the stft in order, with the labels ` +
      `that it gave them. Select one slice, or set unwanted segments to 0 with where.`,
  );
}

export interface IstftOptions {
  /** NaN among the bins is an error unless it is to spread to the samples of its segment. */
  readonly gaps?: "propagate" | undefined;
}

const readIstft = defineOptions(() => ({ gaps: is.oneOf(["propagate"]).optional() }));

/**
 * The inverse of `stft`, on the signal's own labels. From a slice of the segments it gives the samples
 * from the first centre to the last.
 *
 * @example
 * istft(spectra.where(spectra.abs().gt(noise), 0));
 */
export function istft<X extends Container>(
  x: X,
  options?: IstftOptions,
): Reshaped<X, "frequency", never, "float64" | "complex128"> {
  const op = "istft";
  const { gaps } = readIstft(op, options);
  const invert = (node: Node): Node => {
    const attrs = labelsOf(node, "frequency")?.attrs ?? {};
    const origin = originOf(attrs);
    if (!origin || attrs.transform !== "stft") {
      const message = `${op}: the attrs of "frequency" do not say that stft made it.`;
      throw new DimwiseError(
        "INVALID_DATA",
        `${message} Pass a result of stft, with its coordinates.`,
      );
    }
    const params = { ...notedSegmenting(op, attrs), gaps };
    const [{ nfft, hop, onesided, rate }, { dim }] = [params, origin.line];
    requireCover(params);
    const layout = { n: nfft, onesided, resolution: rate / nfft };
    const ordered = inBinOrder(op, node, "frequency", layout, binsOf(nfft, onesided));
    const first = firstSegment(op, node, origin, params);
    const end = Math.min(origin.length, (first + node.sizes[dim] - 1) * hop + 1);
    const start = Math.min(first * hop, end);
    const padded = synthesise(ordered, {
      op,
      params,
      dim: [dim, "frequency"],
      accepts: isNumeric,
      outputDims: [dim],
      attrs: (own) =>
        withUnits(own, params.scaling === "density" ? unitsOf(own)?.replace(ROOT, "") : own.units),
    });
    // A node may hold nothing but coordinates for its children.
    const signal = Object.hasOwn(padded.sizes, dim)
      ? padded.isel({ [dim]: slice(0, end - start) })
      : padded;
    const labels = origin.labels(start, end);
    return labels ? signal.assignCoords({ [dim]: labels }) : signal;
  };
  return mapNodes(op, x, invert, { dim: "frequency" });
}

/** What a density adds to the units of an amplitude. */
const ROOT = /\/(\(.*\)|[^/]+)\^0\.5$/;

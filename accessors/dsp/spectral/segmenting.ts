// From the options of a segmented spectrum to the parameters of its kernel.
import { type Container, DimwiseError, type Length } from "dimwise/core";
import { is, mapNodes, type ShapeOf, warn } from "dimwise/kit";
import { arraysIn, requireLength } from "../dimension.js";
import type { GapParams } from "../gaps.js";
import { type SignalOptions, signalShape } from "../options.js";
import { type Sampling, stepsIn } from "../sampling.js";
import { requireFit } from "./fft/fourier.js";
import { isWeights, type Window, windowSchema, type WindowSpec } from "./windows.js";

export interface TaperOptions<X = unknown> extends SignalOptions<X> {
  /** Default `"hann"`; for a periodogram, `"boxcar"`. */
  readonly window?: Window | undefined;
  /** The length of the transform, to which samples are padded with zeros. */
  readonly nfft?: number | undefined;
  /** What to take from each segment first. Default `"constant"`; for `stft`, `false`. */
  readonly detrend?: "constant" | "linear" | false | undefined;
  /** Whether to leave out the negative frequencies. By default, unless the data is complex. */
  readonly returnOnesided?: boolean | undefined;
}

export interface SegmentOptions<X = unknown> extends TaperOptions<X> {
  /** The samples in a segment. Default 256. */
  readonly nperseg?: number | undefined;
  /** In place of `nperseg`: a segment's length along the axis, such as `"2 s"`. */
  readonly seglen?: Length | undefined;
  /** The samples that neighbouring segments share. By default half. */
  readonly noverlap?: number | undefined;
}

export interface ScalingOptions {
  /** Power per unit of frequency, or power itself. Default `"density"`; for `stft`, `"spectrum"`. */
  readonly scaling?: "density" | "spectrum" | undefined;
}

/** Options once they are checked, when a window is plain JSON. */
export type Checked<Options> = Omit<Options, "window"> & {
  readonly window?: WindowSpec | undefined;
};

export const taperShape = (): ShapeOf<Checked<TaperOptions>> => ({
  ...signalShape(),
  window: windowSchema().optional(),
  nfft: is.int().min(1).optional(),
  detrend: is.oneOf(["constant", "linear", false]).optional(),
  returnOnesided: is.boolean().optional(),
});

export const segmentShape = (): ShapeOf<Checked<SegmentOptions>> => ({
  ...taperShape(),
  nperseg: is.int().min(1).optional(),
  seglen: is.length().optional(),
  noverlap: is.int().min(0).optional(),
});

export const scalingShape = (): ShapeOf<ScalingOptions> => ({
  scaling: is.oneOf(["density", "spectrum"]).optional(),
});

export type SegmentChoices = Checked<SegmentOptions & ScalingOptions>;

/** How a lane is cut up, tapered and transformed. */
export interface Segmenting extends GapParams {
  readonly nperseg: number;
  readonly hop: number;
  readonly nfft: number;
  readonly window: WindowSpec;
  readonly detrend: "constant" | "linear" | false;
  readonly onesided: boolean;
  readonly scaling: "density" | "spectrum";
  readonly rate: number;
}

/** The whole segments in a lane. */
export const segmentsIn = (length: number, { nperseg, hop }: Segmenting): number =>
  Math.max(0, Math.floor((length - nperseg) / hop) + 1);

function refuse(op: string, problem: string): never {
  throw new DimwiseError("INVALID_OPTION", `${op}: ${problem}.`);
}

function segmentLength(op: string, sampling: Sampling, choices: SegmentChoices): number {
  const { nperseg, seglen, window } = choices;
  if (nperseg !== undefined && seglen !== undefined) {
    refuse(op, "both nperseg and seglen are given. Keep one");
  }
  const asked =
    seglen === undefined ? nperseg : Math.round(stepsIn(`${op}: seglen`, seglen, sampling));
  if (asked === 0) refuse(op, `seglen ${seglen} is less than one sample. Give a longer one`);
  if (window && isWeights(window)) {
    if (asked !== undefined && asked !== window.length) {
      refuse(op, `the window has ${window.length} weights for ${asked} samples. Give one to each`);
    }
    requireLength(op, sampling, window.length, "Give a shorter window");
    return window.length;
  }
  requireLength(op, sampling, 1);
  const [wanted, { dim, length }] = [asked ?? 256, sampling];
  if (wanted > length) {
    const message = `${op}: segments of ${wanted} samples are cut to the ${length} of "${dim}".`;
    warn("SHORT_SIGNAL", `${message} Pass { nperseg: ${length} } or less.`);
  }
  return Math.min(wanted, length);
}

const complexDims = new WeakMap<Container, Set<string>>();

/** The dimensions along which some variable is complex. Each node of a tree asks, so it is kept. */
function complexDimsOf(op: string, x: Container): ReadonlySet<string> {
  const known = complexDims.get(x);
  if (known) return known;
  const dims = new Set<string>();
  mapNodes(op, x, (node) => {
    for (const array of arraysIn(node)) {
      if (array.dtype === "complex128") for (const dim of array.dims) dims.add(dim);
    }
    return node;
  });
  complexDims.set(x, dims);
  return dims;
}

/** Settles the segments for one node of the objects, or says which options do not fit together. */
export function segmentingOf(
  op: string,
  objects: readonly Container[],
  sampling: Sampling,
  choices: SegmentChoices,
): Segmenting {
  const nperseg = segmentLength(op, sampling, choices);
  // The nodes of a tree share their frequencies, so one complex variable makes all two-sided.
  const complex = objects.some((x) => complexDimsOf(op, x).has(sampling.dim));
  const { noverlap = Math.floor(nperseg / 2), nfft = nperseg } = choices;
  const onesided = choices.returnOnesided ?? !complex;
  const { gaps, window = "hann", detrend = "constant", scaling = "density" } = choices;
  if (noverlap >= nperseg) {
    refuse(op, `noverlap is ${noverlap}, but must be below the ${nperseg} samples of a segment`);
  }
  if (nfft < nperseg) {
    refuse(op, `nfft is ${nfft}, but must be at least the ${nperseg} samples of a segment`);
  }
  if (onesided && complex)
    refuse(op, "complex data has no one-sided spectrum. Leave returnOnesided out");
  requireFit(op, nfft, onesided);
  const [hop, { rate }] = [nperseg - noverlap, sampling];
  return { op, gaps, nperseg, hop, nfft, window, detrend, onesided, scaling, rate };
}

import { DimwiseError } from "dimwise/core";
import { is, type ShapeOf, show } from "dimwise/kit";
import { fractionOfNyquist } from "../frequency.js";
import type { Frequency } from "../options.js";
import type { Rate } from "../sampling.js";
import { windowOf } from "../spectral/windows.js";
import { type Band, toSections } from "./bilinear.js";
import { bessel, butter, cheby1, cheby2, ellip } from "./prototypes.js";
import { requireAccurate, type Section } from "./sections.js";
import { windowedSinc } from "./windowed-sinc.js";

export const MAX_ORDER = 32;
export const MAX_TAPS = 2 ** 16 + 1;

export interface DesignOptions {
  /** Default `"butter"`. */
  readonly design?: "butter" | "cheby1" | "cheby2" | "ellip" | "bessel" | "fir" | undefined;
  /** The order of the lowpass prototype; a band filter has twice as many poles. Default 4. */
  readonly order?: number | undefined;
  /** The passband ripple of `"cheby1"` and `"ellip"`, in decibels. Default 1. */
  readonly ripple?: number | undefined;
  /** The stopband attenuation of `"cheby2"` and `"ellip"`, in decibels. Default 40. */
  readonly attenuation?: number | undefined;
  /** The length of a `"fir"` filter, which has a Hamming window. Default 101. */
  readonly taps?: number | undefined;
}

/** A filter as numbers: the rows of SciPy's `sos`, or an impulse response. */
export type Coefficients =
  | { readonly sections: readonly Section[]; readonly taps?: undefined }
  | { readonly taps: readonly number[]; readonly sections?: undefined };

/** The options that each design takes. */
const TAKES = {
  butter: ["order"],
  cheby1: ["order", "ripple"],
  cheby2: ["order", "attenuation"],
  ellip: ["order", "ripple", "attenuation"],
  bessel: ["order"],
  fir: ["taps"],
};

export const designShape = (): ShapeOf<DesignOptions> => ({
  design: is.oneOf(["butter", "cheby1", "cheby2", "ellip", "bessel", "fir"]).optional(),
  order: is.int().min(1).optional(),
  ripple: is.number().positive().max(300).optional(),
  attenuation: is.number().positive().max(300).optional(),
  taps: is.int().min(1).optional(),
});

/** Refuses a count that is too large to design or to run. */
export function requireAtMost(subject: string, count: number, limit: number, advice: string): void {
  if (count <= limit) return;
  const message = `${subject} is ${count}, but the limit is ${limit}. ${advice}.`;
  throw new DimwiseError("LIMIT_EXCEEDED", message);
}

/** A cutoff, or the two edges of a band, as rising fractions of the Nyquist frequency. */
function edgesOf(op: string, band: Band, cutoff: unknown, axis: Rate): number[] {
  const fraction = (edge: unknown): number =>
    fractionOfNyquist(`${op}: cutoff`, edge as Frequency, axis);
  if (band === "lowpass" || band === "highpass") return [fraction(cutoff)];
  if (Array.isArray(cutoff) && cutoff.length === 2) {
    const edges = cutoff.map(fraction);
    // People name the shorter period first as often as the lower frequency.
    if (cutoff.every((edge) => typeof edge === "string")) edges.sort((a, b) => a - b);
    if (edges[0] < edges[1]) return edges;
  }
  const message = `${op}: expected a band [low, high] with low below high, but got ${show(cutoff)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/** The coefficients of a filter for data that comes at some rate. */
export function design(
  op: string,
  band: Band,
  cutoff: unknown,
  axis: Rate,
  options: DesignOptions,
): Coefficients {
  const { design = "butter", order = 4, ripple = 1, attenuation = 40, taps = 101 } = options;
  const refuse = (reason: string): never => {
    throw new DimwiseError("INVALID_OPTION", `${op}: ${reason}.`);
  };
  for (const name of ["order", "ripple", "attenuation", "taps"] as const) {
    if (options[name] === undefined || TAKES[design].includes(name)) continue;
    refuse(
      `the design ${show(design)} takes ${TAKES[design].join(", ")}, but not ${name}. ` +
        `Leave it out, or choose another design`,
    );
  }
  const edges = edgesOf(op, band, cutoff, axis);
  if (design === "fir") {
    requireAtMost(`${op}: taps`, taps, MAX_TAPS, "Decimate first");
    if (taps % 2 === 0 && (band === "highpass" || band === "bandstop")) {
      refuse(
        `taps is ${taps}, but an even number cannot pass the Nyquist frequency. Give an odd one`,
      );
    }
    return { taps: [...windowedSinc(band, edges, windowOf("hamming", taps, true))] };
  }
  requireAtMost(`${op}: order`, order, MAX_ORDER, `For a steeper edge, use { design: "ellip" }`);
  if (design === "ellip" && attenuation <= ripple) {
    refuse(
      `attenuation is ${attenuation} dB, but must exceed the ripple of ${ripple} dB. Raise it`,
    );
  }
  const prototype =
    design === "cheby2"
      ? cheby2(order, attenuation)
      : { butter, cheby1, ellip, bessel }[design](order, ripple, attenuation);
  return { sections: requireAccurate(op, toSections(prototype, band, edges)) };
}

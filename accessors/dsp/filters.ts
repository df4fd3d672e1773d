import { type Container, DimwiseError, type Floating } from "dimwise/core";
import { defineOptions, is } from "dimwise/kit";
import { type Band, notchSection } from "./design/bilinear.js";
import { design, type DesignOptions, designShape } from "./design/design.js";
import { requireAccurate } from "./design/sections.js";
import { fractionOfNyquist } from "./frequency.js";
import { runFilter } from "./kernels/run-filter.js";
import { type FilterOptions, filterShape, type Frequency } from "./options.js";
import { mapSignals } from "./sampling.js";

export interface PassOptions<X = unknown> extends FilterOptions<X>, DesignOptions {}

export interface NotchOptions<X = unknown> extends FilterOptions<X> {
  /** The notch's frequency over its width at -3 dB. Default 30. */
  readonly q?: number | undefined;
}

/** `[low, high]`. Two periods may come in either order. */
export type BandEdges = readonly Frequency[];

const readPass = defineOptions(() => ({ ...filterShape(), ...designShape() }));
const readNotch = defineOptions(() => ({
  ...filterShape(),
  q: is.number().positive().default(30),
}));

function pass<Result>(band: Band, x: Container, cutoff: unknown, given: unknown): Result {
  const options = readPass(band, given);
  return mapSignals(band, x, options, (node, sampling) =>
    runFilter(band, node, sampling.dim, design(band, band, cutoff, sampling, options), options),
  );
}

/**
 * Keeps what is slower than the cutoff: by default with a zero-phase Butterworth filter of order 4.
 *
 * @example
 * lowpass(eeg, 40);
 * lowpass(temperature, "30 days");
 */
export function lowpass<X extends Container>(
  x: X,
  cutoff: Frequency,
  options?: PassOptions<X>,
): Floating<X> {
  return pass("lowpass", x, cutoff, options);
}

/**
 * Keeps what is faster than the cutoff.
 *
 * @example
 * highpass(ecg, 0.5, { order: 2 });
 */
export function highpass<X extends Container>(
  x: X,
  cutoff: Frequency,
  options?: PassOptions<X>,
): Floating<X> {
  return pass("highpass", x, cutoff, options);
}

/**
 * Keeps what lies between two frequencies.
 *
 * @example
 * bandpass(eeg, [8, 12]);
 * bandpass(sst, ["2 years", "7 years"]);
 */
export function bandpass<X extends Container>(
  x: X,
  band: BandEdges,
  options?: PassOptions<X>,
): Floating<X> {
  return pass("bandpass", x, band, options);
}

/**
 * Removes what lies between two frequencies.
 *
 * @example
 * bandstop(audio, [45, 55], { design: "ellip", attenuation: 60 });
 */
export function bandstop<X extends Container>(
  x: X,
  band: BandEdges,
  options?: PassOptions<X>,
): Floating<X> {
  return pass("bandstop", x, band, options);
}

/**
 * Removes one frequency, such as mains hum, with SciPy's `iirnotch`.
 *
 * @example
 * notch(eeg, 60, { q: 35 });
 */
export function notch<X extends Container>(
  x: X,
  frequency: Frequency,
  options?: NotchOptions<X>,
): Floating<X> {
  const op = "notch";
  const { q, ...rest } = readNotch(op, options);
  return mapSignals(op, x, rest, (node, sampling) => {
    const fraction = fractionOfNyquist(`${op}: frequency`, frequency, sampling);
    if (q <= fraction) {
      const message = `${op}: q is ${q}, which makes the notch wider than the spectrum.`;
      throw new DimwiseError(
        "INVALID_OPTION",
        `${message} Give one above ${fraction.toPrecision(3)}.`,
      );
    }
    const sections = requireAccurate(op, [notchSection(fraction, q)]);
    return runFilter(op, node, sampling.dim, { sections }, rest);
  });
}

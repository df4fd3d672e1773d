import { DimwiseError } from "dimwise/core";
import { formatDuration, parseDuration, show } from "dimwise/kit";
import type { Frequency } from "./options.js";
import type { Rate, Sampling } from "./sampling.js";

type Axis = Rate & Partial<Sampling>;

const rounded = (value: number): string => {
  const short = +value.toPrecision(6);
  return short !== 0 && Math.abs(short) < 1e-3 ? short.toExponential() : String(short);
};

/** A frequency with its units, for a message. */
export function showFrequency(value: number, { units }: Rate): string {
  return `${rounded(value)}${units ? ` ${units.replace(/^1\//, "per ")}` : ""}`;
}

/** A frequency or a period as cycles per unit. `subject` is like "lowpass: cutoff". */
export function frequencyOf(subject: string, given: Frequency, axis: Axis): number {
  if (typeof given === "number" && !Number.isNaN(given)) return given;
  if (typeof given === "string" && axis.timeScale !== undefined) {
    return axis.timeScale / parseDuration(given, axis.labels?.calendar);
  }
  const reason =
    typeof given === "string"
      ? `the axis has no unit of time. Give a number, or set its units attribute to one such as "s"`
      : `must be a frequency, or a period such as "30 days"`;
  throw new DimwiseError("INVALID_ARGUMENT", `${subject} is ${show(given)}, but ${reason}.`);
}

/** What to do about a frequency that is too high, which on slow data is often in the wrong unit. */
function adviceFor(given: Frequency, { rate, timeScale, units }: Axis): string {
  if (typeof given === "string") return "Give a longer period";
  if (units === "1/sample") return "Pass { sampleRate }, or give the dimension a coordinate";
  if (units !== "Hz" || rate >= 1 || timeScale === undefined) return "Give a lower frequency";
  return `Give a period such as "${formatDuration((5 * timeScale) / rate)}", or { per: "day" }`;
}

/** A frequency as a fraction of the Nyquist frequency, which must lie strictly between 0 and 1. */
export function fractionOfNyquist(subject: string, given: Frequency, axis: Axis): number {
  const { rate, timeScale, dim } = axis;
  const frequency = frequencyOf(subject, given, axis);
  const fraction = (2 * frequency) / rate;
  // A rate worked out from labels is rounded, which must not let the Nyquist frequency itself in.
  if (fraction > 0 && fraction < 1 - 1e-9) return fraction;
  const period = typeof given === "string" ? `${show(given)}, which is ` : "";
  const pace =
    timeScale === undefined ? "" : ` (a sample every ${formatDuration(timeScale / rate)})`;
  throw new DimwiseError(
    "OUT_OF_RANGE",
    `${subject} is ${period}${showFrequency(frequency, axis)}, but must satisfy 0 < f < ` +
      `${showFrequency(rate / 2, axis)}, the Nyquist frequency${dim ? ` of ${show(dim)}` : ""}` +
      `${pace}. ${fraction > 0 ? adviceFor(given, axis) : "Give one above zero"}.`,
  );
}

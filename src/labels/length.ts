import { isTime } from "../array/dtype.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { DEFAULT_CALENDAR } from "../time/calendar.js";
import { parseDuration, timeUnit } from "../time/duration.js";
import type { Attrs } from "./attrs.js";
import type { ElementType } from "./value.js";

/** A length along an axis: a number in the labels' own units, or a duration such as `"2 s"`. */
export type Length = number | string;

/** A coordinate, as a DataArray or a Variable. */
export type AxisLabels = ElementType & { readonly attrs: Attrs };

/**
 * The milliseconds in one unit of the labels, if they measure time: 1 for datetimes and timedeltas,
 * and for numbers whatever their `units` say, such as "s" or "days since 2000-01-01".
 *
 * @example
 * timeScaleOf(audio.coords.time); // 1000
 */
export function timeScaleOf(labels: AxisLabels | undefined): number | undefined {
  if (labels && isTime(labels.dtype)) return 1;
  const units = labels?.attrs.units;
  if (typeof units !== "string") return undefined;
  return timeUnit(units.replace(/\s+since\s.*/i, ""), DEFAULT_CALENDAR);
}

/**
 * A length in the units in which the labels are stored. On a time-typed axis it must be a duration;
 * on a numeric one it may be, if the labels' `units` are a unit of time.
 *
 * @example
 * lengthAlong("findPeaks: distance", "250 ms", x.coords.time); // 0.25, if time is in "s"
 */
export function lengthAlong(
  subject: string,
  given: Length,
  labels: AxisLabels | undefined,
): number {
  const refuse = (reason: string): never => {
    throw new DimwiseError("INVALID_ARGUMENT", `${subject} is ${show(given)}, but ${reason}.`);
  };
  if (labels?.dtype === "string") refuse("the labels are text, which has no distances");
  if (typeof given === "number" && labels && isTime(labels.dtype)) {
    refuse(`on a time axis a length is a duration. Write it as "${given} s" or "${given} days"`);
  }
  const length =
    typeof given === "number"
      ? given
      : parseDuration(given, labels?.calendar) /
        (timeScaleOf(labels) ??
          refuse(`the axis has no unit of time. Give a number, or set its units attribute to "s"`));
  return length >= 0 ? length : refuse("a length cannot be negative");
}

import { DenseArray } from "../../array/dense.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions, validate } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Container, mapFramesAlong } from "../../labels/container.js";
import type { DimsOf } from "../../labels/types.js";
import { Variable } from "../../labels/variable.js";
import { type Calendar, CALENDARS } from "../../time/calendar.js";
import { sameDateIn, sameShareOfYearIn } from "../../time/convert.js";

export interface ConvertCalendarOptions<D extends string = string> {
  /** The dimension of the times. Default `"time"`. */
  readonly dim?: D | undefined;
  /**
   * Whether a time keeps its `"date"`, the default, or its place in the `"year"`, which spreads the
   * days that are lost or gained evenly. One must be named to or from the 360_day calendar.
   */
  readonly alignOn?: "date" | "year" | undefined;
}

const readOptions = defineOptions(() => ({
  dim: is.string().default("time"),
  alignOn: is.oneOf(["date", "year"]).optional(),
}));

/**
 * Relabels times in another calendar, and drops the samples on days that it lacks.
 *
 * @example
 * observed.convertCalendar("noleap").subtract(model);
 */
export function convertCalendar<X extends Container>(
  x: X,
  calendar: Calendar,
  options?: ConvertCalendarOptions<DimsOf<X>>,
): X {
  const op = "convertCalendar";
  const to = validate(`${op}: calendar`, is.oneOf(CALENDARS), calendar);
  const { dim, alignOn } = readOptions(op, options);
  return mapFramesAlong(op, x, dim, (frame) => {
    const labels = frame.labelsOf(dim);
    const from = labels?.calendar;
    if (!labels || !from) {
      const message = `${op}: ${show(dim)} is not labelled by datetimes. Name a dim that is.`;
      throw new DimwiseError("WRONG_DTYPE", message);
    }
    if (from === to) return frame;
    if (!alignOn && [from, to].includes("360_day")) {
      const message = `${op}: months differ between the ${from} and ${to} calendars.`;
      throw new DimwiseError("INVALID_OPTION", `${message} Give { alignOn: "date" } or "year".`);
    }
    const given = labels.data as Float64Array;
    const convert = alignOn === "year" ? sameShareOfYearIn : sameDateIn;
    const times = given.map((time) => convert(time, from, to));
    // Where two days become one, the first is kept.
    const owners = new Map<number, number>();
    const kept = [...times.keys()].filter((i) => {
      if (Number.isNaN(times[i])) return Number.isNaN(given[i]);
      if (!owners.has(times[i])) owners.set(times[i], given[i]);
      return owners.get(times[i]) === given[i];
    });
    const array = new DenseArray("datetime", [times.length], times);
    const converted = new Variable([dim], array, { attrs: labels.attrs, calendar: to });
    const result = frame.with({ coords: new Map([...frame.coords, [dim, converted]]) });
    return kept.length === times.length ? result : result.index(new Map([[dim, kept]]));
  });
}

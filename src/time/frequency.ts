import { roundToMicrosecond } from "../array/microsecond.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type Calendar, civilFromDays, DAY, daysFromCivil, weekdayOf } from "./calendar.js";
import { tryParseDuration } from "./duration.js";

/** Instants numbered in order, such as the first days of all months. */
export interface Grid {
  at(k: number): number;
  /** The number of the last instant that is not after this one. */
  floor(instant: number): number;
}

/** A step of fixed length, which may start anywhere. */
export interface FixedFrequency {
  readonly ms: number;
}

/** Every `stride`-th of some days of the calendar. */
export interface AnchoredFrequency {
  readonly stride: number;
  /** Whether those days end their periods, as with "ME" and "W", rather than start them. */
  readonly ends: boolean;
  grid(calendar: Calendar): Grid;
}

export type Frequency = FixedFrequency | AnchoredFrequency;

/** The most instants that a frequency may produce. */
export const MAX_PERIODS = 100_000_000;

/** Makes a grid from a guess of `floor` that may be one out. */
function gridOf(at: Grid["at"], guess: Grid["floor"]): Grid {
  // The period that was found last. Times mostly come in order, so the next is in it too.
  let [k, start, end] = [NaN, NaN, NaN];
  return {
    at,
    floor(instant) {
      if (instant >= start && instant < end) return k;
      k = Math.floor(guess(instant));
      k = at(k) > instant ? k - 1 : at(k + 1) <= instant ? k + 1 : k;
      start = at(k);
      end = at(k + 1);
      return k;
    },
  };
}

export function fixedGrid(origin: number, ms: number): Grid {
  return gridOf(
    (k) => roundToMicrosecond(origin + k * ms),
    (instant) => (instant - origin) / ms,
  );
}

/** The number of the first instant of a grid that is not before this one. */
export function ceilOn(grid: Grid, instant: number): number {
  const k = grid.floor(instant);
  return grid.at(k) === instant ? k : k + 1;
}

function monthly(stride: number, months: number, anchor: number, ends: boolean): Frequency {
  const grid = (calendar: Calendar): Grid =>
    gridOf(
      (k) => (daysFromCivil(0, anchor + k * months + +ends, 1, calendar) - +ends) * DAY,
      (instant) => {
        const { year, month } = civilFromDays(Math.floor(instant / DAY), calendar);
        return (12 * year + month - anchor) / months;
      },
    );
  return { stride, ends, grid };
}

function weekly(stride: number, weekday: number): Frequency {
  const grid = (calendar: Calendar): Grid =>
    fixedGrid((weekday - weekdayOf(0, calendar)) * DAY, 7 * DAY);
  return { stride, ends: true, grid };
}

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const WEEKDAYS = "MON TUE WED THU FRI SAT SUN".split(" ");
const MONTHS_IN: Readonly<Record<string, number>> = { M: 1, Q: 3, Y: 12 };

function tryParseFrequency(text: string): Frequency | undefined {
  const match = /^([1-9]\d{0,5})? ?([A-Za-z]+)(?:-([A-Z]{3}))?$/.exec(text);
  const [, count = 1, unit = "", anchor] = (match ?? []) as (string | undefined)[];
  if (unit === "W") {
    const weekday = WEEKDAYS.indexOf(anchor ?? "SUN");
    return weekday < 0 ? undefined : weekly(+count, weekday);
  }
  if (/^[MQY][SE]$/.test(unit)) {
    const ends = unit[1] === "E";
    const month = MONTHS.indexOf(anchor ?? (ends ? "DEC" : "JAN")) + 1;
    const valid = month > 0 && !(anchor && unit[0] === "M");
    return valid ? monthly(+count, MONTHS_IN[unit[0]], month, ends) : undefined;
  }
  if (!anchor && /^(month|year|yr)s?$/i.test(unit)) {
    return monthly(+count, MONTHS_IN[unit[0].toUpperCase()], 1, false);
  }
  const ms = tryParseDuration(text);
  return ms !== undefined && ms >= 0.001 ? { ms } : undefined;
}

/** Reads one of pandas' frequencies, or a duration, in which months and years are the calendar's. */
export function parseFrequency(op: string, text: unknown): Frequency {
  const frequency = typeof text === "string" ? tryParseFrequency(text.trim()) : undefined;
  if (frequency) return frequency;
  throw new DimwiseError(
    "INVALID_TIME",
    `${op}: ${show(text)} is not a frequency. Give a duration of at least 1 us, such as "6h", ` +
      `"15 min" or "1D"; weeks as "W" or "W-MON"; or the start or end of months, quarters or years ` +
      `as "MS", "ME", "QS-DEC", "QE", "YS" or "YE", with any whole number in front.`,
  );
}

/** Every `stride`-th instant of a grid from the one numbered `first`, refusing an absurd count. */
export function instantsOn(
  op: string,
  grid: Grid,
  first: number,
  stride: number,
  count: number,
): Float64Array {
  if (count > MAX_PERIODS) {
    const message = `${op}: that makes ${count} times, over the limit of ${MAX_PERIODS}.`;
    throw new DimwiseError("LIMIT_EXCEEDED", `${message} Choose a longer step or a shorter span.`);
  }
  const instants = new Float64Array(Math.max(0, count));
  for (let i = 0; i < count; i++) instants[i] = grid.at(first + i * stride);
  return instants;
}

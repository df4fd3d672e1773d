import { roundToMicrosecond } from "../array/microsecond.js";
import {
  type Calendar,
  civilFromDays,
  DAY,
  daysFromCivil,
  midnight,
  yearLength,
} from "./calendar.js";

/** The instant with the same date and clock in another calendar, or NaN if that has no such day. */
export function sameDateIn(instant: number, from: Calendar, to: Calendar): number {
  const { year, month, day } = civilFromDays(midnight(instant) / DAY, from);
  const days = daysFromCivil(year, month, day, to);
  return civilFromDays(days, to).day === day ? onDay(instant, days) : NaN;
}

/** The instant with the same clock, on the day that lies as far through the year in another calendar. */
export function sameShareOfYearIn(instant: number, from: Calendar, to: Calendar): number {
  const days = midnight(instant) / DAY;
  const { year } = civilFromDays(days, from);
  const exact =
    (yearLength(year, to) * (days - daysFromCivil(year, 1, 1, from) + 1)) / yearLength(year, from);
  // A half goes to the even day, as in xarray.
  const day = exact % 1 === 0.5 ? 2 * Math.round(exact / 2) : Math.round(exact);
  return onDay(instant, daysFromCivil(year, 1, 1, to) + day - 1);
}

const onDay = (instant: number, days: number): number =>
  roundToMicrosecond(days * DAY + (instant - midnight(instant)));

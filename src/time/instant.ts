import { roundToMicrosecond } from "../array/microsecond.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { warn } from "../errors/warnings.js";
import {
  type Calendar,
  type CivilDate,
  civilFromDays,
  DAY,
  daysFromCivil,
  isGregorian,
} from "./calendar.js";

/** An instant as a calendar and a clock show it, in UTC. */
export interface Civil extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
}

/** The stretch of time that a text names: "2010-07" runs up to, but not including, August. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

export function toCivil(instant: number, calendar: Calendar): Civil {
  const rounded = roundToMicrosecond(instant);
  const ms = Math.floor(rounded);
  const days = Math.floor(ms / DAY);
  const clock = ms - days * DAY;
  const { year, month, day } = civilFromDays(days, calendar);
  return {
    year,
    month,
    day,
    hour: Math.floor(clock / 3_600_000),
    minute: Math.floor(clock / 60_000) % 60,
    second: Math.floor(clock / 1000) % 60,
    microsecond: (clock % 1000) * 1000 + Math.round((rounded - ms) * 1000),
  };
}

const pad = (n: number, width = 2): string => String(n).padStart(width, "0");

/** ISO 8601 text without a zone, with as many decimals as the instant needs: none, 3 or 6. */
export function formatInstant(instant: number, calendar: Calendar): string {
  if (!Number.isFinite(instant)) return "NaT";
  const { year, month, day, hour, minute, second, microsecond } = toCivil(instant, calendar);
  const era = year < 0 ? "-" : year > 9999 ? "+" : "";
  const date = `${era}${pad(Math.abs(year), era ? 6 : 4)}-${pad(month)}-${pad(day)}`;
  const decimals = `.${pad(microsecond, 6)}`.replace(/(\.000)?000$/, "");
  return `${date}T${pad(hour)}:${pad(minute)}:${pad(second)}${decimals}`;
}

const ISO =
  /^([+-]\d{4,6}|\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?)?)? ?(?:Z|UTC|([+-])(\d\d?)(?::?(\d\d))?)?)?)?$/i;

/** The period that ISO 8601 text names, or `undefined` if the calendar has no such time. */
export function tryParsePeriod(text: string, calendar: Calendar): Period | undefined {
  const match = ISO.exec(text.trim()) as (string | undefined)[] | null;
  if (!match) return undefined;
  const fields = match.slice(1, 7).flatMap((field) => (field === undefined ? [] : [+field]));
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = fields;
  const [decimals = "", sign, zoneHours = 0, zoneMinutes = 0] = match.slice(7);
  const days = daysFromCivil(year, month, day, calendar);
  const civil = civilFromDays(days, calendar);
  const endOfDay = hour === 24 && minute + second + +decimals === 0;
  const onClock = (hour < 24 || endOfDay) && minute < 60 && second < 60;
  const inZone = +zoneHours < 24 && +zoneMinutes < 60;
  if (civil.month !== month || civil.day !== day || !onClock || !inZone) return undefined;
  if (/[1-9]/.test(decimals.slice(6))) {
    warn("NANOSECONDS_DROPPED", `The time ${show(text)} is rounded to the microsecond.`);
  }
  const zone = (sign === "-" ? -1 : 1) * (+zoneHours * 60 + +zoneMinutes);
  const whole = days * DAY + ((hour * 60 + minute - zone) * 60 + second) * 1000;
  const start = roundToMicrosecond(whole + roundToMicrosecond(+`0.${decimals}0` * 1000));
  if (fields.length < 3) {
    const months = fields.length === 1 ? 12 : 1;
    return { start, end: daysFromCivil(year, month + months, 1, calendar) * DAY };
  }
  const span = [DAY, 3_600_000, 60_000, 1000][fields.length - 3];
  return { start, end: roundToMicrosecond(start + span / 10 ** Math.min(6, decimals.length)) };
}

/** The period that ISO 8601 text names. A time with no zone is UTC. */
export function parsePeriod(text: string, calendar: Calendar): Period {
  const period = tryParsePeriod(text, calendar);
  if (period) return period;
  throw new DimwiseError(
    "INVALID_TIME",
    `${show(text)} is not a time in the ${calendar} calendar. ` +
      `Write it as "2010-07", "2010-07-25" or "2010-07-25T01:00:00".`,
  );
}

/** The instant at which ISO 8601 text begins; NaN for "NaT". */
export function parseInstant(text: string, calendar: Calendar): number {
  return text === "NaT" ? NaN : parsePeriod(text, calendar).start;
}

/** The instant of ISO 8601 text or a `Date`. In another calendar, a `Date` gives its date and clock. */
export function toInstant(time: string | Date, calendar: Calendar): number {
  if (typeof time === "string") return parsePeriod(time, calendar).start;
  return isGregorian(calendar) ? +time : parsePeriod(time.toISOString(), calendar).start;
}

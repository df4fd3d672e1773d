import {
  type Calendar,
  civilFromDays,
  DAY,
  daysFromCivil,
  midnight,
  monthLength,
  weekdayOf,
  yearLength,
} from "./calendar.js";
import { type Civil, toCivil } from "./instant.js";

/** A part of an instant, such as its month. */
export interface TimeField {
  readonly dtype: "int32" | "float64" | "bool" | "string" | "datetime";
  of(time: Civil, calendar: Calendar, instant: number): number | string;
}

const SEASONS = ["DJF", "MAM", "JJA", "SON"];

const dayOf = (instant: number): number => Math.floor(instant / DAY);
const newYear = (year: number, calendar: Calendar): number => daysFromCivil(year, 1, 1, calendar);
const whole = (of: TimeField["of"]): TimeField => ({ dtype: "int32", of });

/** An ISO week belongs to the year that holds its Thursday. */
function isoWeek(days: number, calendar: Calendar): number {
  const thursday = days - weekdayOf(days, calendar) + 3;
  const { year } = civilFromDays(thursday, calendar);
  return Math.floor((thursday - newYear(year, calendar)) / 7) + 1;
}

/** What may follow the dot in a name such as "time.month". */
export const TIME_FIELDS = {
  year: whole(({ year }) => year),
  quarter: whole(({ month }) => Math.ceil(month / 3)),
  season: { dtype: "string", of: ({ month }) => SEASONS[Math.floor(month / 3) % 4] },
  month: whole(({ month }) => month),
  day: whole(({ day }) => day),
  hour: whole(({ hour }) => hour),
  minute: whole(({ minute }) => minute),
  second: whole(({ second }) => second),
  microsecond: whole(({ microsecond }) => microsecond),
  date: { dtype: "datetime", of: (_time, _calendar, instant) => midnight(instant) },
  dayofyear: whole(({ year }, calendar, instant) => dayOf(instant) - newYear(year, calendar) + 1),
  dayofweek: whole((_, calendar, instant) => weekdayOf(dayOf(instant), calendar)),
  weekofyear: whole((_, calendar, instant) => isoWeek(dayOf(instant), calendar)),
  daysInMonth: whole(({ year, month }, calendar) => monthLength(year, month, calendar)),
  daysInYear: whole(({ year }, calendar) => yearLength(year, calendar)),
  isLeapYear: {
    dtype: "bool",
    of: ({ year }, calendar) => +(monthLength(year, 2, calendar) === 29),
  },
  decimalYear: {
    dtype: "float64",
    of: ({ year }, calendar, instant) =>
      year + (instant / DAY - newYear(year, calendar)) / yearLength(year, calendar),
  },
} satisfies Record<string, TimeField>;

export type TimeFieldName = keyof typeof TIME_FIELDS;

export const isTimeField = (name: string): name is TimeFieldName =>
  Object.hasOwn(TIME_FIELDS, name);

/** One field of an instant; missing where the instant is. */
export function timeField(
  name: TimeFieldName,
  instant: number,
  calendar: Calendar,
): number | string | null {
  const field: TimeField = TIME_FIELDS[name];
  if (Number.isFinite(instant)) return field.of(toCivil(instant, calendar), calendar, instant);
  return field.dtype === "string" ? null : field.dtype === "bool" ? 0 : NaN;
}

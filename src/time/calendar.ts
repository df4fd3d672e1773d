/** The CF calendars. An instant is milliseconds since 1970-01-01 of its own calendar. */
export const CALENDARS = [
  "standard",
  "proleptic_gregorian",
  "julian",
  "noleap",
  "all_leap",
  "360_day",
] as const;

export type Calendar = (typeof CALENDARS)[number];

/** The calendar of `Date` and of ISO 8601. */
export const DEFAULT_CALENDAR: Calendar = "proleptic_gregorian";

export const DAY = 86_400_000;

/** The start of an instant's day, in any calendar. */
export const midnight = (instant: number): number => Math.floor(instant / DAY) * DAY;

/** A day. Months and days count from 1, and the year before 1 is 0. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const ALIASES = new Map<string, Calendar>([
  ["gregorian", "standard"],
  ["365_day", "noleap"],
  ["366_day", "all_leap"],
]);

/** The calendar that a CF name or alias stands for. */
export function calendarNamed(name: string): Calendar | undefined {
  const folded = name.trim().toLowerCase();
  return CALENDARS.find((calendar) => calendar === folded) ?? ALIASES.get(folded);
}

/** Whether the calendar's instants are those of `Date`. */
export function isGregorian(calendar: Calendar): boolean {
  return calendar === "standard" || calendar === "proleptic_gregorian";
}

/** Whether equal numbers in the two calendars are the same instant. */
export function calendarsAgree(a: Calendar, b: Calendar): boolean {
  return a === b || (isGregorian(a) && isGregorian(b));
}

/** The mean number of days in a year. */
export const YEAR_DAYS: Readonly<Record<Calendar, number>> = {
  standard: 365.2425,
  proleptic_gregorian: 365.2425,
  julian: 365.25,
  noleap: 365,
  all_leap: 366,
  "360_day": 360,
};

type Regular = Exclude<Calendar, "standard">;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
/** 1582-10-15, the first Gregorian day of the standard calendar. */
const REFORM = -141_427;
/** The Julian 1970-01-01 was the Gregorian 1970-01-14. */
const JULIAN_LAG = 13;

/** The leap days from year 1 up to and including this one. */
function leapDays(year: number, calendar: Regular): number {
  if (calendar === "noleap") return 0;
  if (calendar === "all_leap") return year;
  const julian = Math.floor(year / 4);
  return calendar === "julian" ? julian : julian - Math.floor(year / 100) + Math.floor(year / 400);
}

function monthStart(year: number, month: number, calendar: Regular): number {
  if (calendar === "360_day") return (year - 1970) * 360 + (month - 1) * 30;
  const leaps = leapDays(month > 2 ? year : year - 1, calendar) - leapDays(1969, calendar);
  return (year - 1970) * 365 + leaps + DAYS_BEFORE_MONTH[month - 1];
}

/** Days since 1970-01-01. A month outside 1 to 12 runs on into other years. */
export function daysFromCivil(
  year: number,
  month: number,
  day: number,
  calendar: Calendar,
): number {
  const years = Math.floor((month - 1) / 12);
  const start = (rule: Regular): number => monthStart(year + years, month - 12 * years, rule);
  if (calendar !== "standard") return start(calendar) + day - 1;
  const gregorian = start("proleptic_gregorian") + day - 1;
  return gregorian >= REFORM ? gregorian : start("julian") + day - 1 + JULIAN_LAG;
}

/** The month of the last date that was worked out. Times mostly come in order, so the next is in it too. */
let recent = { calendar: "", year: 0, month: 0, start: 0, end: 0 };

export function civilFromDays(days: number, calendar: Calendar): CivilDate {
  if (calendar === "standard") {
    return days >= REFORM
      ? civilFromDays(days, "proleptic_gregorian")
      : civilFromDays(days - JULIAN_LAG, "julian");
  }
  if (calendar === recent.calendar && days >= recent.start && days < recent.end) {
    return { year: recent.year, month: recent.month, day: days - recent.start + 1 };
  }
  let year = 1970 + Math.floor(days / YEAR_DAYS[calendar]);
  if (monthStart(year, 1, calendar) > days) year--;
  else if (monthStart(year + 1, 1, calendar) <= days) year++;
  let month = Math.min(12, Math.floor((days - monthStart(year, 1, calendar)) / 29) + 1);
  if (monthStart(year, month, calendar) > days) month--;
  const start = monthStart(year, month, calendar);
  recent = { calendar, year, month, start, end: daysFromCivil(year, month + 1, 1, calendar) };
  return { year, month, day: days - start + 1 };
}

export function monthLength(year: number, month: number, calendar: Calendar): number {
  return daysFromCivil(year, month + 1, 1, calendar) - daysFromCivil(year, month, 1, calendar);
}

export function yearLength(year: number, calendar: Calendar): number {
  return daysFromCivil(year + 1, 1, 1, calendar) - daysFromCivil(year, 1, 1, calendar);
}

/** Monday is 0. A model calendar has no true week, so it starts one with year 0, as cftime does. */
export function weekdayOf(days: number, calendar: Calendar): number {
  let monday = -3;
  if (calendar === "julian") monday -= JULIAN_LAG;
  else if (!isGregorian(calendar)) monday = daysFromCivil(0, 1, 1, calendar);
  return (((days - monday) % 7) + 7) % 7;
}

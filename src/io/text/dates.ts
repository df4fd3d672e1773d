import { roundToMicrosecond } from "../../array/microsecond.js";
import { type Calendar, DAY, daysFromCivil, monthLength } from "../../time/calendar.js";
import { plainSigns } from "./numbers.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** A date as it was written, with the orders in which its three numbers might be meant. */
export interface Stamp {
  readonly fields: readonly string[];
  readonly orders: readonly DateOrder[];
  /** Milliseconds from midnight UTC, if there is a clock. */
  readonly clock: number | undefined;
}

/** Hours east of Greenwich: the zones of RFC 5322, and those others whose names mean one thing. */
const ZONES = new Map(
  Object.entries({
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9 },
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  }),
);

const CLOCK =
  /^(\d+)(?::(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?)? ?(?:([ap])\.? ?m\.?)? ?([a-z]{1,4})? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;

/** The milliseconds on a clock of 12 or 24 hours, less its zone's offset. */
function readClock(text: string, mostHours: number): number | undefined {
  const match = CLOCK.exec(text) as (string | undefined)[] | null;
  if (!match) return undefined;
  const [, hours = 0, minutes, seconds = 0, decimals = "", half, zone = "Z", sign, ...offset] =
    match;
  if (minutes === undefined && (!half || +hours > 12)) return undefined;
  if (+hours > (half ? 12 : mostHours) || +(minutes ?? 0) > 59 || +seconds > 60) return undefined;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  const east = ZONES.get(zone.toUpperCase());
  const shift = (sign === "-" ? -1 : 1) * (60 * +(offset[0] ?? 0) + +(offset[1] ?? 0));
  if (east === undefined || Math.abs(shift) >= 1440) return undefined;
  const whole = ((hour - east) * 60 + +(minutes ?? 0) - shift) * 60_000 + 1000 * +seconds;
  return whole + roundToMicrosecond(1000 * +`0.${decimals}0`);
}

/** The milliseconds in a time of day or a duration: "9:30 PM", "-36:00:00", "2 days 01:00:00". */
export function readDuration(text: string): number | undefined {
  const [, days = 0, minus, rest] =
    /^(?:(-?\d+) days?,? \+?|(-))?(.*)$/s.exec(plainSigns(text)) ?? [];
  const clock = readClock(rest, Infinity);
  return clock === undefined
    ? undefined
    : roundToMicrosecond(+days * DAY + (minus ? -clock : clock));
}

let months: Map<string, number> | undefined;

/** The number of a month from its name or abbreviation in a Western European language. */
function monthNamed(name: string): number | undefined {
  const fold = (text: string): string => text.toLowerCase().replace(".", "");
  if (!months) {
    months = new Map(Object.entries({ sept: 9, mrz: 3 }));
    for (const language of ["pt", "nl", "it", "es", "fr", "de", "en"]) {
      for (const month of ["long", "short"] as const) {
        const { format } = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
        for (let k = 0; k < 12; k++) months.set(fold(format(Date.UTC(2000, k))), k + 1);
      }
    }
  }
  return months.get(fold(name));
}

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const NAME = String.raw`(\p{L}{3,10}\.?)`;
const DAY_OF_MONTH = String.raw`(\d\d?)(?:st|nd|rd|th|\.)?`;
/** What may follow a date: nothing, or a clock. */
const REST = String.raw`(?:(?:T|_|-(?=\d\d:\d\d:\d\d)|,? +(?:at )?)(\d.*)|Z)?$`;

type Form = readonly [pattern: RegExp, orders: readonly DateOrder[]];

let forms: readonly Form[] | undefined;

/** Each pattern captures three fields and then the clock. A field that is empty counts as 1. */
function dateForms(): readonly Form[] {
  const form = (pattern: string, ...orders: DateOrder[]): Form => [
    new RegExp(`^${pattern}${REST}`, "iu"),
    orders,
  ];
  return (forms ??= [
    form(String.raw`(\d{4}|[+-]\d{6})[-/.年](\d\d?)[-/.月](\d\d?)日?`, "ymd"),
    form(String.raw`(\d\d?)[-/](\d\d?)[-/](\d{4})`, "dmy", "mdy"),
    form(String.raw`(\d\d?)\. ?(\d\d?)\. ?(\d{4})`, "dmy"),
    form(String.raw`(\d\d?)[-/](\d\d?)[-/](\d\d)`, "dmy", "mdy", "ymd"),
    form(String.raw`(\d\d)\.(\d\d)\.(\d\d)`, "dmy", "ymd"),
    form(String.raw`((?:1[5-9]|2[01])\d\d)[-/](0[1-9]|1[0-2])()`, "ymd"),
    form(String.raw`()(0[1-9]|1[0-2])/((?:1[5-9]|2[01])\d\d)`, "dmy"),
    form(String.raw`(\d{4})(\d\d)(\d\d)`, "ymd"),
    form(String.raw`${DAY_OF_MONTH}[- /]?${NAME},?[- /]?(\d{4}|\d\d)`, "dmy"),
    form(String.raw`${NAME}[- /]${DAY_OF_MONTH},?[- /](\d{4})`, "mdy"),
    form(String.raw`(\d{4})[- /]${NAME}[- /](\d\d?)`, "ymd"),
    form(String.raw`()${NAME}[- ](\d{4})`, "dmy"),
  ]);
}

/** The parts of a date with or without a clock; `undefined` if the text has no such form. */
export function readStamp(text: string): Stamp | undefined {
  if (text.length < 6 || text.length > 64 || !/\d\d/.test(text)) return undefined;
  const plain = plainSigns(text).trim().replace(WEEKDAY, "");
  for (const [pattern, orders] of dateForms()) {
    const match = pattern.exec(plain);
    if (!match) continue;
    const fields = [match[1], match[2], match[3]].map((field) =>
      field > "9999" ? String(monthNamed(field)) : field || "1",
    );
    if (fields.includes("undefined")) return undefined;
    if (!match[4]) return { fields, orders, clock: undefined };
    // ISO 8601 lets a clock leave out its colons, or all but its hour.
    const written = match[4].replace(
      /^(\d\d)(\d\d)?(\d\d)?(?=$|[.Z+-])/,
      (_, h, m = "00", s = "00") => `${h}:${m}:${s}`,
    );
    const clock = readClock(written, 24);
    return clock === undefined ? undefined : { fields, orders, clock };
  }
  return undefined;
}

/** The midnight that starts a day; NaN if the calendar has no such day. */
export function midnightOf(year: number, month: number, day: number, calendar: Calendar): number {
  const exists =
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    (day <= 28 || day <= monthLength(year, month, calendar));
  return exists ? daysFromCivil(year, month, day, calendar) * DAY : NaN;
}

/** The instant of a stamp, in this order if its form allows a choice; NaN if there is no such day. */
export function instantOf(
  { fields, orders, clock = 0 }: Stamp,
  wanted: DateOrder,
  calendar: Calendar,
): number {
  const order = orders.includes(wanted) ? wanted : orders[0];
  const year = fields[order.indexOf("y")];
  // POSIX puts a year of two digits between 1969 and 2068.
  const century = year.length > 2 ? 0 : +year < 69 ? 2000 : 1900;
  const [month, day] = [+fields[order.indexOf("m")], +fields[order.indexOf("d")]];
  return roundToMicrosecond(midnightOf(century + +year, month, day, calendar) + clock);
}

/** The instant of a spreadsheet's count of days since 1899-12-30; NaN if the text is no such count. */
export function instantOfSerial(text: string): number {
  const days = /^\d{5}([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Math.round((days - 25_569) * DAY);
}

import { type Calendar, DAY, isGregorian } from "../../time/calendar.js";
import { timeUnit } from "../../time/duration.js";
import { formatInstant, tryParsePeriod } from "../../time/instant.js";

/** What stored numbers count, in milliseconds: steps of `unit` from `epoch`. */
export interface TimeScale {
  readonly unit: number;
  readonly epoch: number;
}

const SINCE = /^\s*([a-zµμ_]+)\s+since\s+(\S.*)$/is;

/** UDUNITS' reference time, which is looser than ISO 8601: "1-1-1 0:0:0.0 -6:00". */
const REFERENCE =
  /^([+-]?\d{1,6})(?:-(\d\d?)(?:-(\d\d?))?)?(?:(?:T|\s+)(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?)?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-]|(?<=\s))(\d\d?)(?::?(\d\d))?)?$/i;

/** Whether the units claim to count from a reference time. */
export const countsFromEpoch = (units: unknown): units is string =>
  typeof units === "string" && SINCE.test(units);

function parseEpoch(text: string, calendar: Calendar): number | undefined {
  const spaced = text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/^(\d{4})(\d\d)(\d\d)(?!\d)/, "$1-$2-$3");
  const match = REFERENCE.exec(spaced) as (string | undefined)[] | null;
  if (!match) return undefined;
  const [, given = "", month = 1, day = 1, hour = 0, minute = 0, second = 0, decimals] = match;
  const [sign, zoneHours = 0, zoneMinutes = "00"] = match.slice(8);
  // In CF these two calendars go from the year -1 straight to 1.
  const skipsZero = calendar === "standard" || calendar === "julian";
  if (skipsZero && +given === 0) return undefined;
  const year = skipsZero && +given < 0 ? +given + 1 : +given;
  const date = `${year < 0 ? "-" : "+"}${String(Math.abs(year)).padStart(6, "0")}-${month}-${day}`;
  const zone = `${sign || "+"}${zoneHours}:${zoneMinutes}`;
  return tryParsePeriod(`${date}T${hour}:${minute}:${second}.${decimals || 0}${zone}`, calendar)
    ?.start;
}

/** A month or a year counts only in a calendar where all are of one length. */
function parseUnit(name: string, calendar: Calendar): number | undefined {
  if (/^common_years?$/i.test(name)) return 365 * DAY;
  const even =
    calendar === "360_day" || (/^y/i.test(name) && !isGregorian(calendar) && calendar !== "julian");
  return timeUnit(name.toLowerCase(), even ? calendar : undefined);
}

/** The scale of units such as "days since 2000-01-01", or else why they have none. */
export function parseTimeUnits(units: string, calendar: Calendar): TimeScale | string {
  const [, name, reference] = SINCE.exec(units) ?? [];
  if (!name) return `they do not read like "days since 2000-01-01"`;
  const [unit, epoch] = [parseUnit(name, calendar), parseEpoch(reference, calendar)];
  if (unit === undefined) return `"${name}" is no fixed length of time in the ${calendar} calendar`;
  return epoch === undefined
    ? `the ${calendar} calendar has no such reference time`
    : { unit, epoch };
}

const STEPS = [
  ["days", DAY],
  ["hours", 3_600_000],
  ["minutes", 60_000],
  ["seconds", 1000],
  ["milliseconds", 1],
] as const;

/**
 * The coarsest units that count all the values in whole numbers. Unknown values get microseconds,
 * which count any. With no calendar the values are durations.
 */
export function chooseTimeUnits(
  lists: readonly Float64Array[] | undefined,
  calendar: Calendar | undefined,
): string {
  const fits = (ms: number): boolean =>
    lists?.every((values) => values.every((value) => !(Math.abs(value % ms) > 0))) ?? false;
  const [name] = STEPS.find(([, ms]) => fits(ms)) ?? ["microseconds"];
  if (!calendar) return name;
  const first = lists?.[0].find(Number.isFinite) ?? 0;
  const day = /^(?!0000)\d{4}-\d\d-\d\d/.exec(formatInstant(first, calendar))?.[0];
  return `${name} since ${day ?? "1970-01-01"} 00:00:00`;
}

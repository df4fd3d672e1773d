import { roundToMicrosecond } from "../array/microsecond.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type Calendar, DAY, DEFAULT_CALENDAR, YEAR_DAYS } from "./calendar.js";

/** Symbols keep their case, since "S" is siemens and "Ms" is not "ms". "m" is metres. */
const FIXED_UNITS: readonly (readonly [ms: number, symbols: string[], words: string[]])[] = [
  [1e-6, ["ns"], ["nanosecond", "nanosec", "nsec"]],
  [1e-3, ["us", "µs", "μs"], ["microsecond", "microsec", "usec"]],
  [1, ["ms"], ["millisecond", "millisec", "msec"]],
  [1000, ["s"], ["second", "sec"]],
  [60_000, [], ["minute", "min"]],
  [3_600_000, ["h"], ["hour", "hr"]],
  [DAY, ["d", "D"], ["day"]],
  [7 * DAY, [], ["week", "wk"]],
];

/**
 * The milliseconds in a unit of time, or `undefined` if it is none. Months and years have no fixed
 * length: they count only if a calendar is given, and then have their mean length in it.
 *
 * @example
 * timeUnit("hours"); // 3600000
 */
export function timeUnit(unit: string, calendar?: Calendar): number | undefined {
  const symbol = unit.trim();
  const word = symbol.toLowerCase().replace(/s$/, "");
  for (const [ms, symbols, words] of FIXED_UNITS) {
    if (symbols.includes(symbol) || words.includes(word)) return ms;
  }
  if (!calendar) return undefined;
  if (word === "year" || word === "yr") return YEAR_DAYS[calendar] * DAY;
  return word === "month" ? (YEAR_DAYS[calendar] * DAY) / 12 : undefined;
}

const ISO = /^P(?:([\d.]+)W)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
const TERM = /(\d+(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+)?\s*([a-zµμ]+)[\s,]*/giy;

/** The milliseconds in a duration, or `undefined`. Months and years count as in `timeUnit`. */
export function tryParseDuration(text: string, calendar?: Calendar): number | undefined {
  const sign = text.trimStart().startsWith("-") ? -1 : 1;
  const body = text.trim().replace(/^[+-]/, "");
  let total = 0;
  const iso = /\d/.test(body) && (ISO.exec(body) as (string | undefined)[] | null);
  if (iso) {
    [7 * DAY, DAY, 3_600_000, 60_000, 1000].forEach((ms, i) => (total += ms * +(iso[i + 1] ?? 0)));
  } else {
    const terms = [...body.matchAll(TERM)] as (string | undefined)[][];
    if (body === "" || terms.map(([all]) => all).join("") !== body) return undefined;
    for (const [, count = 1, unit = ""] of terms)
      total += +count * (timeUnit(unit, calendar) ?? NaN);
  }
  return Number.isFinite(total) ? sign * total : undefined;
}

/**
 * The milliseconds in a duration such as `"2 s"`, `"30 days"`, `"1h30min"` or `"PT1H"`. A month or a
 * year has its mean length in the calendar.
 *
 * @example
 * parseDuration("1.5 min"); // 90000
 */
export function parseDuration(text: string, calendar: Calendar = DEFAULT_CALENDAR): number {
  const ms = typeof text === "string" ? tryParseDuration(text, calendar) : undefined;
  if (ms !== undefined) return ms;
  throw new DimwiseError(
    "INVALID_TIME",
    `${show(text)} is not a duration. Write a number and a unit, such as "2 s" or "30 days". ` +
      `The units are ns, us, ms, s, min, h, day, week, month and year.`,
  );
}

/**
 * A duration in the largest unit that divides it, which `parseDuration` reads back.
 *
 * @example
 * formatDuration(90000); // "90 s"
 */
export function formatDuration(ms: number): string {
  if (!Number.isFinite(ms)) return "NaT";
  if (ms !== 0 && ms % DAY === 0) return `${ms / DAY} ${Math.abs(ms) === DAY ? "day" : "days"}`;
  const units = [["h", 3_600_000] as const, ["min", 60_000] as const, ["s", 1000] as const];
  const [unit, size] = units.find(([, each]) => ms !== 0 && ms % each === 0) ?? ["ms", 1];
  return `${Math.abs(ms) < 1 ? ms : roundToMicrosecond(ms) / size} ${unit}`;
}

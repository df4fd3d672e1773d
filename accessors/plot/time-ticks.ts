// Round dates to mark an axis with. Plot's own know only the Gregorian calendar.
import { type Calendar, dateRange } from "dimwise/core";
import { parseDuration, showScalar } from "dimwise/kit";
import { multiples, roundStep, type Tick } from "./ticks.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

const FIXED_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((n) => [n * SECOND, n * MINUTE]),
  ...[1, 2, 3, 6].map((n) => n * HOUR),
  ...[1, 2, 4, 7, 14].map((n) => n * DAY),
].sort((a, b) => a - b);

function dateAndClock(instant: number, calendar: Calendar): [date: string, clock: string] {
  const [date, clock = "00:00:00"] = showScalar(instant, { dtype: "datetime", calendar }).split(
    "T",
  );
  return [date, clock];
}

/** Starts of months or years, at least `months` apart. */
function monthTicks(low: number, high: number, months: number, calendar: Calendar): Tick[] {
  const [start, end] = [low, high].map((instant) => dateAndClock(instant, calendar)[0]);
  const step = [1, 2, 3, 4, 6].find((n) => n >= months);
  const years = Math.max(1, roundStep(months / 12));
  const starts = dateRange(start, { end, freq: step ? "MS" : "YS", calendar }).data;
  return [...starts].flatMap((value) => {
    const [date] = dateAndClock(value, calendar);
    const [year, month] = [Number(date.slice(0, -6)), Number(date.slice(-5, -3))];
    const due = value >= low && (step ? (month - 1) % step : year % years) === 0;
    return due ? [{ value, text: step ? date.slice(0, -3) : String(year) }] : [];
  });
}

/** Ticks in ISO 8601 and UTC. Under a time of day stands its date, wherever that changes. */
export function timeTicks(low: number, high: number, count: number, calendar: Calendar): Tick[] {
  const rough = (high - low) / count;
  const step =
    rough <= SECOND / 2 ? roundStep(Math.max(rough, 1e-3)) : FIXED_STEPS.find((n) => n >= rough);
  if (step === undefined)
    return monthTicks(low, high, rough / parseDuration("1 month", calendar), calendar);
  let previous: string | undefined;
  return multiples(low, high, step).map((value) => {
    const [date, clock] = dateAndClock(value, calendar);
    if (step >= DAY) return { value, text: date };
    const below = date === previous ? "" : `\n${date}`;
    previous = date;
    return { value, text: (step >= MINUTE ? clock.slice(0, 5) : clock) + below };
  });
}

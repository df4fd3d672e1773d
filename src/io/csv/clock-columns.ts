import { roundToMicrosecond } from "../../array/microsecond.js";
import { DenseArray } from "../../array/dense.js";
import type { Variable } from "../../labels/variable.js";
import { DAY } from "../../time/calendar.js";
import { type CellOptions, dtypeAskedFor } from "../text/options.js";

/** What the column of a clock is called, unlike one of sunrises or of lap times. */
const CLOCK_NAME =
  /^(?:local|utc|gmt)?(?:time(?:stamp|ofday)?|(?:uhr)?zeit|heure|h?ora|hour|tid|tijd|czas|godzina|čas|время|时间|時間|時刻|clock|hhmm(?:ss)?|column\d+)?(?:local|utc|gmt|lst)?$/;

function namesClock(clock: string, date: string): boolean {
  const [own, other] = [clock, date].map((name) =>
    name.toLowerCase().replace(/[([].*|[\s_:.-]/g, ""),
  );
  return CLOCK_NAME.test(own) || own === other.replace("date", "time");
}

/** Makes one column, under the clock's name, of each date that has its time of day beside it. */
export function joinClocks(
  columns: ReadonlyMap<string, Variable>,
  options: CellOptions,
): Map<string, Variable> {
  const all = [...columns];
  for (let k = 0; k + 1 < all.length; k++) {
    const [[dateName, date], [clockName, clock]] =
      all[k][1].dtype === "datetime" ? [all[k], all[k + 1]] : [all[k + 1], all[k]];
    if (date.dtype !== "datetime" || clock.dtype !== "timedelta") continue;
    const kept =
      dtypeAskedFor(options, clockName) ?? [options.index].flat().find((name) => name === dateName);
    if (kept || !namesClock(clockName, dateName)) continue;
    const [days, times] = [date.data, clock.data] as Float64Array[];
    if (days.some((day, row) => Math.abs(day % DAY) > 0 || Math.abs(times[row]) > 2 * DAY))
      continue;
    const instants = days.map((day, row) => roundToMicrosecond(day + times[row]));
    all.splice(k, 2, [
      clockName,
      date.with({ array: new DenseArray("datetime", date.shape, instants) }),
    ]);
  }
  return new Map(all);
}

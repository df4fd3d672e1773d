import { dataArray, dataset, dateRange } from "dimwise";
import { formatDuration, parseDuration } from "dimwise/kit";
import { describe, expect, test } from "vitest";
import { CALENDARS, civilFromDays, DAY, daysFromCivil } from "../../src/time/calendar.js";
import { formatInstant, parseInstant } from "../../src/time/instant.js";
import { failure } from "../failure.js";

const texts = (times) => Array.from(times.data, (t: number) => formatInstant(t, times.calendar));
const series = (time, dtype: any = "datetime") =>
  dataArray(
    time.map((_, i) => i + 1),
    { dims: "time", coords: { time: dataArray(time, { dims: "time", dtype }) } },
  );

describe("calendars", () => {
  test.each(CALENDARS)("%s turns days to dates and back, far from 1970 too", (calendar) => {
    const wrong = [];
    for (let days = -4_000_000; days < 4_000_000; days += 173) {
      const { year, month, day } = civilFromDays(days, calendar);
      const fits = month >= 1 && month <= 12 && day >= 1 && day <= 31;
      if (!fits || daysFromCivil(year, month, day, calendar) !== days) wrong.push(days);
    }
    expect(wrong).toEqual([]);
  });

  test("agree with Date in the proleptic Gregorian", () => {
    for (let t = -9e14; t < 9e14; t += 1.234567891e12) {
      const iso = new Date(t).toISOString();
      expect(parseInstant(iso, "proleptic_gregorian")).toBe(t);
      expect(formatInstant(t, "proleptic_gregorian")).toBe(iso.replace(/(\.000)?Z$/, ""));
    }
  });

  test.each([
    ["1582-10-10", "standard"],
    ["2000-02-29", "noleap"],
    ["2000-01-31", "360_day"],
    ["1900-02-29", "proleptic_gregorian"],
    ["2000-13-01", "julian"],
    ["2000-01-01T25:00", "standard"],
  ] as const)("refuse %s in the %s one", (text, calendar) => {
    expect(failure(() => parseInstant(text, calendar)).code).toBe("INVALID_TIME");
  });
});

describe("durations", () => {
  test.each([
    ["1h30min", 5.4e6],
    ["PT1.5S", 1500],
    ["2 weeks", 14 * DAY],
    ["-250 us", -0.25],
    ["day", DAY],
  ])("read %s and what they print", (text, ms) => {
    expect([parseDuration(text), parseDuration(formatDuration(ms))]).toEqual([ms, ms]);
  });

  test.each(["", "5", "5 m", "1 MS", "P"])("refuse %j", (text) => {
    expect(failure(() => parseDuration(text)).code).toBe("INVALID_TIME");
  });
});

describe("fields", () => {
  test("are whole numbers, or NaN for a missing time", () => {
    expect(series(["2001-03-04"]).get("time.month").data).toEqual(Int32Array.of(3));
    const gappy = series(["2001-03-04", null]);
    expect(gappy.get("time.month").values).toEqual([3, NaN]);
    expect(gappy.get("time.season").values).toEqual(["MAM", null]);
  });

  test("come from data variables too, chunked or not", async () => {
    const ds = dataset({ born: dataArray(["1969-12-31T23:59"], { dims: "x", dtype: "datetime" }) });
    expect(ds.get("born.year").values).toEqual([1969]);
    expect((await ds.chunk({ x: 1 }).get("born.minute").compute()).values).toEqual([59]);
  });

  test("yield to a variable with a dot in its name", () => {
    const ds = dataset(
      { "time.month": 7 },
      { coords: { time: dateRange("2000", { periods: 1 }) } },
    );
    expect(ds.get("time.month").item()).toBe(7);
  });

  test("suggest the nearest name", () => {
    const { message } = failure(() => series(["2001-03-04"]).get("time.days_in_month"));
    expect(message).toMatch(/Did you mean "daysInMonth"/);
  });
});

describe("frequencies", () => {
  test("take months and years from the calendar", () => {
    expect(texts(dateRange("2000-01-01", { periods: 2, freq: "2 months" }))[1]).toBe(
      "2000-03-01T00:00:00",
    );
    expect(texts(dateRange("2000-01-01", { periods: 2, freq: "1 year" }))[1]).toBe(
      "2001-01-01T00:00:00",
    );
  });

  test("do not drift below a millisecond", () => {
    const times = dateRange("2020-01-01", { end: "2020-01-01T00:00:01", freq: "100 us" });
    expect([times.size, texts(times)[7001]]).toEqual([10_001, "2020-01-01T00:00:00.700100"]);
    const counts = times.resample({ time: "300 us" }).count();
    expect(new Set(counts.data.subarray(0, -1))).toEqual(new Set([3]));
  });

  test("divide timedeltas from the first of them", () => {
    const sums = series(["30 min", "80 min", "90 min"], "timedelta").resample({ time: "1h" }).sum();
    expect([sums.values, sums.coords.time.values]).toEqual([
      [3, 3],
      [1.8e6, 5.4e6],
    ]);
  });

  test.each(["M", "1m", "0D", "-1D", "QS-FOO", "MS-JAN", "1.5 months", "1 ns"])(
    "refuse %s",
    (freq) => {
      expect(failure(() => dateRange("2000", { periods: 2, freq })).message).toMatch(
        /not a frequency/,
      );
    },
  );

  test("refuse an offset that they would ignore, and an absurd count", () => {
    const x = series(["2000-01-01", "2020-01-01"]);
    expect(failure(() => x.resample({ time: "MS" }, { offset: "1h" })).code).toBe("INVALID_OPTION");
    expect(failure(() => x.resample({ time: "1ms" })).code).toBe("LIMIT_EXCEEDED");
    expect(failure(() => dateRange("2000", { periods: 1e12 })).code).toBe("LIMIT_EXCEEDED");
    expect(failure(() => dateRange("2000", {})).message).toMatch(
      /two of the start, end and periods/,
    );
  });
});

describe("convertCalendar", () => {
  test("asks how to align the 360_day calendar", () => {
    expect(failure(() => series(["2000-01-31"]).convertCalendar("360_day")).message).toMatch(
      /alignOn/,
    );
  });

  test("keeps repeated and missing times, and drops a day that does not exist", () => {
    const x = series(["2000-02-29", "2000-03-01", "2000-03-01", null]).convertCalendar("noleap");
    expect([x.values, x.coords.time.values[0]]).toEqual([[2, 3, 4], "2000-03-01T00:00:00"]);
  });
});

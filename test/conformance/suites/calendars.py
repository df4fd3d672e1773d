import cftime
import numpy as np
import pandas as pd
import xarray as xr

from wire import Case

CALENDARS = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]
FIELDS = dict(
    {name: name for name in "year season month day hour minute second microsecond dayofyear dayofweek".split()},
    daysInMonth="days_in_month",
    daysInYear="days_in_year",
    decimalYear="decimal_year",
)


def labelled(times):
    return xr.DataArray(times, dims="time", coords=dict(time=times), name="time")


def fields(rng):
    for calendar in CALENDARS:
        # Whole milliseconds, since microseconds are exact only from 1700 to 2240.
        ms = np.sort(rng.integers(0, 2900 * 360 * 86_400_000, size=60))
        times = list(cftime.num2date(ms, "milliseconds since 0001-01-01", calendar))
        for year in [1500, 1900, 2000, 2023]:
            times += list(cftime.num2date([-1, 0, 58, 59, 60], f"days since {year}-01-01", calendar))
        time = labelled(times)
        for ours, theirs in FIELDS.items():
            yield Case(f"{ours} in the {calendar} calendar", time, [("get", f"time.{ours}")], getattr(time.dt, theirs))
        yield Case(f"date in the {calendar} calendar", time, [("get", "time.date")], time.dt.floor("D"))
    time = labelled(pd.date_range("1999-12-27T23:59:59.999999", periods=400, freq="11D"))
    yield Case("microsecond", time, [("get", "time.microsecond")], time.dt.microsecond)
    yield Case("weekofyear", time, [("get", "time.weekofyear")], time.dt.isocalendar().week.astype(int))
    yield Case("quarter", time, [("get", "time.quarter")], time.dt.quarter)
    yield Case("isLeapYear", time, [("get", "time.isLeapYear")], time.dt.is_leap_year)


def ranges():
    def case(start, calendar=None, **options):
        expected = xr.date_range(start, calendar=calendar or "standard", use_cftime=bool(calendar), **options)
        given = dict(options, calendar=calendar) if calendar else options
        return Case(f"dateRange from {start} with {given}", None, [("dateRange", start, given)], labelled(expected))

    for calendar in [None, *CALENDARS]:
        for freq in ["10D", "36h", "MS", "2ME", "QS-DEC", "QE", "YS", "YE-JUN"]:
            yield case("1899-11-15T06:00", calendar, periods=9, freq=freq)
            yield case("1999-12-01", calendar, end="2001-06-30", freq=freq)
            # With cftime, xarray gives one period too few unless the end is itself one of the times.
            end = xr.date_range("2000-03-01", periods=1, freq=freq, calendar=calendar, use_cftime=True)[0].isoformat() if calendar else "2000-03-01"
            yield case(None, calendar, end=end, periods=4, freq=freq)
    yield case("1582-10-01", "standard", periods=8)
    for freq in ["W", "2W-WED", "250us", "90min"]:
        yield case("2021-01-03", periods=5, freq=freq)
    for inclusive in ["left", "right", "neither"]:
        yield case("2000-01-01", end="2000-04-01", freq="MS", inclusive=inclusive)
    yield case("2000-01-01", end="2000-01-02", periods=5)
    yield case("2000-01-05", end="2000-01-01")


def periods(rng):
    """Each sample's number is summed, so that the result shows which period took it."""

    def case(name, x, freq, **options):
        expected = x.resample(time=freq, **options).sum().fillna(0)
        steps = [("resample", dict(time=freq), options), ("sum",), ("fillna", 0)]
        return Case(f"periods of {freq} with {options}, {name}", x, steps, expected)

    def series(times):
        return xr.DataArray(np.arange(1.0, len(times) + 1), dims="time", coords=dict(time=times))

    sides = [{}, dict(closed="left", label="right"), dict(closed="right", label="left")]
    for calendar in [None, "julian", "noleap", "360_day"]:
        x = series(xr.date_range("1999-12-30T12:00", periods=140, freq="84h", calendar=calendar or "standard", use_cftime=bool(calendar)))
        for freq in ["10D", "MS", "ME", "2MS", "3ME", "QS-DEC", "QE", "YS", "YE-JUN"] + ([] if calendar else ["W", "2W-WED"]):
            for options in sides:
                yield case(calendar or "datetime64", x, freq, **options)
    x = series(pd.Timestamp("2000-10-01T23:30") + pd.to_timedelta(np.sort(rng.choice(900, 40, replace=False)), "min"))
    for origin in ["start_day", "start", "epoch", "end", "end_day", "2000-01-01T00:05"]:
        for options in [{}, dict(closed="right"), dict(offset="7min")]:
            if not (origin.startswith("end") and "offset" in options):
                yield case("uneven minutes", x, "47min", origin=origin, **options)


def cases(rng):
    yield from fields(rng)
    yield from ranges()
    yield from periods(rng)

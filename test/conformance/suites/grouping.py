import warnings

import numpy as np
import xarray as xr
from xarray.groupers import UniqueGrouper

from suites.reductions import noise, wide
from wire import Case

REDUCTIONS = "sum prod mean var std min max median count".split()
CALENDARS = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]


def dated(x, start="1999-11-20", freq="5D", **options):
    return x.assign_coords(time=xr.date_range(start, periods=x.sizes["time"], freq=freq, **options))


def groupby(rng):
    for dtype in ["float64", "float32", "int16"]:
        x = dated(noise(rng, dtype, y=2, time=90, x=3))
        for name in [*REDUCTIONS, "first", "last", "all", "any"]:
            yield Case(f"monthly {name} of {dtype}", x, [("groupby", "time.month"), (name,)], getattr(wide(x).groupby("time.month"), name)())
    x = dated(noise(rng, y=2, time=90, x=3))
    months = x.groupby("time.month")
    for dim in [["time", "x"], ["y", "time", "x"]]:
        yield Case(f"monthly mean over {dim}", x, [("groupby", "time.month"), ("mean", dim)], months.mean(dim))
    yield Case("monthly mean over another dimension", x, [("groupby", "time.month"), ("mean", "x")], months.mean("x"))
    yield Case("monthly mean that keeps NaN", x, [("groupby", "time.month"), ("mean", dict(skipna=False))], months.mean(skipna=False))
    for q in [0.25, [0.1, 0.9]]:
        yield Case(f"monthly quantile {q}", x, [("groupby", "time.month"), ("quantile", q)], months.quantile(q))
    climate = months.mean()
    for name, result in dict(add=months + climate, subtract=months - climate, multiply=months * climate, divide=months / climate).items():
        yield Case(f"{name} a climatology", x, [("groupby", "time.month"), (name, climate.isel(month=slice(None, None, -1)))], result)
    several = x.groupby({"time.year": UniqueGrouper(), "time.season": UniqueGrouper()})
    yield Case("by year and season", x, [("groupby", ["time.year", "time.season"]), ("mean",)], several.mean(), any_order=True)

    grid = noise(rng, y=5, t=3, x=6).assign_coords(
        kind=("x", list("babcab")), band=("y", [2.0, np.nan, 1, 2, 1]), basin=(("x", "y"), rng.integers(0, 4, (6, 5)))
    )
    for key in ["kind", "band", "basin", ["kind", "band"]]:
        yield Case(f"sum by {key}", grid, [("groupby", key), ("sum",)], grid.groupby(key).sum(), any_order=True)
    key = (grid.x > 20).rename("east").drop_vars("kind")
    yield Case("by an array", grid, [("groupby", key.isel(x=slice(None, None, -1))), ("max",)], grid.groupby(key).max())
    plain = grid.drop_vars(["kind", "band"])
    basins = plain.groupby("basin")
    yield Case("anomalies in basins", plain, [("groupby", "basin"), ("subtract", basins.mean())], basins - basins.mean(), any_order=True)
    for bins, options in [([0, 20, 25, 45], {}), ([0, 20, 25, 50], dict(right=False)), ([0, 20, 25, 50], dict(include_lowest=True)), (3, {})]:
        ours = dict(right=options.get("right", True), includeLowest="include_lowest" in options, labels=[1, 2, 3])
        expected = grid.groupby_bins("x", bins, labels=[1, 2, 3], **options).sum()
        expected = expected.assign_coords(x_bins=np.asarray(expected.x_bins, int))
        yield Case(f"bins {bins} with {options}", grid, [("groupbyBins", "x", bins, ours), ("sum",)], expected)
    ds = xr.Dataset(dict(a=x, b=x.isel(x=0, y=1, drop=True)))
    yield Case("a Dataset by season", ds, [("groupby", "time.season"), ("std",)], ds.groupby("time.season").std(), any_order=True)


def resample(rng):
    x = dated(noise(rng, time=60, x=2), "2000-01-30T05:00", "31h").isel(time=np.r_[:20, 34:60])
    for name in [*REDUCTIONS, "first", "last"]:
        yield Case(f"weekly {name} over a gap", x, [("resample", dict(time="7D")), (name,)], getattr(x.resample(time="7D"), name)())
    for freq, options in [("MS", {}), ("ME", {}), ("W", {}), ("QS-DEC", {}), ("100h", dict(closed="right", label="right")), ("60h", dict(offset="7h")), ("50h", dict(origin="epoch"))]:
        yield Case(f"{freq} mean with {options}", x, [("resample", dict(time=freq), options), ("mean",)], x.resample(time=freq, **options).mean())
    few = dated(noise(rng, gaps=0, time=4, x=2), freq="3D")
    for name in ["asfreq", "ffill", "bfill", "nearest"]:
        yield Case(f"up by {name}", few, [("resample", dict(time="12h")), (name,)], getattr(few.resample(time="12h"), name)())
        if name != "asfreq":
            expected = getattr(few.resample(time="12h"), name)(tolerance="1D")
            yield Case(f"up by {name} within a day", few, [("resample", dict(time="12h")), (name, dict(tolerance="1 day"))], expected)
    for method in ["linear", "cubic"]:
        yield Case(f"up by {method} interpolation", few, [("resample", dict(time="10h")), ("interpolate", method)], few.resample(time="10h").interpolate(method))
    for calendar in CALENDARS:
        x = dated(noise(rng, time=80), "1899-11-20", "6D", calendar=calendar, use_cftime=True)
        for freq in ["MS", "ME", "QS-DEC", "YS", "20D"]:
            yield Case(f"{freq} sums in {calendar}", x, [("resample", dict(time=freq)), ("sum",)], x.resample(time=freq).sum())
        for field in ["time.month", "time.season", "time.dayofyear"]:
            yield Case(f"{field} means in {calendar}", x, [("groupby", field), ("mean",)], x.groupby(field).mean())
        few = x[14:19]
        yield Case(f"ffill in {calendar}", few, [("resample", dict(time="2D")), ("ffill",)], few.resample(time="2D").ffill())


def windows(rng):
    for dtype in ["float64", "float32", "int16"]:
        x = noise(rng, dtype, gaps=0.1, t=19, x=5)
        for name in REDUCTIONS:
            for sizes, center, least in [(dict(t=4), False, None), (dict(t=6), True, 2), (dict(x=3), True, 1), (dict(t=3, x=2), True, 4), (dict(x=9), False, 3)]:
                expected = getattr(wide(x).rolling(sizes, center=center, min_periods=least), name)()
                steps = [("rolling", sizes, dict(center=center, minPeriods=least)), (name,)]
                yield Case(f"rolling {name} of {dtype} in {sizes}", x, steps, expected)
            for sizes, boundary, side in [(dict(t=4), "trim", "left"), (dict(t=4, x=2), "pad", "right"), (dict(x=5), "exact", "left")]:
                expected = getattr(wide(x).coarsen(sizes, boundary=boundary, side=side), name)()
                steps = [("coarsen", sizes, dict(boundary=boundary, side=side)), (name,)]
                yield Case(f"coarse {name} of {dtype} in {sizes}", x, steps, expected)
    x = dated(noise(rng, time=12, x=2))
    yield Case("rolling std with ddof", x, [("rolling", dict(time=4), dict(minPeriods=2)), ("std", dict(ddof=1))], x.rolling(time=4, min_periods=2).std(ddof=1))
    for func in ["mean", "min"]:
        yield Case(f"coarse times by their {func}", x, [("coarsen", dict(time=4), dict(coordFunc=func)), ("mean",)], x.coarsen(time=4, coord_func=func).mean())
    ds = xr.Dataset(dict(a=x, h=x.isel(time=0, drop=True)))
    yield Case("a rolling Dataset", ds, [("rolling", dict(time=3)), ("mean",)], ds.rolling(time=3).mean())
    yield Case("a coarse Dataset", ds, [("coarsen", dict(time=3)), ("max",)], ds.coarsen(time=3).max())


def cases(rng):
    warnings.simplefilter("ignore")
    xr.set_options(use_bottleneck=False, use_numbagg=False, use_flox=False)
    for family in [groupby, resample, windows]:
        yield from family(rng)

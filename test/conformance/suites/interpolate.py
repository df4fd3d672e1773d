import numpy as np
import pandas as pd
import xarray as xr
from scipy.interpolate import CubicSpline

from wire import Case


def uneven(rng, n):
    return np.cumsum(rng.uniform(0.2, 2, n))


def within(rng, labels, *shape):
    return rng.uniform(labels.min(), labels.max(), shape)


def interpolation(rng, a):
    x, y = within(rng, a.x, 6).tolist() + [-5.0, 99.0], within(rng, a.y, 3).tolist()
    track = dict(x=xr.DataArray(within(rng, a.x, 5), dims="p", coords=dict(p=list("abcde"))), y=xr.DataArray(within(rng, a.y, 5), dims="p"))
    swath = {dim: xr.DataArray(within(rng, a[dim], 2, 3), dims=("u", "v")) for dim in "xy"}
    for method in ["linear", "nearest", "cubic"]:

        def case(title, data, targets, **peer):
            expected = data.interp(targets, method=method, kwargs=peer)
            options = dict(method=method, **({"fillValue": peer["fill_value"]} if peer else {}))
            return Case(f"{method} {title}", data, [("interp", targets, options)], expected)

        yield case("along the last dimension", a, dict(x=x))
        yield case("along falling labels", a, dict(y=y))
        yield case("along shuffled labels", a.isel(x=rng.permutation(7)), dict(x=x))
        yield case("at one point", a, dict(x=x[0]))
        yield case("at the labels themselves", a, dict(x=a.x.values))
        yield case("of integers", (a * 50).astype("int16"), dict(x=x))
        yield case("of complex numbers", a + 1j * a**2, dict(x=x[:6]))
        yield case("through four samples", a.isel(x=[0, 2, 3, 6]), dict(x=x))
        yield case("with extrapolation", a, dict(x=x), fill_value="extrapolate")
        yield case("with a fill value", a, dict(x=x), fill_value=-1.5)
        yield case("at an array of two dimensions", a, dict(x=swath["x"]))
        yield case("at a time", a, dict(time=a.time.values[2] + np.timedelta64(3, "h")))
        yield case("at times", a, dict(time=pd.date_range("2000-01-01", periods=5, freq="41h").values))
        ds = xr.Dataset(dict(a=a, b=a.isel(x=0, drop=True), c=a.isel(time=1, y=0, drop=True)), coords=dict(depth=a.x**2))
        yield case("of a Dataset", ds, dict(x=x))
        grid = a.interp(x=x, method=method).dropna("x").interp(y=y, method=method)
        yield Case(f"{method} onto a grid", a, [("interp", dict(x=x[:6], y=y), dict(method=method))], grid)
        yield Case(f"{method} like another array", a, [("interpLike", grid, dict(method=method))], grid)
        if method != "cubic":
            yield case("along a track", a, track)
            yield case("onto a swath", a, swath)
            yield case("at a level that moves in time", a, dict(x=xr.DataArray(within(rng, a.x, 5), dims="time", coords=dict(time=a.time))))
            yield case("beside missing values", a.where(a < 1), dict(x=x))
    # SciPy's interpn solves for a cubic only to about 1e-5, so the splines are taken one after the other.
    rising = a.sortby("y")
    points = [CubicSpline(rising.y, CubicSpline(a.x, rising, axis=2)(px), axis=1)(py) for px, py in zip(track["x"].values, track["y"].values)]
    yield Case("cubic along a track", a, [("interp", track, dict(method="cubic"))], a.interp(track).copy(data=np.transpose(points)))
    model = a.assign_coords(time=xr.date_range("2000-02-27", periods=5, freq="2D", calendar="360_day", use_cftime=True))
    yield Case("linear in the 360_day calendar", model, [("interp", dict(time=["2000-02-30T06:00"]))], model.interp(time=["2000-02-30T06:00"]))


def calculus(rng, a):
    even = a.where(a < 1).assign_coords(x=np.arange(7) * 0.5)
    for name, data, coord in [("uneven", a, "x"), ("falling", a, "y"), ("even", even, "x"), ("complex", a + 1j * a**2, "x"), ("integer", (a * 50).astype("int16"), "x"), ("auxiliary", a.assign_coords(depth=("x", a.x.values**2)), "depth")]:
        for order in [1, 2]:
            yield Case(f"differentiate {name} with edges of order {order}", data, [("differentiate", coord, dict(edgeOrder=order))], data.differentiate(coord, order))
        yield Case(f"integrate {name}", data, [("integrate", coord)], data.integrate(coord))
    yield Case("differentiate two samples", a[:2], [("differentiate", "time")], a[:2].differentiate("time", datetime_unit="s"))
    for unit in ["h", "D"]:
        yield Case(f"differentiate by {unit}", a, [("differentiate", "time", dict(datetimeUnit=unit))], a.differentiate("time", datetime_unit=unit))
        yield Case(f"integrate by {unit}", a, [("integrate", "time", dict(datetimeUnit=unit))], a.integrate("time", unit))
    yield Case("integrate over two coordinates", a, [("integrate", ["x", "y"])], a.integrate(["x", "y"]))


def calendars():
    for source, target, align in [("standard", "noleap", None), ("noleap", "julian", None), ("360_day", "standard", "date"), ("360_day", "all_leap", "year"), ("standard", "360_day", "date"), ("standard", "360_day", "year")]:
        time = xr.date_range("1999-12-20T12:00", periods=450, calendar=source, use_cftime=True)
        x = xr.DataArray(np.arange(450, dtype="int16"), dims="time", coords=dict(time=time))
        expected = x.convert_calendar(target, align_on=align, use_cftime=True)
        yield Case(f"convertCalendar from {source} to {target} by {align}", x, [("convertCalendar", target, dict(alignOn=align))], expected)


def cases(rng):
    time = pd.Timestamp("2000-01-01") + pd.to_timedelta([0, 30, 50, 120, 170], "h")
    a = xr.DataArray(rng.normal(size=(5, 6, 7)), dims=("time", "y", "x"), coords=dict(time=time, y=-uneven(rng, 6), x=uneven(rng, 7)))
    yield from interpolation(rng, a)
    yield from calculus(rng, a)
    yield from calendars()

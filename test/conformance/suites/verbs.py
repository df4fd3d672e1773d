"""Selecting, renaming, reshaping, filling and combining, against xarray."""

import numpy as np
import pandas as pd
import xarray as xr
from wire import Case

# The families share their inputs, so the generator is the module's own.
rng = np.random.default_rng(3)


def gappy(*shape):
    values = rng.normal(size=shape).round(2)
    values[rng.random(shape) < 0.3] = np.nan
    return values


def line(labels, dim="x", name=None):
    return xr.DataArray(np.arange(len(labels)) + 1.0, dims=dim, coords={dim: labels}, name=name)


def along(dim, values, **coords):
    return xr.DataArray(values, dims=dim, coords=coords)


time = pd.to_datetime(["2010-06-29", "2010-06-30", "2010-07-01", "2010-07-04", "2010-08-01", "2011-01-01"])
coords = {"time": time, "lat": [60.0, 40.0, 20.0, 0.0], "site": ["b", "c", "a"], "height": ("site", [5.0, 2.0, 5.0])}
cube = xr.DataArray(gappy(6, 4, 3), dims=["time", "lat", "site"], coords=coords, name="v")
counts = xr.DataArray(rng.integers(-9, 9, (3, 6)).astype("int16"), dims=["site", "time"])
ds = xr.Dataset({"v": cube, "n": counts, "h": ("lat", [1.0, np.nan, 3.0, 4.0]), "k": 2.0})
tree = xr.DataTree.from_dict({"/": xr.Dataset(coords={"time": time}), "a": ds, "a/b": ds[["n"]], "c": ds[["h"]]})


def call(title, x, name, args, peer, **options):
    return Case(f"{name} {title}".strip(), x, [(name, *args)], peer(x), **options)


def on_both(title, name, args, peer, **options):
    yield call(f"{title} on an array".strip(), cube, name, args, peer, **options)
    yield call(f"{title} on a Dataset".strip(), ds, name, args, peer, **options)


def selection():
    p, q = along("p", [3, 0, 0, -1], p=list("wxyz")), along("p", [2, 1, 0, 1])
    grid = xr.DataArray([[0, 1], [2, 1], [0, 0]], dims=["i", "j"])
    by_position = {
        "a number": {"time": -1},
        "lists": {"time": [4, 0, 0], "site": [2, 1]},
        "an empty list": {"lat": []},
        "slices": {"time": slice(-2, 0, -2), "lat": slice(1, 99)},
        "a mask": {"site": [True, False, True]},
        "a labelled mask": {"lat": cube.lat > 10},
        "points": {"lat": p, "site": q},
        "points on axes that lie apart": {"time": p, "site": q},
        "points with a list and a number": {"time": [1, 2], "lat": p, "site": 1},
        "a grid of points": {"site": grid},
        "points that broadcast": {"site": grid, "time": p},
        "points along a dimension of the data": {"time": along("site", [5, 0, 2])},
        "points along the indexed dimension": {"time": along("time", [5, 0])},
        "a 0-d array": {"time": xr.DataArray(2)},
    }
    for title, i in by_position.items():
        yield from on_both(f"with {title}", "isel", [i], lambda x: x.isel(i))
    by_label = {
        "text": ({"site": "c"}, {}),
        "lists": ({"site": ["a", "b"], "lat": [0, 60]}, {}),
        "a month": ({"time": "2010-07"}, {}),
        "a year": ({"time": "2011"}, {}),
        "a day": ({"time": "2010-07-04"}, {}),
        "a Date": ({"time": time[1]}, {}),
        "a list of days": ({"time": ["2010-08-01", "2010-06-29"]}, {}),
        "a slice of months": ({"time": slice("2010-07", "2010-08")}, {}),
        "a slice from a month to its year": ({"time": slice("2010-07", "2010")}, {}),
        "a slice from a year to its month": ({"time": slice("2010", "2010-07")}, {}),
        "a slice of falling labels": ({"lat": slice(50, 10)}, {}),
        "an open slice of falling labels": ({"lat": slice(30, None)}, {}),
        "a backward slice": ({"lat": slice(0, 45, -2)}, {}),
        "a slice of unsorted labels": ({"site": slice("c", "a")}, {}),
        "a slice between labels": ({"lat": slice(35, 25)}, {}),
        "a mask": ({"lat": cube.lat < 50}, {}),
        "drop": ({"site": "a", "lat": [20]}, {"drop": True}),
        "points": ({"lat": along("p", [20.0, 60.0], p=[7, 8]), "site": along("p", ["a", "c"])}, {}),
        "the nearest points": ({"lat": along("p", [22.0, 51.0])}, {"method": "nearest"}),
        "a tolerance": ({"lat": [41, -2]}, {"method": "nearest", "tolerance": 2}),
        "the nearest time": ({"time": "2010-07-03T12:00"}, {"method": "nearest"}),
    }
    for title, (i, options) in by_label.items():
        yield call(f"with {title}", ds, "sel", [i, options], lambda x: x.sel(i, **options))
    for method in ["nearest", "pad", "backfill"]:
        for order, labels in [("rising", [0, 20, 40, 60]), ("falling", [60, 40, 20, 0])]:
            i = {"x": [0, 9, 10, 11, 40, 59]}
            yield call(f"{method}, {order}", line(labels), "sel", [i, {"method": method}], lambda x: x.sel(i, method=method))
    for labels in [[1, 2, 2, 3], [2, 1, 2, 3], [3, 2, 2, 1]]:
        yield call(f"a repeated label of {labels}", line(labels), "sel", [{"x": 2}], lambda x: x.sel(x=2))
    for calendar in ["360_day", "noleap", "julian"]:
        days = line(xr.date_range("2000-01-25", periods=40, calendar=calendar, use_cftime=True), "time")
        for i in [{"time": "2000-02"}, {"time": slice("2000-02-27", "2000-03-02")}]:
            yield call(f"{i['time']} in {calendar}", days, "sel", [i], lambda x: x.sel(i))
    yield call("on a tree", tree, "sel", [{"time": "2010-07", "lat": [20]}], lambda x: x.sel(time="2010-07", lat=[20]))
    yield call("on a tree", tree, "isel", [{"time": [3, 1]}], lambda x: x.isel(time=[3, 1]))
    yield from on_both("", "dropSel", [{"site": "c", "lat": [0, 60]}], lambda x: x.drop_sel(site="c", lat=[0, 60]))
    yield from on_both("", "dropIsel", [{"time": [0, -1]}], lambda x: x.drop_isel(time=[0, -1]))
    for name in ["head", "tail", "thin"]:
        for n in [2, {"time": 4, "lat": 9}]:
            yield call(str(n), ds, name, [n], lambda x: getattr(x, name)(n))
    high, north = cube > 1, cube.lat > 30
    yield from on_both("", "where", [north], lambda x: x.where(north))
    yield from on_both("with another array", "where", [high, cube.lat], lambda x: x.where(high, cube.lat))
    yield from on_both("with drop", "where", [cube > 1.5, None, {"drop": True}], lambda x: x.where(cube > 1.5, drop=True))
    yield call("with a Dataset", ds, "where", [ds > 0, 0], lambda x: x.where(ds > 0, 0))

    def written(x, i, value, by_label=False):
        x = x.copy(deep=True)
        (x.loc if by_label else x)[i] = value
        return x

    for title, i in by_position.items():
        yield call(f"with {title}", cube, "assignIsel", [i, 7], lambda x: written(x, i, 7))
        values = cube.isel(i).copy(data=rng.normal(size=cube.isel(i).shape).round(2))
        if "time" not in values.dims or values.indexes["time"].is_unique:
            yield call(f"an array with {title}", cube, "assignIsel", [i, values], lambda x: written(x, i, values))
    i = {"time": slice("2010-07", "2010-08"), "site": "a"}
    yield call("a list", cube, "assignSel", [i, [1, 2, 3, 4]], lambda x: written(x, i, [1, 2, 3, 4], True))
    yield call("on a Dataset", ds[["v", "n"]], "assignSel", [i, 3], lambda x: written(x, i, 3, True))


def contents():
    yield call("", ds, "assign", [{"w": cube.isel(time=0, drop=True)}], lambda x: x.assign(w=cube.isel(time=0, drop=True)))
    other = xr.Dataset({"h": ("lat", [9.0, 8, 7, 6]), "z": ("z0", [1.0])}, coords={"lat": [0.0, 20, 40, 60]})
    yield call("", ds, "update", [other], lambda x: x.assign(other))
    yield call("", ds, "select", [["n", "k"]], lambda x: x[["n", "k"]])
    yield from on_both("", "dropVars", [["height", "lat"]], lambda x: x.drop_vars(["height", "lat"]))
    marked = ds.assign(h=ds.h.assign_attrs(units="m"))
    yield call("", marked, "filterByAttrs", [{"units": "m"}], lambda x: x.filter_by_attrs(units="m"))
    new = {"lat": -cube.lat, "depth": ("site", [1, 2, 3]), "run": 4}
    yield from on_both("", "assignCoords", [new], lambda x: x.assign_coords(new))
    yield call("", ds, "setCoords", ["h"], lambda x: x.set_coords("h"))
    yield from on_both("", "resetCoords", [], lambda x: x.reset_coords())
    yield from on_both("with drop", "resetCoords", ["height", {"drop": True}], lambda x: x.reset_coords("height", drop=True))
    yield from on_both("", "rename", [{"lat": "y", "height": "z"}], lambda x: x.rename(lat="y", height="z"))
    yield from on_both("", "swapDims", [{"site": "height"}], lambda x: x.swap_dims(site="height"))
    yield call("to a data variable", ds, "swapDims", [{"lat": "h"}], lambda x: x.swap_dims(lat="h"))
    yield from on_both("", "copy", [], lambda x: x.copy(), check_dtype=True)
    for dtype in ["float32", "int8", "int64", "bool", "complex128"]:
        yield call(dtype, cube.fillna(0) * 3, "astype", [dtype], lambda x: x.astype(dtype), check_dtype=True)
    yield call("", cube, "toDataset", [{"name": "w"}], lambda x: x.to_dataset(name="w"))
    yield call("by a dimension", cube.drop_vars("height"), "toDataset", [{"dim": "site"}], lambda x: x.to_dataset("site"))
    yield call("", ds, "toDataArray", [], lambda x: x.to_dataarray())
    yield call("", cube, "getAxisNum", ["site"], lambda x: x.get_axis_num("site"))


def reshaping():
    yield from on_both("", "transpose", [["site", "..."]], lambda x: x.transpose("site", ...))
    yield Case("T", cube, ["T"], cube.T)
    thin = ds.isel(time=[0], site=[1])
    yield call("", thin, "squeeze", [], lambda x: x.squeeze())
    yield call("with drop", thin, "squeeze", ["site", {"drop": True}], lambda x: x.squeeze("site", drop=True))
    yield from on_both("", "expandDims", [{"p": 2, "q": ["a", "b"]}], lambda x: x.expand_dims(p=2, q=["a", "b"]))
    yield call("from a label", ds.isel(lat=1), "expandDims", ["lat", {"axis": -1}], lambda x: x.expand_dims("lat", -1))
    pair = [cube.height, ds.h]
    yield Case("broadcast", None, [("broadcast", pair)], list(xr.broadcast(*pair)))

    stack = ("stack", {"z": ["site", "lat"]})
    for kind, x in [("an array", cube), ("a Dataset", ds), ("no labels", cube.drop_vars(["site", "lat"]))]:
        stacked = x.stack(z=["site", "lat"])
        yield Case(f"stack with {kind}", x, [stack], stacked.reset_index("z"))
        yield Case(f"unstack with {kind}", x, [stack, ("unstack",)], stacked.unstack())
    stacked = cube.stack(z=["site", "lat"])
    yield Case("sel by one level", cube, [stack, ("sel", {"site": "c"})], stacked.sel(site="c"))
    yield Case("sel by all levels", cube, [stack, ("sel", {"site": "c", "lat": 20})], stacked.sel(site="c", lat=20).drop_vars("z"))
    some = [1, 2, 4, 7, 8, 11]
    steps = [stack, ("isel", {"z": some}), ("unstack", "z")]
    yield Case("unstack with cells absent", cube, steps, stacked.isel(z=some).unstack().sortby("site").sortby("lat", ascending=False))
    table = xr.Dataset({"v": ("row", [1, 2, 3]), "a": ("row", ["y", "x", "x"]), "b": ("row", [5, 5, 7])})
    steps = [("setIndex", {"row": ["a", "b"]}), ("unstack", "row", {"fillValue": 0}), ("sortby", "a")]
    yield Case("setIndex and unstack", table, steps, table.set_index(row=["a", "b"]).unstack("row", fill_value=0))

    for keys in ["site", ["height", "site", "lat"], ds.h]:
        for ascending in [True, False]:
            title = f"{getattr(keys, 'name', keys)}, ascending {ascending}"
            yield call(title, ds, "sortby", [keys, {"ascending": ascending}], lambda x: x.sortby(keys, ascending))
    for by in [{"time": 2, "lat": -1}, {"time": 0}, {"site": -7}]:
        yield call(str(by), ds, "shift", [by], lambda x: x.shift(by))
        yield call(f"{by} with a fill value", ds, "shift", [by, {"fillValue": 1}], lambda x: x.shift(by, 1), check_dtype=True)
        yield call(str(by), ds, "roll", [by], lambda x: x.roll(by), check_dtype=True)
        yield call(f"{by} with coordinates", ds, "roll", [by, {"rollCoords": True}], lambda x: x.roll(by, True))
    for mode in ["constant", "edge", "reflect", "symmetric", "wrap"]:
        widths = {"lat": (9, 2), "time": 1}
        yield call(mode, ds.isel(site=0), "pad", [widths, {"mode": mode}], lambda x: x.pad(widths, mode))
    yield call("with constants", cube, "pad", [{"lat": 1}, {"constantValues": [1, 2]}], lambda x: x.pad(lat=1, constant_values=(1, 2)))
    yield from on_both("", "diff", ["time"], lambda x: x.diff("time"))
    yield call("twice", cube, "diff", ["time", {"n": 2}], lambda x: x.diff("time", 2))
    yield call("with the lower label", cube, "diff", ["lat", {"label": "lower"}], lambda x: x.diff("lat", label="lower"))
    yield call("of times", cube.time, "diff", ["time"], lambda x: x.diff("time"))
    yield call("of booleans", cube > 0, "diff", ["time"], lambda x: (x * 1).diff("time") != 0, check_dtype=True)


def missing():
    for name in ["isnull", "notnull"]:
        yield from on_both("", name, [], lambda x: getattr(x, name)(), check_dtype=True)
    yield from on_both("", "fillna", [0], lambda x: x.fillna(0), check_dtype=True)
    yield call("with an array", cube, "fillna", [cube.lat], lambda x: x.fillna(cube.lat))
    yield call("by name", ds, "fillna", [{"h": 5}], lambda x: x.fillna({"h": 5}))
    yield call("with a Dataset", ds, "fillna", [ds[["h"]].fillna(8)], lambda x: x.fillna(ds[["h"]].fillna(8)))
    for options in [{}, {"how": "all"}, {"thresh": 3}]:
        yield call(str(options), ds.isel(site=0), "dropna", ["time", options], lambda x: x.dropna("time", **options))
    yield call("by a subset", ds, "dropna", ["lat", {"subset": "h"}], lambda x: x.dropna("lat", subset=["h"]))
    for name in ["ffill", "bfill"]:
        for dim, options in [("time", {}), ("time", {"limit": 1}), ("site", {})]:
            yield call(f"along {dim} {options}", ds, name, [dim, options], lambda x: getattr(x, name)(dim, **options))
    places = np.cumsum(rng.integers(1, 4, 40)) * 0.5
    series = xr.DataArray(gappy(40, 3), dims=["x", "y"], coords={"x": places})
    for ours, theirs in [
        ({}, {}),
        ({"method": "nearest"}, {"method": "nearest"}),
        ({"maxGap": 2.5}, {"max_gap": 2.5}),
        ({"limit": 1}, {"limit": 1}),
        ({"useCoordinate": False}, {"use_coordinate": False}),
    ]:
        yield call(str(ours), series, "interpolateNa", ["x", ours], lambda x: x.interpolate_na("x", **theirs))
    yield from on_both("in time", "interpolateNa", ["time", {"maxGap": "5 days"}], lambda x: x.interpolate_na("time", max_gap="5D"), any_order=True)
    yield from on_both("", "clip", [-0.5, 1], lambda x: x.clip(-0.5, 1))
    yield call("by an array", cube, "clip", [None, ds.h / 4], lambda x: x.clip(None, ds.h / 4))


def combining():
    a, b = line([1, 3, 5], name="a"), line([7, 5, 1, 2], name="b")
    for join in ["inner", "outer", "left", "right"]:
        yield Case(f"align {join}", None, [("align", [a, b], {"join": join})], list(xr.align(a, b, join=join)))
        yield Case(f"merge {join}", None, [("merge", [a, b], {"join": join})], xr.merge([a, b], join=join))
        expected = xr.concat([a, b], "run", join=join, fill_value=0)
        yield Case(f"concat {join}", None, [("concat", [a, b], "run", {"join": join, "fillValue": 0})], expected)
    for options in [{}, {"method": "pad"}, {"method": "backfill"}, {"method": "nearest", "tolerance": 3}]:
        labels = {"lat": [70, 58, 40, 40, 10, -1]}
        yield call(str(options), ds, "reindex", [labels, options], lambda x: x.reindex(labels, **options))
    days = ["2010-07-01", "2010-07-02"]
    yield call("to days", ds, "reindex", [{"time": days}, {"fillValue": -1}], lambda x: x.reindex(time=pd.to_datetime(days), fill_value=-1))
    yield call("", a, "reindexLike", [b], lambda x: x.reindex_like(b))
    yield call("nearest", a, "reindexLike", [b, {"method": "nearest"}], lambda x: x.reindex_like(b, method="nearest"))
    yield call("on an array", a.where(a > 1), "combineFirst", [b], lambda x: x.combine_first(b))
    other = xr.merge([b, b.rename("a")])
    yield call("on a Dataset", a.to_dataset(), "combineFirst", [other], lambda x: x.combine_first(other))
    halves = [ds.where(ds.lat > 10), ds.where(ds.lat < 50)]
    yield Case("merge where nothing conflicts", None, [("merge", halves)], xr.merge(halves, compat="no_conflicts"))

    def joined(title, pieces, dim, data_vars="all"):
        expected = xr.concat(pieces, dim, data_vars=data_vars, coords="different", compat="equals", join="exact")
        return Case(f"concat {title}", None, [("concat", pieces, dim)], expected)

    for dim in cube.dims:
        yield joined(f"along {dim}", [ds.isel({dim: slice(2, None)}), ds.isel({dim: [1]})], dim, "minimal")
        yield joined(f"of single labels of {dim}", [cube.isel({dim: i}) for i in (2, 0)], dim)
    yield joined("of a slab and a single label", [cube.isel(lat=[0, 1]), cube.isel(lat=3)], "lat")
    yield joined("of transposed pieces", [cube, cube.T], "time")
    yield joined("of mixed dtypes", [counts, counts / 4], "time")
    yield joined("along a new dimension", [ds, ds * 2], "run")
    yield joined("along new labels", [cube, cube * 2], along("run", ["p", "q"]))
    yield joined("with a variable absent", [ds[["v", "n"]], ds[["v"]]], "time", "minimal")


def cases(_):
    for family in [selection, contents, reshaping, missing, combining]:
        yield from family()

import numpy as np
import xarray as xr

from wire import Case

MOMENTS = dict(sum="sum", mean="mean", var="var", std="std", sumOfWeights="sum_of_weights", sumOfSquares="sum_of_squares")


def field(rng, dtype="float64", missing=0.25, **sizes):
    values = rng.normal(280, 15, size=tuple(sizes.values())).round(1)
    if dtype.startswith("float"):
        values[rng.random(values.shape) < missing] = np.nan
    coords = {dim: np.arange(size) * 2.5 for dim, size in sizes.items()}
    return xr.DataArray(values.astype(dtype), dims=tuple(sizes), coords=coords)


def weights(rng, x, *dims):
    """Positive, apart from a few zeros."""
    values = rng.uniform(0.1, 3, size=[x.sizes[dim] for dim in dims]).round(2)
    values[rng.random(values.shape) < 0.1] = 0
    return xr.DataArray(values, dims=dims, coords={dim: x[dim] for dim in dims})


def wide(x):
    return x.astype("float64")


def lanewise(fn, dims, *arrays, out=None):
    """A NumPy function of the flat lanes, less the samples that are missing or have no weight."""

    def complete(*lanes):
        lanes = [lane.ravel() for lane in lanes]
        keep = ~np.isnan(lanes).any(axis=0) & (lanes[1] != 0)
        return fn(*(lane[keep] for lane in lanes))

    arrays = xr.broadcast(*map(wide, arrays))
    return xr.apply_ufunc(complete, *arrays, input_core_dims=[dims] * len(arrays), output_core_dims=[[out] if out else []], vectorize=True)


def moments(rng):
    for dtype in ["float64", "float32", "int16"]:
        x = field(rng, dtype, time=5, lat=7, lon=19)
        for along in [("lat",), ("lon", "lat"), ("time",)]:
            w = weights(rng, x, *along)
            for dim in [None, "time", ["lat", "lon"]]:
                for ours, theirs in MOMENTS.items():
                    expected = getattr(wide(x).weighted(w), theirs)(dim)
                    yield Case(f"{ours} of {dtype} over {dim}, weighted along {along}", x, [("weighted", w), (ours, dim)], expected, any_order=True)
    shapes = [dict(a=2, b=8195), dict(b=131, a=30), dict(b=2, a=2051)]
    for sizes in shapes:
        x = field(rng, "float32", **sizes)
        w = weights(rng, x, "b")
        for ours in ["mean", "std"]:
            yield Case(f"{ours} across the tiles of {sizes}", x, [("weighted", w), (ours, "b")], getattr(wide(x).weighted(w), ours)("b"), check_dtype=True)
    x = field(rng, missing=0.05, y=9, x=11)
    w = weights(rng, x, "x") + 0.5
    for ours in ["sum", "mean", "var", "std", "sumOfSquares"]:
        expected = getattr(x.weighted(w), MOMENTS[ours])("x", skipna=False)
        yield Case(f"{ours} without skipna", x, [("weighted", w), (ours, "x", dict(skipna=False))], expected)
    for ours in ["sum", "mean", "sumOfWeights", "sumOfSquares"]:
        yield Case(f"{ours} with negative weights", x, [("weighted", w - 1.2), (ours, "x")], getattr(x.weighted(w - 1.2), MOMENTS[ours])("x"))
    z = x + 1j * field(rng, missing=0.1, y=9, x=11)
    for ours in ["sum", "mean", "sumOfWeights"]:
        yield Case(f"{ours} of complex numbers", z, [("weighted", w), (ours, "x")], getattr(z.weighted(w), MOMENTS[ours])("x"), check_dtype=True)
    members = w * xr.DataArray([1.0, 3.0], dims="member") + 1
    yield Case("weights with a dimension of their own", x, [("weighted", members), ("mean", "x")], x.weighted(members).mean("x"))
    yield Case("weights in another order", x, [("weighted", w[::-1]), ("mean", "x")], x.weighted(w).mean("x"))
    yield Case("an inner join", x, [("weighted", w[3:], dict(join="inner")), ("mean", "x")], x.weighted(w[3:]).mean("x"))
    ds = xr.Dataset(dict(a=x, b=x.isel(y=0, drop=True)), coords=dict(w=w))
    yield Case("a Dataset by the name of a coordinate", ds, [("weighted", "w"), ("std", "x")], ds.weighted(w).std("x"))


def quantiles(rng):
    q = [0.9, 0.0, 0.01, 0.25, 0.5, 1.0]
    x = field(rng, time=4, lat=7, lon=45)
    skewed = xr.DataArray(np.exp(rng.normal(size=(2, 1500)) * 12).astype("float32"), dims=("time", "lat"))
    tied = xr.DataArray(np.maximum(0, rng.normal(size=(2, 1500)).round(1)), dims=("time", "lat"))
    for name, data, dims in [("normal", x, ["lat", "lon"]), ("short", x, ["time"]), ("skewed", skewed, ["lat"]), ("tied", tied, ["lat"])]:
        w = weights(rng, data, dims[0]) + (name == "short")
        peer = wide(data).weighted(w)
        yield Case(f"median of {name} data", data, [("weighted", w), ("median", dims)], peer.quantile(0.5, dim=dims).drop_vars("quantile"))
        for shares in [q, 0.3, 0.8]:
            yield Case(f"quantile {shares} of {name} data", data, [("weighted", w), ("quantile", shares, dims)], peer.quantile(shares, dim=dims))
        counts = (w * 100).round()
        inverted = lambda v, w: np.quantile(v, q, weights=w, method="inverted_cdf") if v.size else np.full(len(q), np.nan)
        expected = lanewise(inverted, dims, data, counts, out="quantile").assign_coords(quantile=q).transpose("quantile", ...)
        yield Case(f"inverted_cdf of {name} data", data, [("weighted", counts), ("quantile", q, dims, dict(method="inverted_cdf"))], expected)


def relations(rng):
    x = field(rng, time=40, site=5)
    y = x.fillna(280) * 0.5 + field(rng, time=40, site=5)
    w = weights(rng, x, "time")
    counts = (w * 4).round()
    yield Case("cov", x, [("weighted", w), ("cov", y, "time")], xr.cov(x, y, "time", ddof=0, weights=w))
    yield Case("corr", x, [("weighted", w), ("corr", y, "time")], xr.corr(x, y, "time", weights=w))
    yield Case("corr with one series", x, [("weighted", w), ("corr", y.isel(site=0, drop=True))], xr.corr(x, y.isel(site=0, drop=True), weights=w))
    expected = lanewise(lambda x, w, y: np.cov(x, y, fweights=w)[0, 1], ["time"], x, counts, y)
    yield Case("cov of counts", x, [("weighted", counts), ("cov", y, "time", dict(ddof=1))], expected)
    expected = lanewise(lambda x, w: np.cov(x, fweights=w), ["time"], x, counts)
    yield Case("var of counts", x, [("weighted", counts), ("var", "time", dict(ddof=1))], expected)
    for degree in [0, 1, 3]:
        fit = lanewise(lambda y, w, t: np.polyfit(t, y, degree, w=np.sqrt(w)), ["time"], x, w, x.time, out="degree")
        expected = fit.assign_coords(degree=np.arange(degree, -1, -1)).transpose("degree", ...)
        yield Case(f"polyfit of degree {degree}", x, [("weighted", w), ("polyfit", "time", degree)], expected)
    for bins, options in [([250, 270, 275.5, 280, 310], {}), (7, dict(range=[260, 295])), (5, dict(density=True))]:
        edges = np.histogram_bin_edges(x.values[x.notnull()], bins, options.get("range"))
        density = options.get("density", False)
        expected = lanewise(lambda x, w: np.histogram(x, edges, weights=w, density=density)[0], ["time"], x, w, out="bin")
        expected = expected.assign_coords(bin=(edges[:-1] + edges[1:]) / 2, binLeft=("bin", edges[:-1]), binRight=("bin", edges[1:]))
        yield Case(f"histogram with {bins} and {options}", x, [("weighted", w), ("histogram", bins, "time", options)], expected)


def groups(rng):
    """xarray has no weighted groups, so its weighted statistic is taken of each group in turn."""
    time = xr.date_range("1999-11-01", periods=30, freq="MS")
    x = field(rng, time=30, lat=4).assign_coords(time=time)
    w = weights(rng, x, "time") + 0.5
    both = xr.Dataset(dict(x=x, w=w))
    for name in ["sum", "mean", "std", "median"]:

        def peer(data, w, dim):
            weighted = data.weighted(w)
            return weighted.quantile(0.5, dim=dim).drop_vars("quantile") if name == "median" else getattr(weighted, name)(dim)

        def case(title, divide, expected, *args):
            return Case(f"{name} of {title}", x, [("weighted", w), divide, (name, *args)], expected, any_order=True)

        for dim in ["time", ["time", "lat"]]:
            each = lambda group: peer(group.x, group.w, dim)
            yield case(f"years over {dim}", ("groupby", "time.year"), both.groupby("time.year").map(each), dim)
        each = lambda group: peer(group.x, group.w, "time")
        yield case("months", ("groupby", "time.month"), both.groupby("time.month").map(each))
        yield case("seasons", ("resample", dict(time="QS-DEC")), both.resample(time="QS-DEC").map(each))
        blocks = both.drop_vars("time").coarsen(time=4, boundary="pad").construct(time=("time", "window"))
        expected = peer(blocks.x, blocks.w.fillna(0), "window").assign_coords(time=time[::4])
        yield case("blocks", ("coarsen", dict(time=4), dict(boundary="pad", coordFunc="min")), expected)
        windows = both.rolling(time=5, center=True).construct("window")
        expected = peer(windows.x, windows.w.fillna(0), "window").where(windows.x.count("window") >= 3)
        yield case("windows", ("rolling", dict(time=5), dict(center=True, minPeriods=3)), expected)


def cases(rng):
    np.seterr(all="ignore")
    yield from moments(rng)
    yield from quantiles(rng)
    yield from relations(rng)
    yield from groups(rng)

import warnings

import numpy as np
import xarray as xr

from wire import Case

METHODS = """linear lower higher nearest midpoint inverted_cdf averaged_inverted_cdf closest_observation
interpolated_inverted_cdf hazen weibull median_unbiased normal_unbiased""".split()


def noise(rng, dtype="float64", gaps=0.2, **sizes):
    """Labelled noise in quarters, which float32 holds exactly and which packs well."""
    values = np.round(rng.normal(size=list(sizes.values())) * 12) / 4
    if np.dtype(dtype).kind == "f":
        values[rng.random(values.shape) < gaps] = np.nan
    else:
        values = values > 0 if dtype == "bool" else np.abs(values) * 4
    return xr.DataArray(values.astype(dtype), dims=list(sizes), coords={dim: np.arange(n) * 10.0 for dim, n in sizes.items()})


def wide(x):
    """The same values in float64, in which the peer is to compute."""
    return x.astype("float64") if x.dtype.kind in "fiub" else x


def cases(rng):
    warnings.simplefilter("ignore")
    xr.set_options(use_bottleneck=False, use_numbagg=False)
    for dtype in ["float64", "float32", "int16", "uint8", "int64", "bool"]:
        x = noise(rng, dtype, t=37, y=3, x=18)
        for dim in [None, "t", "x", ["x", "t"], ["y", "x"]]:
            for name in "sum mean var std min max median count all any".split():
                yield Case(f"{name} of {dtype} over {dim}", x, [(name, dim)], getattr(wide(x), name)(dim))
        small = x.isel(t=slice(5), x=slice(4))
        for dim in ["t", "x"]:
            for name in ["prod", "cumsum", "cumprod"]:
                yield Case(f"{name} of {dtype} along {dim}", small, [(name, dim)], getattr(wide(small), name)(dim))
            for name in ["argmin", "argmax", "idxmin", "idxmax"]:
                yield Case(f"{name} of {dtype} along {dim}", x, [(name, dim)], getattr(wide(x), name)(dim))

    x = noise(rng, gaps=0.05, t=9, x=20)
    x[:, 3] = np.nan
    x[2, 5], x[4, 6], x[5, 6] = np.inf, np.inf, -np.inf
    for dim in ["t", "x"]:
        for name in "sum prod mean var std min max cumsum cumprod idxmin idxmax".split():
            for skipna in [True, False]:
                data = x.where(np.isfinite(x)) if name.startswith("idx") else x
                yield Case(f"{name} along {dim}, skipna {skipna}", data, [(name, dim, dict(skipna=skipna))], getattr(data, name)(dim, skipna=skipna))
        for name in ["sum", "prod"]:
            yield Case(f"{name} along {dim} with a least count", x, [(name, dim, dict(minCount=9))], getattr(x, name)(dim, min_count=9))
        for name in ["var", "std"]:
            yield Case(f"{name} along {dim} with ddof", x, [(name, dim, dict(ddof=1))], getattr(x, name)(dim, ddof=1))
    x = x.where(np.isfinite(x))
    yield Case("argmax that keeps NaN", x, [("argmax", "t", dict(skipna=False))], x.argmax("t", skipna=False))
    yield Case("median that keeps NaN", x, [("median", "t", dict(skipna=False))], x.median("t", skipna=False))
    yield Case("cumsum along all dimensions", x, [("cumsum",)], x.cumsum())
    for method in METHODS:
        for q in [0.3, [0.5, 0, 1], np.linspace(0, 1, 17)]:
            yield Case(f"{np.size(q)} quantiles by {method}", x, [("quantile", q, "t", dict(method=method))], x.quantile(q, "t", method=method))

    offset = noise(rng, t=5000, x=2) / 7 + 1e9
    yield Case("variance on a large offset", offset, [("var", "t")], (offset - 1e9).var("t"))

    z = noise(rng, t=6, x=5) + 1j * noise(rng, gaps=0, t=6, x=5)
    for name in "sum prod mean var std count cumsum cumprod".split():
        for dim in ["t", "x"]:
            yield Case(f"complex {name} along {dim}", z, [(name, dim)], getattr(z, name)(dim))

    hours = (noise(rng, t=7, x=4) * 4).astype("timedelta64[h]").astype("timedelta64[us]")
    times = np.datetime64("2001-02-03", "us") + hours
    for name in ["mean", "count"]:
        yield Case(f"{name} of datetimes", times, [(name, "t")], getattr(times, name)("t"))
    for name in ["min", "max"]:
        yield Case(f"{name} of datetimes", times, [(name, "t")], times.reduce(getattr(np, f"nan{name}"), "t"))
        yield Case(f"{name} that keeps NaT", times, [(name, "t", dict(skipna=False))], getattr(times, name)("t", skipna=False))
    full = hours.fillna(np.timedelta64(1, "h"))
    for name in "sum mean median min max".split():
        yield Case(f"{name} of timedeltas", full, [(name, "t")], getattr(full, name)("t"))
    dated = noise(rng, t=7, x=4).assign_coords(t=xr.date_range("2000-01-01", periods=7), x=list("abcd"))
    yield Case("idxmax on datetimes", dated, [("idxmax", "t")], dated.idxmax("t"))
    yield Case("idxmin on text", dated.fillna(0), [("idxmin", "x")], dated.fillna(0).idxmin("x"))
    text = xr.DataArray(np.array([["pear", "fig", "plum"], ["kiwi", "yam", "date"]], object), dims=("t", "x"))
    for name in ["min", "max", "count"]:
        yield Case(f"{name} of text", text, [(name, "x")], getattr(text, name)("x"))

    a, b = noise(rng, gaps=0.01, t=40, x=19), noise(rng, "int16", x=19, y=3)
    for dim in [None, "x", ["x", "y"], "t"]:
        yield Case(f"dot over {dim}", a, [("dot", b, dict(dim=dim))], a.dot(b, dim=dim))
    z = z.fillna(1)
    for label, other in dict(real=z.real, complex=z.conj() + 2).items():
        yield Case(f"complex dot {label}", z, [("dot", other, dict(dim="t"))], z.dot(other, dim="t"))
        yield Case(f"{label} dot complex", other, [("dot", z, dict(dim="x"))], other.dot(z, dim="x"))

    ds = xr.Dataset(dict(a=a, b=b, c=a.isel(x=0, drop=True)))
    for name in "sum mean var max median".split():
        yield Case(f"{name} of a Dataset", ds, [(name,)], getattr(ds, name)())
    tree = xr.DataTree.from_dict({"/": ds[["a"]], "/inner": ds[["b"]]})
    yield Case("mean of a tree", tree, [("mean", "x")], tree.mean("x"))

import numpy as np
import xarray as xr

DIMS = ("time", "lat", "lon")


def row(dim, along, statistic, *args):
    """A year of daily fields, a third of whose values are missing."""

    def make(rng, folder):
        x = rng.standard_normal((365, 180, 360), dtype="float32") * 10 + 280
        x[rng.random(x.shape, dtype="float32") < 1 / 3] = np.nan
        w = np.cos(np.deg2rad(np.arange(-89.5, 90))) if along == "lat" else rng.uniform(0.5, 1.5, 365)
        data = xr.DataArray(x, dims=DIMS)
        # xarray is faster with float32 weights, though less exact, so it may use either.
        weights = [xr.DataArray(w.astype(dtype), dims=along) for dtype in ["float64", "float32"]]
        return dict(x=x, w=w), [lambda w=w: getattr(data.weighted(w), statistic)(*args, dim=dim) for w in weights]

    return make


mean_space = row(["lat", "lon"], "lat", "mean")
std_space = row(["lat", "lon"], "lat", "std")
mean_time = row("time", "time", "mean")
std_time = row("time", "time", "std")
median_space = row(["lat", "lon"], "lat", "quantile", 0.5)

import numpy as np
import xarray as xr


def concat_pieces(rng, folder):
    x = rng.normal(size=(10_000, 10))
    whole = xr.DataArray(x, dims=("time", "x"), coords={"time": np.arange(10_000.0), "x": np.arange(10.0)})
    pieces = [whole.isel(time=slice(i, i + 1)).copy() for i in range(10_000)]
    return dict(x=x), lambda: xr.concat(pieces, "time", join="exact")


def forward_fill(rng, folder):
    x = rng.normal(size=(3650, 2000)).astype("float32")
    x[rng.random(x.shape) < 0.1] = np.nan
    labelled = xr.DataArray(x, dims=("time", "x"))
    return dict(x=x), lambda: labelled.ffill("time")

import numpy as np
import xarray as xr

DIMS = ("time", "lat", "lon")


def row(work):
    def make(rng, folder):
        x = rng.standard_normal((100, 180, 360))
        coords = {dim: np.arange(size, dtype=float) for dim, size in zip(DIMS, x.shape)}
        data = xr.DataArray(x, dims=DIMS, coords=coords)
        return dict(x=x), lambda: work(data)

    return make


def between(count):
    return np.arange(count) * 1.5 + 0.25


regrid = row(lambda x: x.interp(lat=between(119), lon=between(239)))
cubic = row(lambda x: x.interp(time=between(66), method="cubic"))
differentiate = row(lambda x: x.differentiate("time"))
integrate = row(lambda x: x.integrate("time"))

import xarray as xr


def anomaly(rng, folder):
    x, base = rng.normal(size=(365, 180, 360)).astype("float32"), rng.normal(size=(180, 360)).astype("float32")
    a, b = xr.DataArray(x, dims=("time", "lat", "lon")), xr.DataArray(base, dims=("lat", "lon"))
    return dict(x=x, base=base), lambda: a - b

"""Reading a whole file into memory, decoded. xarray writes each file, and both sides read it."""

import warnings

import numpy as np
import pandas as pd
import xarray as xr
from zarr.codecs import BloscCodec, GzipCodec

warnings.filterwarnings("ignore", "Consolidated metadata")

SHAPE = (365, 180, 360)
CHUNKS = (10, 180, 360)


def _field(rng):
    """A year of daily temperatures to a hundredth of a degree, with a tenth of the cells missing."""
    days, lat, lon = np.ogrid[: SHAPE[0], : SHAPE[1], : SHAPE[2]]
    smooth = 280 + 20 * np.sin(lat / 57) + 5 * np.cos(lon / 30 + days / 58)
    values = (smooth + rng.normal(scale=0.1, size=SHAPE)).round(2).astype("float32")
    values[:, :18] = np.nan
    time = pd.date_range("2001-01-01", periods=SHAPE[0])
    return xr.Dataset(dict(tas=(("time", "lat", "lon"), values)), coords=dict(time=time))


def _reading(path, engines):
    def read(engine):
        with xr.open_dataset(path, engine=engine) as ds:
            return ds.tas.load()

    return {}, [lambda engine=engine: read(engine) for engine in engines]


def _netcdf(rng, folder, format, **encoding):
    path = f"{folder}/field"
    _field(rng).to_netcdf(path, format=format, unlimited_dims=["time"], encoding=dict(tas=encoding))
    return _reading(path, ["netcdf4"] if format == "NETCDF4" else ["netcdf4", "scipy"])


def _zarr(rng, folder, **encoding):
    path = f"{folder}/field"
    _field(rng).to_zarr(path, encoding=dict(tas=dict(chunks=CHUNKS, **encoding)))
    return _reading(path, ["zarr"])


def netcdf3(rng, folder):
    return _netcdf(rng, folder, "NETCDF3_64BIT", _FillValue=1e20)


def netcdf3_packed(rng, folder):
    packing = dict(dtype="int16", scale_factor=0.01, add_offset=280.0, _FillValue=-32767)
    return _netcdf(rng, folder, "NETCDF3_64BIT", **packing)


def netcdf4(rng, folder):
    return _netcdf(rng, folder, "NETCDF4", _FillValue=1e20, chunksizes=CHUNKS)


def netcdf4_zlib(rng, folder):
    return _netcdf(rng, folder, "NETCDF4", _FillValue=1e20, chunksizes=CHUNKS, zlib=True)


def zarr_plain(rng, folder):
    return _zarr(rng, folder, compressors=None)


def zarr_zstd(rng, folder):
    return _zarr(rng, folder)


def zarr_blosc(rng, folder):
    return _zarr(rng, folder, compressors=BloscCodec(cname="lz4", shuffle="shuffle"))


def zarr_gzip(rng, folder):
    return _zarr(rng, folder, compressors=GzipCodec(level=1))

"""The large example in xarray with dask, on threads. Prints what subject.mjs prints."""

import json
import resource
import sys
import time

import numpy as np
import xarray as xr
from scipy import signal


def example(settings):
    # A filter needs whole lanes. Asking for them on opening is faster than rechunking afterwards.
    x = xr.open_zarr(settings["input"], chunks={"time": -1}).v
    sos = signal.butter(4, 1 / 30, fs=1, output="sos")
    smooth = xr.apply_ufunc(
        lambda block: signal.sosfiltfilt(sos, block),
        x,
        input_core_dims=[["time"]],
        output_core_dims=[["time"]],
        dask="parallelized",
        output_dtypes=[float],
    )
    weights = np.cos(np.deg2rad(x.lat.astype(float)))
    return smooth.weighted(weights).mean(["lat", "lon"]).compute().values.tolist()


started = time.perf_counter()
result = globals()[sys.argv[1]](json.loads(sys.argv[2]))
seconds = time.perf_counter() - started
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps(dict(seconds=seconds, peak=peak, result=result)))

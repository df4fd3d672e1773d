import numpy as np
import xarray as xr

# xarray hands this work to whichever of these it is allowed, so each gets its turn.
HELPERS = [
    dict(use_flox=True, use_numbagg=True, use_bottleneck=True),
    dict(use_flox=False, use_numbagg=False, use_bottleneck=True),
]
SIZES = dict(time=3650, lat=90, lon=180)
TIME_LAST = ("lat", "lon", "time")


def daily(rng, work, dims=tuple(SIZES)):
    x = rng.standard_normal(size=[SIZES[dim] for dim in dims], dtype="float32")
    time = xr.date_range("2000-01-01", periods=3650)
    labelled = xr.DataArray(x, dims=dims, coords=dict(time=time))

    def using(options):
        def run():
            with xr.set_options(**options):
                return work(labelled)

        return run

    return dict(x=x), [using(options) for options in HELPERS]


def groupby_mean(rng, folder):
    return daily(rng, lambda x: x.groupby("time.month").mean())


def resample_mean(rng, folder):
    return daily(rng, lambda x: x.resample(time="MS").mean())


def groupby_last(rng, folder):
    return daily(rng, lambda x: x.groupby("time.month").mean().transpose(..., "month"), TIME_LAST)


def resample_last(rng, folder):
    return daily(rng, lambda x: x.resample(time="MS").mean().transpose(..., "time"), TIME_LAST)


def rolling_mean(rng, folder):
    return daily(rng, lambda x: x.rolling(time=30).mean())


def time_std(rng, folder):
    return daily(rng, lambda x: x.std("time"))


def small_rounds(rng, folder):
    x = rng.normal(size=(10, 10))
    labelled = xr.DataArray(x, dims=("y", "x"), coords=dict(y=np.arange(10.0), x=np.arange(10.0)))
    rounds = lambda: np.array([(labelled + labelled.sel(y=float(i % 10))).mean().item() for i in range(1000)])
    return dict(x=x), rounds


small_rounds_cold = small_rounds

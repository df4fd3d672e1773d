import warnings

import numpy as np
import xarray as xr
from scipy import signal

from wire import Case

RATE, START = 8.0, 100.0
WINDOWS = "boxcar triang bartlett hann hamming blackman blackmanharris nuttall flattop bohman parzen cosine barthann lanczos tukey".split()
WINDOWS += [("tukey", 0.25), ("tukey", 0.0), ("tukey", 1.0), ("kaiser", 8.6), ("gaussian", 3.5)]


def noise(rng, dtype="float64", **sizes):
    draw = lambda: rng.normal(size=list(sizes.values())) * 20 + 60
    values = draw() + 1j * draw() if dtype == "complex128" else np.clip(draw(), 0, 127).astype(dtype)
    coords = {dim: START + np.arange(size) / RATE for dim, size in sizes.items()}
    return xr.DataArray(values, dims=list(sizes), coords=coords)


def wide(x):
    """The values in double precision, with time last."""
    return x.transpose(..., "time").values * np.float64(1)


def label(values, like, **axes):
    """Puts SciPy's trailing axes where `like` has time."""
    others = [dim for dim in like.dims if dim != "time"]
    order = [new for dim in like.dims for new in (sorted(axes, reverse=True) if dim == "time" else [dim])]
    return xr.DataArray(values, dims=others + list(axes), coords={**{d: like[d] for d in others}, **axes}).transpose(*order)


def peer(options, x, **defaults):
    """SciPy's keywords for dimwise's options."""
    given = {**dict(fs=RATE, window="hann"), **defaults, **options}
    if isinstance(given["window"], list):
        given["window"] = np.array(given["window"])
        given.setdefault("nperseg", len(given["window"]))
    given["return_onesided"] = given.pop("returnOnesided", x.dtype.kind != "c")
    return given


def cases(rng):
    warnings.simplefilter("ignore")
    one = noise(rng, time=100)
    inputs = [one, noise(rng, "float32", time=67, x=2), noise(rng, "int16", y=2, time=50, x=2), noise(rng, "complex128", x=2, time=45)]
    choices = [
        dict(nperseg=16),
        dict(nperseg=15, noverlap=3, detrend="linear", scaling="spectrum"),
        dict(nperseg=21, nfft=26, noverlap=0, detrend=False, window="hamming"),
        dict(nperseg=20, nfft=67, noverlap=6, returnOnesided=False),
        dict(window=rng.uniform(size=14).tolist(), noverlap=2),
    ]
    for x in inputs:
        y = noise(rng, x.dtype.name, **x.sizes) * 0.5 + x.roll(time=1) * 0.25
        y = y.astype(x.dtype)
        for options in choices:
            title = f"of {x.dtype} {x.dims} with {({k: v if not isinstance(v, list) else 'weights' for k, v in options.items()})}"
            keywords = peer(options, x)
            keywords.setdefault("noverlap", keywords["nperseg"] // 2)
            f, t, power = signal.spectrogram(wide(x), **keywords)
            yield Case(f"spectrogram {title}", x, [("dsp.spectrogram", options)], label(power, x, frequency=f, time=START + t))
            for average in ["mean", "median"]:
                both = dict(options, average=average)
                f, power = signal.welch(wide(x), **peer(both, x))
                yield Case(f"{average} welch {title}", x, [("dsp.welch", both)], label(power, x, frequency=f))
                f, cross = signal.csd(wide(x), wide(y), **peer(both, x))
                yield Case(f"{average} csd {title}", x, [("dsp.csd", y, both)], label(cross, x, frequency=f))
            unscaled = {k: v for k, v in options.items() if k not in ["scaling", "returnOnesided"]}
            keywords = {k: v for k, v in peer(unscaled, x).items() if k != "return_onesided"}
            f, ratio = signal.coherence(wide(x), wide(y), **keywords)
            yield Case(f"coherence {title}", x, [("dsp.coherence", y, unscaled)], label(ratio, x, frequency=f))
        for options in [{}, dict(window="hann", nfft=128, scaling="spectrum"), dict(nfft=31, detrend="linear")]:
            f, power = signal.periodogram(wide(x), **peer(options, x, window="boxcar"))
            yield Case(f"periodogram of {x.dtype} {x.dims} with {options}", x, [("dsp.periodogram", options)], label(power, x, frequency=f))
        for options in [dict(nperseg=16), dict(nperseg=15, noverlap=4, nfft=18, scaling="density", window=("tukey", 0.3))]:
            keywords = peer(options, x)
            keywords["scaling"] = "psd" if "scaling" in options else "spectrum"
            f, t, bins = signal.stft(wide(x), **keywords)
            spectra = label(bins, x, frequency=f, time=START + t)
            yield Case(f"stft of {x.dtype} {x.dims} with {options}", x, [("dsp.stft", options)], spectra)
            mask = xr.DataArray(rng.uniform(size=(len(f), len(t))).round(1), dims=("frequency", "time"))
            keywords["input_onesided"] = keywords.pop("return_onesided")
            _, back = signal.istft(bins * mask.values, **keywords)
            steps = [("dsp.stft", options), ("multiply", mask), ("dsp.istft",)]
            yield Case(f"istft of a masked stft of {x.dtype} with {options}", x, steps, label(back[..., : x.sizes["time"]], x, time=x.time))

    for window in WINDOWS:
        for nperseg in [12, 13]:
            f, power = signal.welch(one.values, RATE, window, nperseg)
            yield Case(f"welch with {window} of {nperseg}", one, [("dsp.welch", dict(window=window, nperseg=nperseg))], label(power, one, frequency=f))

    long, other = noise(rng, "uint8", time=12000).drop_vars("time"), noise(rng, "uint8", time=12000).drop_vars("time")
    for options in [{}, dict(nperseg=32, noverlap=29), dict(nperseg=1024), dict(nperseg=254)]:
        f, power = signal.welch(wide(long), **options)
        yield Case(f"welch of many segments with {options}", long, [("dsp.welch", options)], label(power, long, frequency=f))
    f, ratio = signal.coherence(wide(long), wide(other), nperseg=64)
    yield Case("coherence of many segments", long, [("dsp.coherence", other, dict(nperseg=64))], label(ratio, long, frequency=f))

    x = inputs[2]
    f, cross = signal.csd(wide(x), one.values[:50], RATE, nperseg=16)
    yield Case("csd of many lanes with one", x, [("dsp.csd", one[:50], dict(nperseg=16))], label(cross, x, frequency=f))
    f, power = signal.welch(wide(x), RATE, nperseg=16)
    band = power[..., (f >= 1) & (f <= 2.5)].sum(-1) * f[1]
    yield Case("bandPower", x, [("dsp.bandPower", [1, 2.5], dict(nperseg=16))], label(band, x))
    yield Case("toDecibels of a density", x, [("dsp.welch", dict(nperseg=16)), ("dsp.toDecibels",)], label(10 * np.log10(power), x, frequency=f))
    yield Case("toDecibels of an amplitude", inputs[3], [("dsp.toDecibels", dict(quantity="amplitude", reference=0.2))], 20 * np.log10(abs(inputs[3]) / 0.2))

    uneven = noise(rng, x=2, time=40).assign_coords(time=np.sort(rng.uniform(5, 25, 40)))
    f = np.linspace(0.05, 3, 70)
    for normalize in [False, True]:
        for floating in [False, True]:
            power = [signal.lombscargle(uneven.time.values, lane, 2 * np.pi * f, normalize=normalize, floating_mean=floating) for lane in uneven.values]
            options = dict(normalize=normalize, floatingMean=floating)
            yield Case(f"lombScargle with {options}", uneven, [("dsp.lombScargle", f, options)], label(power, uneven, frequency=f))
    f = np.sort(rng.uniform(0.05, 3, 9))
    power = [signal.lombscargle(uneven.time.values, lane, 2 * np.pi * f) for lane in uneven.values]
    yield Case("lombScargle at uneven frequencies", uneven, [("dsp.lombScargle", f)], label(power, uneven, frequency=f))

import itertools

import numpy as np
import xarray as xr
from scipy import signal

from wire import Case

RATE = 100.0
EXTRAS = dict(butter={}, cheby1=dict(ripple=0.5), cheby2=dict(attenuation=50), ellip=dict(ripple=0.1, attenuation=60), bessel={})


def record(rng, dtype="float64", **sizes):
    """Noise about an offset, sampled at RATE along time."""
    values = rng.normal(size=tuple(sizes.values())) * 20 + 70
    if dtype == "complex128":
        values = values + 1j * rng.normal(size=values.shape)
    time = ("time", 3 + np.arange(sizes["time"]) / RATE, dict(units="s"))
    return xr.DataArray(values.astype(dtype), dims=tuple(sizes), coords=dict(time=time))


def along(x, fn):
    """The function of x's values in full precision and of the axis of time, with x's labels."""
    values = x.values if x.dtype.kind == "c" else x.values.astype("float64")
    return x.copy(data=fn(values, x.get_axis_num("time")))


def sections(x, sos, zero_phase=True):
    return along(x, lambda v, axis: (signal.sosfiltfilt if zero_phase else signal.sosfilt)(sos, v, axis=axis))


def taps(x, b, zero_phase=True):
    return along(x, lambda v, axis: (signal.filtfilt if zero_phase else signal.lfilter)(b, [1.0], v, axis=axis))


def layouts(rng):
    yield record(rng, time=61)
    yield record(rng, "float32", x=3, time=50)
    yield record(rng, "int16", time=47, x=2)
    yield record(rng, "uint8", time=40, x=17)
    yield record(rng, "int64", y=2, time=43, x=3)
    yield record(rng, "complex128", time=44, x=2)


def alternating(sos):
    """The same filter, with low and high poles by turns. In SciPy's order a wide bandstop is mostly rounding noise."""
    rising = np.argsort(sos[:, 4])
    return sos[np.column_stack([rising, rising[::-1]]).ravel()[: len(sos)]]


def designs(rng):
    bands = itertools.cycle([(2.0, 9.0), (11.0, 13.0), (0.7, 44.0), (30.0, 47.0), (5.0, 20.0)])
    inputs = {n: record(rng, time=n) for n in [61, 101, 201]}
    for (design, extra), band in itertools.product(EXTRAS.items(), ["lowpass", "highpass", "bandpass", "bandstop"]):
        for order, zero_phase in [(1, True), (2, False), (3, True), (4, True), (7, False), (12, True)]:
            edges = next(bands)
            cutoff = list(edges) if band.startswith("band") else edges[order % 2]
            x = inputs[101 if order > 7 and band.startswith("band") else 61]
            sos = signal.iirfilter(order, cutoff, extra.get("ripple"), extra.get("attenuation"), band, ftype=design, output="sos", fs=RATE)
            if band == "bandstop" and order == 12:
                sos = alternating(sos)
            options = dict(design=design, order=order, zeroPhase=zero_phase, **extra)
            yield Case(f"{band} {cutoff} {options}", x, [(f"dsp.{band}", cutoff, options)], sections(x, sos, zero_phase))
    for design, order in [("butter", 32), ("bessel", 25), ("bessel", 32), ("cheby2", 20)]:
        sos = signal.iirfilter(order, 20, rs=40, btype="lowpass", ftype=design, output="sos", fs=RATE)
        yield Case(f"{design} of order {order}", inputs[101], [("dsp.lowpass", 20, dict(design=design, order=order))], sections(inputs[101], sos))
    for band, cutoff, n in [("lowpass", 10, 31), ("lowpass", 22, 8), ("highpass", 7, 21), ("bandpass", [5, 20], 50), ("bandstop", [10, 30], 65), ("lowpass", 5, 1)]:
        for zero_phase in [True, False]:
            expected = taps(inputs[201], signal.firwin(n, cutoff, pass_zero=band, fs=RATE), zero_phase) if n > 1 else inputs[201]
            yield Case(f"fir {band} of {n} taps, zero phase {zero_phase}", inputs[201], [(f"dsp.{band}", cutoff, dict(design="fir", taps=n, zeroPhase=zero_phase))], expected)


def shapes(rng):
    sos, b = signal.butter(4, 12, output="sos", fs=RATE), [0.5, -0.2, 0.1, 0.7]
    for x in layouts(rng):
        what = f"{x.dtype} {x.dims}"
        for zero_phase in [True, False]:
            options = dict(zeroPhase=zero_phase)
            yield Case(f"lowpass of {what}, zero phase {zero_phase}", x, [("dsp.lowpass", 12, options)], sections(x, sos, zero_phase))
            yield Case(f"taps on {what}, zero phase {zero_phase}", x, [("dsp.filter", dict(taps=b), options)], taps(x, b, zero_phase))
        yield Case(f"lowpass of {what}, transposed", x, [("transpose",), ("dsp.lowpass", 12)], sections(x.T, sos))
        yield Case(f"lowpass of {what}, reversed", x, [("isel", dict(time=slice(None, None, -1))), ("dsp.lowpass", 12)], sections(x.isel(time=slice(None, None, -1)), sos))
        yield Case(f"detrend of {what}", x, [("dsp.detrend",)], along(x, signal.detrend))
        smooth = lambda v, axis: signal.savgol_filter(v.real, 7, 2, axis=axis) + (1j * signal.savgol_filter(v.imag, 7, 2, axis=axis) if v.dtype.kind == "c" else 0)
        yield Case(f"savgol of {what}", x, [("dsp.savgol", 7)], along(x, smooth))
        if x.dtype.kind != "c":
            yield Case(f"medfilt of {what}", x, [("dsp.medfilt", 5)], along(x, lambda v, axis: np.apply_along_axis(signal.medfilt, axis, v, 5)))
        yield Case(f"resamplePoly of {what}", x, [("dsp.resamplePoly", 75)], resampled(x, 3, 4))


def resampled(x, up, down):
    values = signal.resample_poly(x.values.astype(np.result_type(x.dtype, "float64")), up, down, axis=x.get_axis_num("time"))
    time = 3 + np.arange(values.shape[x.get_axis_num("time")]) * down / up / RATE
    return xr.DataArray(values, dims=x.dims, coords=dict(time=time))


def others(rng):
    x = record(rng, time=75)
    for f, q, zero_phase in [(20, 30, True), (45, 5, False), (3, 2, True)]:
        yield Case(f"notch at {f} with q {q}", x, [("dsp.notch", f, dict(q=q, zeroPhase=zero_phase))], taps_and_poles(x, *signal.iirnotch(f, q, RATE), zero_phase))
    own = np.array([[0, 0.3, 0.1, 1, -0.4, 0.2], [0.2, 0.1, 0, 1, 0.5, 0], [1, -2, 0.3, 1, 0.1, -0.3]])
    for zero_phase in [True, False]:
        yield Case(f"given sections, zero phase {zero_phase}", x, [("dsp.filter", dict(sections=own * 2), dict(zeroPhase=zero_phase))], sections(x, own, zero_phase))
    for window, order, deriv in [(1, 0, 0), (3, 2, 2), (5, 0, 0), (11, 3, 1), (21, 5, 3), (75, 4, 0)]:
        expected = along(x, lambda v, _: signal.savgol_filter(v, window, order, deriv, 1 / RATE))
        yield Case(f"savgol {window}, order {order}, deriv {deriv}", x, [("dsp.savgol", window, dict(order=order, deriv=deriv))], expected)
    for window in [1, 3, 31, 75]:
        yield Case(f"medfilt {window}", x.round(-1), [("dsp.medfilt", window)], along(x.round(-1), lambda v, _: signal.medfilt(v, window)))
    yield Case("detrend by the mean", x, [("dsp.detrend", dict(type="constant"))], along(x, lambda v, _: signal.detrend(v, type="constant")))
    for q in [1, 2, 3, 10]:
        expected = sections(x, signal.butter(8, 0.8 / q, output="sos")).isel(time=slice(None, None, q))
        yield Case(f"decimate by {q}", x, [("dsp.decimate", q)], expected)
    for up, down in [(1, 1), (2, 1), (1, 5), (7, 3), (160, 147), (147, 160), (1, 100)]:
        yield Case(f"resamplePoly by {up}/{down}", x, [("dsp.resamplePoly", RATE * up / down)], resampled(x, up, down))


def taps_and_poles(x, b, a, zero_phase):
    return along(x, lambda v, _: (signal.filtfilt if zero_phase else signal.lfilter)(b, a, v))


def gaps(rng):
    x = record(rng, time=90)
    x[[0, 1, 30, 31, 32, 89]] = np.nan
    bridged = x.copy(data=np.interp(x.time, x.time[x.notnull()], x[x.notnull()]))
    sos = signal.butter(4, 12, output="sos", fs=RATE)
    b = signal.firwin(7, 12, fs=RATE)
    for name, args, options, peer in [
        ("lowpass", [12], {}, lambda v: sections(v, sos)),
        ("lowpass", [12], dict(zeroPhase=False), lambda v: sections(v, sos, False)),
        ("lowpass", [12], dict(design="fir", taps=7), lambda v: taps(v, b)),
        ("savgol", [9], {}, lambda v: along(v, lambda a, _: signal.savgol_filter(a, 9, 2))),
        ("medfilt", [5], {}, lambda v: along(v, lambda a, _: signal.medfilt(a, 5))),
        ("detrend", [], {}, lambda v: along(v, signal.detrend)),
    ]:
        split = xr.concat([peer(x[2:30]), peer(x[33:89])], "time").reindex(time=x.time)
        for choice, expected in dict(interpolate=peer(bridged).where(x.notnull()), split=split).items():
            yield Case(f"{name} {options} with gaps {choice}", x, [(f"dsp.{name}", *args, dict(options, gaps=choice))], expected)
    for zero_phase in [True, False]:
        yield Case(f"gaps propagate, zero phase {zero_phase}", x[2:], [("dsp.lowpass", 12, dict(gaps="propagate", zeroPhase=zero_phase))], sections(x[2:], sos, zero_phase))
    yield Case("resamplePoly with gaps interpolate", x, [("dsp.resamplePoly", 150, dict(gaps="interpolate"))], resampled(bridged, 3, 2))
    position = np.arange(135) / 1.5
    runs = [resampled(x.where((np.arange(90) >= a) & (np.arange(90) < b), 0), 3, 2).where((position >= a) & (position < b)) for a, b in [(2, 30), (33, 89)]]
    yield Case("resamplePoly with gaps split", x, [("dsp.resamplePoly", 150, dict(gaps="split"))], runs[0].fillna(runs[1]))


def responses():
    f = np.linspace(0.5, 49, 24)
    for band, cutoff, options, b, a in [
        ("lowpass", 20, {}, *signal.butter(4, 20, fs=RATE)),
        ("bandpass", [10, 30], dict(design="ellip", order=3), *signal.ellip(3, 1, 40, [10, 30], "bandpass", fs=RATE)),
        ("highpass", 15, dict(design="fir", taps=11), signal.firwin(11, 15, pass_zero=False, fs=RATE), [1]),
    ]:
        at = f[2:-4]
        h = signal.freqz(b, a, at, fs=RATE)[1]
        variables = dict(response=h, gain=abs(h), phase=np.angle(h), groupDelay=signal.group_delay((b, a), at, fs=RATE)[1] / RATE)
        expected = xr.Dataset({name: ("frequency", v) for name, v in variables.items()}, coords=dict(frequency=at))
        yield Case(f"response of {band} {options}", None, [("designFilter", dict(sampleRate=RATE), band, cutoff, options), ("response", at)], expected)


def peaks(rng):
    walk = record(rng, time=300)
    walk = walk.copy(data=np.cumsum(walk.values - 70))
    for name, x in dict(noise=record(rng, time=200), walk=walk, steps=(walk / 30).round()).items():
        for options in [{}, dict(height=[0, 90]), dict(prominence=[2, 60]), dict(width=0.0251, relHeight=1), dict(distance=0.07), dict(height=-50, distance=0.035, prominence=2, width=[0.0101, 0.08])]:
            if name == "steps" and "distance" in options:
                continue  # SciPy leaves the order of equal peaks to an unstable sort.
            distance = round(options["distance"] * RATE, 6) if "distance" in options else None
            width = np.multiply(options.get("width", 0), RATE).tolist()
            at, found = signal.find_peaks(x, options.get("height", -np.inf), None, distance, options.get("prominence", 0), tuple(width) if isinstance(width, list) else width, rel_height=options.get("relHeight", 0.5))
            columns = dict(position=at.astype(float), height=found["peak_heights"], prominence=found["prominences"], width=found["widths"] / RATE)
            expected = xr.Dataset({k: ("peak", v) for k, v in columns.items()}, coords=dict(time=("peak", x.time.values[at])))
            yield Case(f"findPeaks of {name} with {options}", x, [("dsp.findPeaks", options)], expected)


def cases(rng):
    return itertools.chain(designs(rng), shapes(rng), others(rng), gaps(rng), responses(), peaks(rng))

import numpy as np
import xarray as xr
from scipy import fft, signal

from suites.spectra import RATE, START, label, noise, wide
from wire import Case


def cases(rng):
    for n in [2, 3, 4, 5, 6, 7, 8, 9, 15, 25, 30, 49, 61, 64, 67, 121, 134, 210]:
        x, z = noise(rng, "int8", time=n), noise(rng, "complex128", time=n).round()
        yield Case(f"rfft of {n}", x, [("dsp.rfft",)], label(fft.rfft(wide(x)), x, frequency=fft.rfftfreq(n, 1 / RATE)))
        yield Case(f"fft of {n}", z, [("dsp.fft",)], label(fft.fft(z.values), z, frequency=fft.fftfreq(n, 1 / RATE)))
        yield Case(f"hilbert of {n}", x, [("dsp.hilbert",)], x.copy(data=signal.hilbert(wide(x))))
        bins = z.rename(time="frequency").assign_coords(frequency=fft.fftfreq(n, 1 / RATE))
        yield Case(f"ifft of {n}", bins, [("dsp.ifft",)], label(fft.ifft(z.values), z, time=np.arange(n) / RATE))
        half = z[: n // 2 + 1].rename(time="frequency").assign_coords(frequency=fft.rfftfreq(n, 1 / RATE))
        yield Case(f"irfft of {n}", half, [("dsp.irfft", dict(n=n))], label(fft.irfft(half.values, n), z, time=np.arange(n) / RATE))

    # Past the lengths that fit the cache: a power of two, mixed radices, odd, and a prime.
    long = noise(rng, "int8", time=16384).drop_vars("time")
    for n in [16384, 15000, 9261, 10007]:
        some = dict(frequency=slice(1, None, 97))
        bins = label(fft.rfft(wide(long), n), long, frequency=fft.rfftfreq(n))
        yield Case(f"rfft of {n}", long, [("dsp.rfft", dict(n=n)), ("isel", some)], bins.isel(some))

    cube = noise(rng, "float32", y=3, time=10, x=5)
    for norm in ["backward", "ortho", "forward"]:
        for name, forward, back, last in [("fft", fft.fftn, fft.ifftn, fft.fftfreq), ("rfft", fft.rfftn, fft.irfftn, fft.rfftfreq)]:
            options = dict(dim=["x", "y"], norm=norm, n=[4, 7])
            values = forward(cube.values.astype(float), s=[4, 7], axes=[2, 0], norm=norm)
            coords = dict(frequency_y=last(7, 1 / RATE), time=cube.time, frequency_x=fft.fftfreq(4, 1 / RATE))
            yield Case(f"{name} over two dimensions, {norm}", cube, [(f"dsp.{name}", options)], xr.DataArray(values, dims=list(coords), coords=coords))
            coords = dict(y=START + np.arange(7) / RATE, time=cube.time, x=cube.x[:4])
            restored = xr.DataArray(back(values, s=[4, 7], axes=[2, 0], norm=norm), dims=list(coords), coords=coords)
            yield Case(f"i{name} over two dimensions, {norm}", cube, [(f"dsp.{name}", options), (f"dsp.i{name}", dict(norm=norm))], restored)
    for n in [5, 6, 20]:
        values = fft.irfft(fft.rfft(wide(cube)), n)
        yield Case(f"irfft to {n} samples", cube, [("dsp.rfft",), ("dsp.irfft", dict(n=n))], label(values, cube, time=START + np.arange(n) * 10 / n / RATE))
    yield Case("envelope", cube, [("dsp.envelope",)], cube.copy(data=abs(signal.hilbert(cube.values.astype(float), axis=1))))

    phase = noise(rng, time=40, x=3) / 4
    phase[:6, 0] = [0, 2, 4, -2, 8, 6]
    for options in [{}, dict(period=4.0), dict(discont=5.0)]:
        yield Case(f"unwrap with {options}", phase, [("dsp.unwrap", options)], phase.copy(data=np.unwrap(phase.values, axis=0, **options)))

    pairs = [("float64", 9, 4), ("float32", 8, 5), ("int8", 4, 9), ("int8", 1, 1), ("complex128", 12, 3), ("int8", 90, 90), ("int8", 1100, 50)]
    for dtype, n, m in pairs:
        x, y = noise(rng, dtype, time=n, x=1 if n > 100 else 2), noise(rng, dtype, time=m).drop_vars("time")
        for mode in ["full", "same", "valid"]:
            first, count = dict(full=(0, n + m - 1), same=((m - 1) // 2, n), valid=(min(n, m) - 1, abs(n - m) + 1))[mode]
            places = (first + np.arange(count)) / RATE
            options = dict(mode=mode, sampleRate=RATE) if n == 1 else dict(mode=mode)
            for partner in [y] if dtype == "complex128" else [y, y.values.tolist()]:
                title = f"{n} {dtype} with {m} in a {type(partner).__name__}, {mode}"
                values = [signal.convolve(lane, wide(y), mode) for lane in wide(x)]
                yield Case(f"convolve {title}", x, [("dsp.convolve", partner, options)], label(values, x, time=x.time if mode == "same" else START + places))
                values = [signal.correlate(lane, wide(y), mode) for lane in wide(x)]
                lags = signal.correlation_lags(n, m)[first : first + count] / RATE
                yield Case(f"correlate {title}", x, [("dsp.correlate", partner, options)], label(values, x, lag=lags))

import numpy as np
from scipy import signal

SOS = signal.butter(4, 0.1, output="sos")


def timed(x, axis=-1):
    """The inputs for a signal at 1000 Hz. Its labels count as input."""
    return dict(x=x, time=np.arange(x.shape[axis]) / 1000)


def zero_phase(x, axis):
    return timed(x, axis), lambda: signal.sosfiltfilt(SOS, x, axis=axis)


def lowpass_time_last(rng, folder):
    return zero_phase(rng.normal(size=(64, 250_000)), 1)


def lowpass_time_first(rng, folder):
    return zero_phase(rng.normal(size=(250_000, 64)), 0)


def lowpass_one_channel(rng, folder):
    return zero_phase(rng.normal(size=8_000_000), 0)


def lowpass_float32(rng, folder):
    return zero_phase(rng.normal(size=(64, 250_000)).astype("float32"), 1)


def lowpass_slow(rng, folder):
    x, sos = rng.normal(size=8_000_000), signal.butter(4, 0.0005, output="sos")
    return timed(x), lambda: signal.sosfiltfilt(sos, x)


def lowpass_grid(rng, folder):
    return zero_phase(rng.normal(size=(365, 180, 180)), 0)


def lowpass_silence(rng, folder):
    click = np.zeros((64, 250_000))
    click[:, 1000] = 1
    return dict(timed(click), noise=rng.normal(size=click.shape)), None


def one_pass_fili(rng, folder):
    return timed(rng.normal(size=1_000_000)), None


one_pass_digital_filter = one_pass_fili


def fir(rng, folder):
    x, taps = rng.normal(size=4_000_000), signal.firwin(255, 0.1)
    return timed(x), lambda: signal.lfilter(taps, 1, x)


def fir_against_fft(rng, folder):
    x, taps = rng.normal(size=4_000_000), signal.firwin(255, 0.1)
    return timed(x), lambda: signal.oaconvolve(x, taps)[: len(x)]


def fir_zero_phase(rng, folder):
    x, taps = rng.normal(size=4_000_000), signal.firwin(255, 0.1)
    return timed(x), lambda: signal.filtfilt(taps, 1, x)


def resample_poly(rng, folder):
    x = rng.normal(size=4_410_000)
    return timed(x), lambda: signal.resample_poly(x, 160, 147)


def resample_poly_bare(rng, folder):
    inputs, work = resample_poly(rng, folder)
    return dict(x=inputs["x"]), work


def decimate(rng, folder):
    x, sos = rng.normal(size=(16, 250_000)), signal.butter(8, 0.8 / 4, output="sos")
    return timed(x), lambda: signal.sosfiltfilt(sos, x)[:, ::4].copy()


def savgol(rng, folder):
    x = rng.normal(size=(16, 250_000))
    return timed(x), lambda: signal.savgol_filter(x, 31, 3)


def medfilt(rng, folder):
    x = rng.normal(size=2_000_000)
    return timed(x), lambda: signal.medfilt(x, 11)


def detrend(rng, folder):
    x = rng.normal(size=(16, 250_000))
    return timed(x), lambda: signal.detrend(x)


def find_peaks(rng, folder):
    x = signal.sosfilt(SOS, rng.normal(size=4_000_000))
    return timed(x), lambda: signal.find_peaks(x, prominence=0.5, width=0)[1]["widths"]

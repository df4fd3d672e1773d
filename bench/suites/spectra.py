import numpy as np
from scipy import fft, signal

RATE = 48000
SEGMENTS = dict(fs=RATE, window="hann", nperseg=1024, noverlap=512)


def spectrogram(rng, folder):
    x = rng.normal(size=8_000_000)
    return dict(x=x), lambda: signal.spectrogram(x, **SEGMENTS)[2].T


def welch(rng, folder):
    x = rng.normal(size=8_000_000)
    return dict(x=x), lambda: signal.welch(x, **SEGMENTS)[1]


def welch_time_first(rng, folder):
    x = rng.normal(size=(125_000, 64))
    return dict(x=x), lambda: signal.welch(x, axis=0, **SEGMENTS)[1]


def welch_median(rng, folder):
    x = rng.normal(size=2_000_000)
    return dict(x=x), lambda: signal.welch(x, average="median", **SEGMENTS)[1]


def coherence(rng, folder):
    x, y = rng.normal(size=(2, 2_000_000))
    return dict(x=x, y=y), lambda: signal.coherence(x, y, **SEGMENTS)[1]


def stft_istft(rng, folder):
    x = rng.normal(size=2_000_000)
    return dict(x=x), lambda: signal.istft(signal.stft(x, **SEGMENTS)[2], **SEGMENTS)[1][: x.size]


def _rfft(rng, n):
    x = rng.normal(size=n)
    return dict(x=x), lambda: fft.rfft(x).view(float)


def rfft_power_of_two(rng, folder):
    return _rfft(rng, 2**20)


def rfft_million(rng, folder):
    return _rfft(rng, 10**6)


def rfft_prime(rng, folder):
    return _rfft(rng, 999_983)


def rfft_fftjs(rng, folder):
    return dict(x=rng.normal(size=2**20)), None


def fft_2d(rng, folder):
    x = rng.normal(size=(1024, 1024))
    return dict(x=x), lambda: fft.rfft2(x).view(float)


def hilbert(rng, folder):
    x = rng.normal(size=2**20)
    return dict(x=x), lambda: signal.hilbert(x).view(float)


def unwrap(rng, folder):
    x = rng.uniform(-np.pi, np.pi, size=2_000_000)
    return dict(x=x), lambda: np.unwrap(x)


def convolve(rng, folder):
    x, y = rng.normal(size=2_000_000), rng.normal(size=2001)
    return dict(x=x, y=y), [lambda: signal.convolve(x, y), lambda: signal.oaconvolve(x, y)]


def correlate(rng, folder):
    x, y = rng.normal(size=(2, 500_000))
    return dict(x=x, y=y), lambda: signal.correlate(x, y)


def lomb_scargle(rng, folder):
    time, x, f = np.sort(rng.uniform(0, 100, 2000)), rng.normal(size=2000), np.linspace(0.01, 10, 1000)
    return dict(x=x, time=time, f=f), lambda: signal.lombscargle(time, x, 2 * np.pi * f)

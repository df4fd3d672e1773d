import type { Combined, Container, DataArray, DimArg, Floating, Reshaped } from "dimwise/core";
import type { BandEdges } from "../filters.js";
import type { Frequency, SignalOptions } from "../options.js";
import type { ConvolveOptions, Mixed, Partner } from "./convolution.js";
import type { DecibelOptions } from "./decibels.js";
import type { LombScargleOptions } from "./lomb-scargle.js";
import type { UnwrapOptions } from "./phase.js";
import type { SegmentOptions } from "./segmenting.js";
import type { IstftOptions } from "./short-time.js";
import type {
  BandPowerOptions,
  PeriodogramOptions,
  SpectrogramOptions,
  WelchOptions,
} from "./spectra.js";
import type { FftOptions, IfftOptions, IrfftOptions, Restored, Transformed } from "./transforms.js";
import type { Along, DimOf, On, Paired, Replaced } from "./types.js";

type Real<X> = Reshaped<X, never, never, "real">;

/** The spectra and transforms among the methods of `x.dsp`. */
export interface SpectralMethods<Owner> extends On<Owner> {
  /** The power spectrum of each segment, labelled at its centre. */
  spectrogram<S extends On>(
    this: S,
    options?: SpectrogramOptions<S["owner"]>,
  ): Reshaped<S["owner"], never, "frequency", "real">;
  /** The power spectral density, averaged over overlapping segments. */
  welch<S extends On, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    options?: WelchOptions<S["owner"]> & Along<D>,
  ): Replaced<S["owner"], D, "frequency", "real">;
  /** The power spectral density from one transform of the whole signal. */
  periodogram<S extends On, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    options?: PeriodogramOptions<S["owner"]> & Along<D>,
  ): Replaced<S["owner"], D, "frequency", "real">;
  /** The cross spectral density with another signal. */
  csd<S extends On, Y extends Container, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    y: Y,
    options?: WelchOptions<S["owner"]> & Along<D>,
  ): Paired<S["owner"], Y, D, "frequency", "complex128">;
  /** The magnitude-squared coherence with another signal. */
  coherence<S extends On, Y extends Container, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    y: Y,
    options?: SegmentOptions<S["owner"]> & Along<D>,
  ): Paired<S["owner"], Y, D, "frequency", "float32" | "float64">;
  /** The power between two frequencies or periods. */
  bandPower<S extends On, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    band: BandEdges,
    options?: BandPowerOptions<S["owner"]> & Along<D>,
  ): Replaced<S["owner"], D, never, "real">;
  /** The periodogram of samples at uneven times. */
  lombScargle<S extends On, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    frequencies: ArrayLike<Frequency> | DataArray,
    options?: LombScargleOptions<S["owner"]> & Along<D>,
  ): Replaced<S["owner"], D, "frequency", "float">;
  /** A power, or an amplitude, in decibels. */
  toDecibels<S extends On>(this: S, options?: DecibelOptions): Real<S["owner"]>;
  /** The short-time Fourier transform. */
  stft<S extends On>(
    this: S,
    options?: SpectrogramOptions<S["owner"]>,
  ): Reshaped<S["owner"], never, "frequency", "complex128">;
  /** The inverse of `stft`, on the signal's own labels. */
  istft<S extends On>(
    this: S,
    options?: IstftOptions,
  ): Reshaped<S["owner"], "frequency", never, "float64" | "complex128">;
  /** The discrete Fourier transform, along one dimension or several. */
  fft<S extends On, const D extends DimArg<S["owner"]> = undefined>(
    this: S,
    options?: FftOptions<S["owner"]> & Along<D>,
  ): Transformed<S["owner"], D>;
  /** The Fourier transform of real data, from zero up to the Nyquist frequency. */
  rfft<S extends On, const D extends DimArg<S["owner"]> = undefined>(
    this: S,
    options?: FftOptions<S["owner"]> & Along<D>,
  ): Transformed<S["owner"], D>;
  /** The inverse of `fft`, on the signal's own labels. */
  ifft<S extends On>(
    this: S,
    options?: IfftOptions<S["owner"]>,
  ): Restored<S["owner"], "complex128">;
  /** The inverse of `rfft`, on the signal's own labels. */
  irfft<S extends On>(this: S, options?: IrfftOptions<S["owner"]>): Restored<S["owner"], "float64">;
  /** The analytic signal. */
  hilbert<S extends On>(
    this: S,
    options?: SignalOptions<S["owner"]>,
  ): Reshaped<S["owner"], never, never, "complex128">;
  /** The modulus of the analytic signal. */
  envelope<S extends On>(this: S, options?: SignalOptions<S["owner"]>): Floating<S["owner"]>;
  /** A phase with whole turns added, so that it never jumps by more than half of one. */
  unwrap<S extends On>(this: S, options?: UnwrapOptions<S["owner"]>): Floating<S["owner"]>;
  /** The convolution with another signal, or with a list of taps. */
  convolve<S extends On, Y extends Partner>(
    this: S,
    y: Y,
    options?: ConvolveOptions<S["owner"]>,
  ): Combined<S["owner"], Y, Mixed<S["owner"], Y>>;
  /** The cross-correlation with another signal, along a dimension `lag`. */
  correlate<S extends On, Y extends Partner, const D extends DimOf<S["owner"]> = undefined>(
    this: S,
    y: Y,
    options?: ConvolveOptions<S["owner"]> & Along<D>,
  ): Paired<S["owner"], Y, D, "lag", Mixed<S["owner"], Y>>;
  /** The real part. */
  real<S extends On>(this: S): Real<S["owner"]>;
  /** The imaginary part. */
  imag<S extends On>(this: S): Real<S["owner"]>;
  /** The absolute value, or the modulus of a complex number. */
  abs<S extends On>(this: S): Real<S["owner"]>;
  /** The phase of a complex number, in radians. */
  angle<S extends On>(this: S): Real<S["owner"]>;
}

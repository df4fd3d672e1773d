import type { Combined, Container, DataArray, DimArg, Floating, Reshaped } from "dimwise/core";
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
import type { Along, DimOf, Paired, Replaced } from "./types.js";

/** A method's `this`. Taking the object's type from it, call by call, keeps the containers covariant. */
interface On<X> {
  readonly owner: X;
}

type Real<X> = Reshaped<X, never, never, "real">;

/** The spectra and transforms among the methods of `x.dsp`. */
export interface SpectralMethods<Owner> extends On<Owner> {
  /** The power spectrum of each segment, labelled at its centre. */
  spectrogram<X>(
    this: On<X>,
    options?: SpectrogramOptions<X>,
  ): Reshaped<X, never, "frequency", "real">;
  /** The power spectral density, averaged over overlapping segments. */
  welch<X, const D extends DimOf<X> = undefined>(
    this: On<X>,
    options?: WelchOptions<X> & Along<D>,
  ): Replaced<X, D, "frequency", "real">;
  /** The power spectral density from one transform of the whole signal. */
  periodogram<X, const D extends DimOf<X> = undefined>(
    this: On<X>,
    options?: PeriodogramOptions<X> & Along<D>,
  ): Replaced<X, D, "frequency", "real">;
  /** The cross spectral density with another signal. */
  csd<X, Y extends Container, const D extends DimOf<X> = undefined>(
    this: On<X>,
    y: Y,
    options?: WelchOptions<X> & Along<D>,
  ): Paired<X, Y, D, "frequency", "complex128">;
  /** The magnitude-squared coherence with another signal. */
  coherence<X, Y extends Container, const D extends DimOf<X> = undefined>(
    this: On<X>,
    y: Y,
    options?: SegmentOptions<X> & Along<D>,
  ): Paired<X, Y, D, "frequency", "float32" | "float64">;
  /** The power between two frequencies or periods. */
  bandPower<X, const D extends DimOf<X> = undefined>(
    this: On<X>,
    band: readonly [low: Frequency, high: Frequency],
    options?: BandPowerOptions<X> & Along<D>,
  ): Replaced<X, D, never, "real">;
  /** The periodogram of samples at uneven times. */
  lombScargle<X, const D extends DimOf<X> = undefined>(
    this: On<X>,
    frequencies: ArrayLike<Frequency> | DataArray,
    options?: LombScargleOptions<X> & Along<D>,
  ): Replaced<X, D, "frequency", "float">;
  /** A power, or an amplitude, in decibels. */
  toDecibels<X>(this: On<X>, options?: DecibelOptions): Real<X>;
  /** The short-time Fourier transform. */
  stft<X>(
    this: On<X>,
    options?: SpectrogramOptions<X>,
  ): Reshaped<X, never, "frequency", "complex128">;
  /** The inverse of `stft`, on the signal's own labels. */
  istft<X>(
    this: On<X>,
    options?: IstftOptions,
  ): Reshaped<X, "frequency", never, "float64" | "complex128">;
  /** The discrete Fourier transform, along one dimension or several. */
  fft<X, const D extends DimArg<X> = undefined>(
    this: On<X>,
    options?: FftOptions<X> & Along<D>,
  ): Transformed<X, D>;
  /** The Fourier transform of real data, from zero up to the Nyquist frequency. */
  rfft<X, const D extends DimArg<X> = undefined>(
    this: On<X>,
    options?: FftOptions<X> & Along<D>,
  ): Transformed<X, D>;
  /** The inverse of `fft`, on the signal's own labels. */
  ifft<X>(this: On<X>, options?: IfftOptions<X>): Restored<X, "complex128">;
  /** The inverse of `rfft`, on the signal's own labels. */
  irfft<X>(this: On<X>, options?: IrfftOptions<X>): Restored<X, "float64">;
  /** The analytic signal. */
  hilbert<X>(this: On<X>, options?: SignalOptions<X>): Reshaped<X, never, never, "complex128">;
  /** The modulus of the analytic signal. */
  envelope<X>(this: On<X>, options?: SignalOptions<X>): Floating<X>;
  /** A phase with whole turns added, so that it never jumps by more than half of one. */
  unwrap<X>(this: On<X>, options?: UnwrapOptions<X>): Floating<X>;
  /** The convolution with another signal, or with a list of taps. */
  convolve<X, Y extends Partner>(
    this: On<X>,
    y: Y,
    options?: ConvolveOptions<X>,
  ): Combined<X, Y, Mixed<X, Y>>;
  /** The cross-correlation with another signal, along a dimension `lag`. */
  correlate<X, Y extends Partner, const D extends DimOf<X> = undefined>(
    this: On<X>,
    y: Y,
    options?: ConvolveOptions<X> & Along<D>,
  ): Paired<X, Y, D, "lag", Mixed<X, Y>>;
  /** The real part. */
  real<X>(this: On<X>): Real<X>;
  /** The imaginary part. */
  imag<X>(this: On<X>): Real<X>;
  /** The absolute value, or the modulus of a complex number. */
  abs<X>(this: On<X>): Real<X>;
  /** The phase of a complex number, in radians. */
  angle<X>(this: On<X>): Real<X>;
}

export type { SegmentOptions } from "./segmenting.js";
export {
  bandPower,
  type BandPowerOptions,
  coherence,
  csd,
  periodogram,
  type PeriodogramOptions,
  spectrogram,
  type SpectrogramOptions,
  welch,
  type WelchOptions,
} from "./spectra.js";
export type { Window } from "./windows.js";
export { convolve, type ConvolveOptions, correlate } from "./convolution.js";
export { type DecibelOptions, toDecibels } from "./decibels.js";
export { lombScargle, type LombScargleOptions } from "./lomb-scargle.js";
export { envelope, hilbert, unwrap, type UnwrapOptions } from "./phase.js";
export { istft, type IstftOptions, stft } from "./short-time.js";
export {
  fft,
  type FftOptions,
  ifft,
  type IfftOptions,
  irfft,
  type IrfftOptions,
  rfft,
} from "./transforms.js";

import { abs, angle, type Container, type Floating, imag, type Length } from "dimwise/core";
import { methods, real, registerAccessor, takesContainers } from "dimwise/core";
import { signalDims } from "./dimension.js";
import * as functions from "./functions.js";
import type { Band, BandEdges, DesignFilterOptions, DetrendOptions, Filter } from "./functions.js";
import type { FilterInput, FilterOptions, FindPeaksOptions, Frequency } from "./functions.js";
import type { NotchOptions, PassOptions, Peaks, SavgolOptions } from "./functions.js";
import type { RegularizeOptions, SignalOptions } from "./functions.js";
import type { SpectralMethods } from "./spectral/accessor.js";

/** A method reads its object's type from `this`, which keeps the containers covariant. */
interface On<Y> {
  readonly owner: Y;
}

/** The methods of `x.dsp`: each dsp function, with `x` as its first argument. */
export interface Dsp<X> extends SpectralMethods<X> {
  readonly owner: X;
  /** Keeps what is slower than the cutoff. */
  lowpass<Y>(this: On<Y>, cutoff: Frequency, options?: PassOptions<Y>): Floating<Y>;
  /** Keeps what is faster than the cutoff. */
  highpass<Y>(this: On<Y>, cutoff: Frequency, options?: PassOptions<Y>): Floating<Y>;
  /** Keeps what lies between two frequencies. */
  bandpass<Y>(this: On<Y>, band: BandEdges, options?: PassOptions<Y>): Floating<Y>;
  /** Removes what lies between two frequencies. */
  bandstop<Y>(this: On<Y>, band: BandEdges, options?: PassOptions<Y>): Floating<Y>;
  /** Removes one frequency. */
  notch<Y>(this: On<Y>, frequency: Frequency, options?: NotchOptions<Y>): Floating<Y>;
  /** Designs a filter for this object's sampling. */
  designFilter<Y>(
    this: On<Y>,
    band: Band,
    cutoff: Frequency | BandEdges,
    options?: DesignFilterOptions<Y>,
  ): Filter;
  /** Runs a designed filter, or given sections or taps. */
  filter<Y>(this: On<Y>, given: FilterInput, options?: FilterOptions<Y>): Floating<Y>;
  /** Smooths or differentiates by fitting a polynomial to each window. */
  savgol<Y>(this: On<Y>, window: Length, options?: SavgolOptions<Y>): Floating<Y>;
  /** The median of each window. */
  medfilt<Y>(this: On<Y>, window: Length, options?: SignalOptions<Y>): Floating<Y>;
  /** Removes each lane's least-squares line, or its mean. */
  detrend<Y>(this: On<Y>, options?: DetrendOptions<Y>): Floating<Y>;
  /** Filters, and keeps every qth sample. */
  decimate<Y>(this: On<Y>, q: number, options?: SignalOptions<Y>): Floating<Y>;
  /** Changes to a new sample rate with a polyphase filter. */
  resamplePoly<Y>(this: On<Y>, rate: Frequency, options?: SignalOptions<Y>): Floating<Y>;
  /** Interpolates onto even labels. */
  regularize<Y>(this: On<Y>, options?: RegularizeOptions<Y>): Floating<Y>;
  /** Lists the local maxima of every lane. */
  findPeaks<Y>(this: On<Y>, options?: FindPeaksOptions<Y>): Peaks;
}

declare module "dimwise/core" {
  interface Labelled {
    /** Filters, spectra and changes of rate along one dimension. */
    readonly dsp: Dsp<this>;
  }
}

Object.values<(...args: never[]) => unknown>(functions).forEach(takesContainers);
const bind = methods({ ...functions, real, imag, abs, angle });

registerAccessor("dsp", (x: Container) => {
  signalDims("dsp", x);
  return bind(x);
});

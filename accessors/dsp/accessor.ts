import { abs, angle, type Container, type Floating, imag, type Length } from "dimwise/core";
import { methods, real, registerAccessor, takesContainers } from "dimwise/core";
import { signalDims } from "./dimension.js";
import * as functions from "./functions.js";
import type { Band, BandEdges, DesignFilterOptions, DetrendOptions, Filter } from "./functions.js";
import type { FilterInput, FilterOptions, FindPeaksOptions, Frequency } from "./functions.js";
import type { NotchOptions, PassOptions, Peaks, SavgolOptions } from "./functions.js";
import type { RegularizeOptions, SignalOptions } from "./functions.js";
import type { SpectralMethods } from "./spectral/accessor.js";
import type { On } from "./spectral/types.js";

/** The methods of `x.dsp`: each dsp function, with `x` as its first argument. */
export interface Dsp<X> extends SpectralMethods<X> {
  readonly owner: X;
  /** Keeps what is slower than the cutoff. */
  lowpass<S extends On>(
    this: S,
    cutoff: Frequency,
    options?: PassOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Keeps what is faster than the cutoff. */
  highpass<S extends On>(
    this: S,
    cutoff: Frequency,
    options?: PassOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Keeps what lies between two frequencies. */
  bandpass<S extends On>(
    this: S,
    band: BandEdges,
    options?: PassOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Removes what lies between two frequencies. */
  bandstop<S extends On>(
    this: S,
    band: BandEdges,
    options?: PassOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Removes one frequency. */
  notch<S extends On>(
    this: S,
    frequency: Frequency,
    options?: NotchOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Designs a filter for this object's sampling. */
  designFilter<S extends On>(
    this: S,
    band: Band,
    cutoff: Frequency | BandEdges,
    options?: DesignFilterOptions<S["owner"]>,
  ): Filter;
  /** Runs a designed filter, or given sections or taps. */
  filter<S extends On>(
    this: S,
    given: FilterInput,
    options?: FilterOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Smooths or differentiates by fitting a polynomial to each window. */
  savgol<S extends On>(
    this: S,
    window: Length,
    options?: SavgolOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** The median of each window. */
  medfilt<S extends On>(
    this: S,
    window: Length,
    options?: SignalOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Removes each lane's least-squares line, or its mean. */
  detrend<S extends On>(this: S, options?: DetrendOptions<S["owner"]>): Floating<S["owner"]>;
  /** Filters, and keeps every qth sample. */
  decimate<S extends On>(
    this: S,
    q: number,
    options?: SignalOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Changes to a new sample rate with a polyphase filter. */
  resamplePoly<S extends On>(
    this: S,
    rate: Frequency,
    options?: SignalOptions<S["owner"]>,
  ): Floating<S["owner"]>;
  /** Interpolates onto even labels. */
  regularize<S extends On>(this: S, options?: RegularizeOptions<S["owner"]>): Floating<S["owner"]>;
  /** Lists the local maxima of every lane. */
  findPeaks<S extends On>(this: S, options?: FindPeaksOptions<S["owner"]>): Peaks;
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

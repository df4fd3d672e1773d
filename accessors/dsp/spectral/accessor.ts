/** The spectra and transforms among the methods of `x.dsp`. */
// eslint-disable-next-line
export interface SpectralMethods<X> {}

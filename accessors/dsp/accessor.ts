import { type Container, methods, registerAccessor, takesContainers } from "dimwise/core";
import { signalDims } from "./dimension.js";
import * as functions from "./functions.js";
import type { SpectralMethods } from "./spectral/accessor.js";

/** The methods of `x.dsp`: each dsp function, with `x` as its first argument. */
export interface Dsp<X> extends SpectralMethods<X> {
  readonly owner: X;
}

declare module "dimwise/core" {
  interface Labelled {
    /** Filters, spectra and changes of rate along one dimension. */
    readonly dsp: Dsp<this>;
  }
}

Object.values<(...args: never[]) => unknown>(functions).forEach(takesContainers);
const bind = methods(functions);

registerAccessor("dsp", (x: Container) => {
  signalDims("dsp", x);
  return bind(x);
});

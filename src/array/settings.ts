import { is } from "../errors/is.js";
import { defineOptions } from "../errors/options.js";

/** Settings that hold for the whole program. */
export interface Settings {
  /** Whether kernels run as WebAssembly SIMD where it is allowed. Default `true`. */
  simd: boolean;
  /** The most bytes that another backend's array may take when it falls back to dense. Default 1e9. */
  denseLimit: number;
}

export const settings: Settings = { simd: true, denseLimit: 1e9 };

const readSettings = defineOptions(() => ({
  simd: is.boolean().optional(),
  denseLimit: is
    .union([is.number().min(0), is.oneOf([Infinity])], "expected a number that is not negative")
    .optional(),
}));

/**
 * Changes program-wide settings, and returns all of them as they were.
 *
 * @example
 * const earlier = setOptions({ simd: false });
 * setOptions(earlier);
 */
export function setOptions(options: Partial<Settings>): Settings {
  const earlier = { ...settings };
  const { simd, denseLimit } = readSettings("setOptions", options);
  settings.simd = simd ?? earlier.simd;
  settings.denseLimit = denseLimit ?? earlier.denseLimit;
  return earlier;
}

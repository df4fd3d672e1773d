// Everything exported here is public, and each function is also a method of the accessor.
export type { DimOptions, Frequency, GapOptions, Gaps } from "./options.js";
export type { SamplingOptions, SignalOptions } from "./options.js";
export * from "./spectral/index.js";

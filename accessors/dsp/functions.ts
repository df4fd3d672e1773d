// Everything exported here is public, and each function is also a method of the accessor.
export * from "./filters.js";
export { designFilter, filter } from "./filter.js";
export * from "./smooth.js";
export * from "./rates.js";
export * from "./regularize.js";
export * from "./find-peaks.js";
export * from "./spectral/index.js";

export type { Band } from "./design/bilinear.js";
export type { DesignOptions } from "./design/design.js";
export type { DesignFilterOptions, Filter, FilterInput } from "./filter.js";
export type { FilterResponse, SampleRate } from "./filter.js";
export type { DimOptions, FilterOptions, Frequency, GapOptions, Gaps } from "./options.js";
export type { SamplingOptions, SignalOptions } from "./options.js";

import "./accessor.js";

export * from "./functions.js";
export * from "./ready-made.js";
export type { WeightedHistogramOptions, WeightedQuantileOptions } from "./distribution.js";
export type { WeightedPolyfitOptions } from "./fit.js";
export type { Weighted, WeightedGroups } from "./weighted.js";
export type { Weights } from "./weights.js";

import "./accessor.js";

export type { Dsp } from "./accessor.js";
export * from "./functions.js";
export { type StreamingFilter, streamingFilter, type StreamOptions } from "./stream.js";

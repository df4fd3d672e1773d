export type { Dsp } from "./accessor.js";
export * from "./functions.js";
import "./accessor.js";

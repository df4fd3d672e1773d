// The entry "dimwise": all of the core, with the dsp and weighted accessors registered.
export * from "dimwise/core";
export * from "./dsp/index.js";
export * from "./weighted/index.js";

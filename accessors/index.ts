// The entry "dimwise": all of the core, with the dsp and weighted accessors registered.
export * from "dimwise/core";
export * from "./dsp/index.js";
export * from "./weighted/index.js";

// TypeScript loses an augmentation made through "dimwise" if another is later made through
// "dimwise/core", unless the class has been augmented there before. So each is, here.
/* eslint-disable @typescript-eslint/no-empty-object-type */
declare module "dimwise/core" {
  interface DataArray {}
  interface Dataset {}
  interface DataTree {}
}

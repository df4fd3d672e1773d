// Everything that these files export is public.
export * from "./apply.js";
export * from "./arithmetic.js";
export * from "./chunk.js";
export * from "./combine.js";
export * from "./contents.js";
export * from "./equality.js";
export * from "./group.js";
export * from "./interpolate.js";
export * from "./logic.js";
export * from "./math.js";
export * from "./matrix.js";
export * from "./missing.js";
export * from "./reduce.js";
export * from "./reshape.js";
export * from "./select.js";

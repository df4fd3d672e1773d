export * from "./interpolate/calculus.js";
export * from "./interpolate/convert-calendar.js";
export * from "./interpolate/interp.js";

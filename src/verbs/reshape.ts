export * from "./reshape/dims.js";
export * from "./reshape/shift.js";
export * from "./reshape/sort.js";
export * from "./reshape/stack.js";

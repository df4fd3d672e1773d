export * from "./reshape/diff.js";
export * from "./reshape/dims.js";
export * from "./reshape/shift.js";
export * from "./reshape/sort.js";
export * from "./reshape/stack.js";
export * from "./reshape/unstack.js";

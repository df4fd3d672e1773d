export * from "./contents/assign.js";
export * from "./contents/convert.js";
export * from "./contents/rename.js";
export * from "./contents/variables.js";

export * from "./missing/values.js";
export * from "./missing/gaps.js";

export * from "./select/assign.js";
export * from "./select/drop.js";
export * from "./select/take.js";
export * from "./select/where.js";

export * from "./missing/values.js";

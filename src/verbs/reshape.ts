export * from "./reshape/dims.js";

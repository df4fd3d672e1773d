export * from "./combine/align.js";
export * from "./combine/concat.js";
export * from "./combine/merge.js";
export * from "./combine/reindex.js";

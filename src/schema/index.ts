export { type ArraySchema, arraySchema } from "./array-schema.js";
export { type DatasetSchema, datasetSchema } from "./dataset-schema.js";
export type { ArraySpec, DatasetSpec, TreeSpec } from "./spec.js";
export { type TreeSchema, treeSchema } from "./tree-schema.js";

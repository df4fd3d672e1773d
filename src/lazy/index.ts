// The chunked backend. A verb on a ChunkedArray adds a recipe to a graph. To compute it, a Run turns
// regions of the graph into tasks, by the rules in blocks/: first as a Rehearsal, which measures them,
// then as a Performance.
import "./backend.js";

export { type ChunkedArray, chunkShapeOf, isChunked } from "./chunked-array.js";
export { type Chunks, chunksSchema } from "./chunks.js";
export { computeAll, planWrites } from "./compute.js";
export { fingerprint } from "./fingerprint.js";
export { fromSource } from "./leaves.js";
export { type ComputeOptions, writeOptions } from "./options.js";
export { borrow, giveBack } from "./pool.js";
export type { ChunkSink, ChunkSource, Description, Write } from "./storage.js";

// The entry "dimwise/parallel": executors that take tasks out of the process. Node only.
export type { Executor } from "../lazy/executor.js";
export { cluster, type ClusterOptions } from "./cluster.js";
export { threads, type ThreadsOptions } from "./threads.js";

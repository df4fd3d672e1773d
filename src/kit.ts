// The entry "dimwise/kit": what a toolkit needs beyond the core.
export { floatResult, isFloat, isInteger, isNumeric, isReal, isTime } from "./array/dtype.js";
export { Lanes } from "./array/lanes.js";
export { roundToMicrosecond } from "./array/microsecond.js";
export { type Heap, type KernelModule, loadKernels } from "./array/wasm.js";
export * as primitives from "./backend/primitives.js";
export { loadOptional, requireOptional } from "./errors/optional.js";
export { defineOptions, type OptionReader, validate, withoutEval } from "./errors/options.js";
export { show, showNames } from "./errors/show.js";
export { suggest } from "./errors/suggest.js";
export { warn } from "./errors/warnings.js";
export { listNodes, mapNodes, type MapNodesOptions, type Node } from "./extend/nodes.js";
export { joinShape } from "./labels/align.js";
export { withUnits } from "./labels/attrs.js";
export { isContainer } from "./labels/container.js";
export { type AxisLabels, lengthAlong, lengthSchema, timeScaleOf } from "./labels/length.js";
export { showScalar } from "./labels/show-scalar.js";
export { formatDuration, parseDuration, timeUnit } from "./time/duration.js";

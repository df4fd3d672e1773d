export { applyAlong, type ApplyAlongOptions } from "./apply-along.js";
export {
  type CallOptions,
  defineOperation,
  defineReduction,
  type Operation,
  type Reduction,
  type WholeReduction,
} from "./define.js";
export type { Accessor, Methods } from "./gate.js";
export { methods } from "./methods.js";
export {
  type AccessorFactory,
  type AccessorOptions,
  registerAccessor,
} from "./register-accessor.js";

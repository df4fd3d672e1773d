// The entry "dimwise/core": containers, verbs, schemas and the extension API. It registers no accessor.
import { announceCopy } from "./errors/copies.js";
import { markAll } from "./labels/takes-containers.js";
import * as verbs from "./verbs/index.js";

announceCopy();
markAll(verbs);

export * from "./verbs/index.js";
export * from "./schema/index.js";
export * from "./extend/index.js";

export { DataArray, dataArray, type DataArrayOptions } from "./containers/data-array.js";
export {
  DataTree,
  dataTree,
  type DataTreeOptions,
  type TreeEntry,
} from "./containers/data-tree.js";
export { Dataset, dataset, type DatasetOptions } from "./containers/dataset.js";
export type {
  DataArrayDict,
  DatasetDict,
  DataTreeDict,
  Json,
  ToDictOptions,
  VariableDict,
} from "./containers/dict/layout.js";
export { dateRange, type DateRangeOptions } from "./containers/date-range.js";
export { fromMatrix } from "./containers/from-matrix.js";
export { Labelled } from "./containers/labelled.js";
export { Variable, type VariableOptions } from "./labels/variable.js";
export { type Slice, slice } from "./labels/slice.js";
export { takesContainers } from "./labels/takes-containers.js";

export { DimwiseError, type ErrorCode, type Issue, ValidationError } from "./errors/error.js";
export { setWarningHandler, type Warning, type WarningHandler } from "./errors/warnings.js";
export { setOptions, type Settings } from "./array/settings.js";

export { DenseArray, type NDArray } from "./array/dense.js";
export { type ArrayType, type Backend, registerBackend } from "./backend/dispatch.js";

export type { Complex, DType, Scalar, Storage, StorageOf } from "./array/dtype.js";
export type {
  Call,
  Carry,
  ElementwiseKernel,
  LaneContext,
  LaneKernel,
  Overlap,
  ReductionKernel,
} from "./array/kernel.js";
export type { Lanes } from "./array/lanes.js";
export type { Shape } from "./array/shape.js";
export type { AxisIndex, Range } from "./array/views.js";
export type { JoinOptions } from "./labels/align.js";
export type { Attrs } from "./labels/attrs.js";
export type { Container, ContainerKind } from "./labels/container.js";
export type { Operand } from "./labels/elementwise.js";
export type {
  CoordInput,
  CoordInputs,
  DataInput,
  VariableInput,
  VariableInputs,
} from "./labels/input.js";
export type { Length } from "./labels/length.js";
export type {
  ByDim,
  Combined,
  DimArg,
  DimsOf,
  DTypeOf,
  DTypeRule,
  Floating,
  Many,
  Named,
  Reduced,
  Reshaped,
  Vars,
} from "./labels/types.js";
export type { Nested, Value, ValueOf } from "./labels/value.js";
export type { Calendar } from "./time/calendar.js";

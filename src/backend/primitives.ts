import { convertKernel } from "../array/cast.js";
import { concatenateDense } from "../array/copy.js";
import type { DenseArray, NDArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import { elementwiseDense } from "../array/elementwise.js";
import type { Call, ElementwiseKernel, LaneKernel, ReductionKernel } from "../array/kernel.js";
import { mapLanesDense } from "../array/map-lanes.js";
import { reduceDense } from "../array/reduce.js";
import { sameItems, type Shape } from "../array/shape.js";
import {
  type AxisIndex,
  broadcastDense,
  indexDense,
  permuteDense,
  reshapeDense,
} from "../array/views.js";
import { allDense, dispatch, isDense, toDense } from "./dispatch.js";

// Verbs reach data through these functions alone. `Backend` says what each one means.

const dense = (arrays: readonly NDArray[]): DenseArray[] => arrays.map(toDense);

export function index(a: NDArray, indexes: readonly AxisIndex[]): NDArray {
  if (isDense(a)) return indexDense(a, indexes);
  return dispatch("index", [a], (b) => b.index?.(a, indexes)) ?? indexDense(toDense(a), indexes);
}

export function permute(a: NDArray, axes: readonly number[]): NDArray {
  if (axes.every((axis, i) => axis === i)) return a;
  if (isDense(a)) return permuteDense(a, axes);
  return dispatch("permute", [a], (b) => b.permute?.(a, axes)) ?? permuteDense(toDense(a), axes);
}

export function reshape(a: NDArray, shape: Shape): NDArray {
  if (sameItems(a.shape, shape)) return a;
  if (isDense(a)) return reshapeDense(a, shape);
  return dispatch("reshape", [a], (b) => b.reshape?.(a, shape)) ?? reshapeDense(toDense(a), shape);
}

export function broadcastTo(a: NDArray, shape: Shape): NDArray {
  if (sameItems(a.shape, shape)) return a;
  if (isDense(a)) return broadcastDense(a, shape);
  return (
    dispatch("broadcastTo", [a], (b) => b.broadcastTo?.(a, shape)) ??
    broadcastDense(toDense(a), shape)
  );
}

export function elementwise(call: Call<ElementwiseKernel>, arrays: readonly NDArray[]): NDArray {
  if (allDense(arrays)) return elementwiseDense(call, arrays);
  return (
    dispatch("elementwise", arrays, (b) => b.elementwise?.(call, arrays)) ??
    elementwiseDense(call, dense(arrays))
  );
}

export function reduce(
  call: Call<ReductionKernel>,
  arrays: readonly NDArray[],
  axes: readonly number[],
): NDArray {
  if (allDense(arrays)) return reduceDense(call, arrays, axes);
  return (
    dispatch("reduce", arrays, (b) => b.reduce?.(call, arrays, axes)) ??
    reduceDense(call, dense(arrays), axes)
  );
}

export function concatenate(arrays: readonly NDArray[], axis: number): NDArray {
  if (arrays.length === 1) return arrays[0];
  if (allDense(arrays)) return concatenateDense(arrays, axis);
  return (
    dispatch("concatenate", arrays, (b) => b.concatenate?.(arrays, axis)) ??
    concatenateDense(dense(arrays), axis)
  );
}

export function mapLanes(
  call: Call<LaneKernel>,
  arrays: readonly NDArray[],
  axis: number,
): NDArray {
  if (allDense(arrays)) return mapLanesDense(call, arrays, axis);
  return (
    dispatch("mapLanes", arrays, (b) => b.mapLanes?.(call, arrays, axis)) ??
    mapLanesDense(call, dense(arrays), axis)
  );
}

/** The same values in another dtype, which must be able to hold them. */
export function convert(a: NDArray, dtype: DType): NDArray {
  return a.dtype === dtype ? a : elementwise({ kernel: convertKernel, params: { dtype } }, [a]);
}

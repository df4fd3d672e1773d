import type { NDArray } from "../array/dense.js";
import { isReduction, type SummaryCall } from "../array/kernel.js";
import { broadcastShapes, sizeOf } from "../array/shape.js";
import { broadcastTo, mapLanes, permute, reduce, reshape } from "./primitives.js";

/** Removes the axes, which come in rising order, with either kind of kernel. */
export function summarise(
  call: SummaryCall,
  arrays: readonly NDArray[],
  axes: readonly number[],
): NDArray {
  if (isReduction(call)) return reduce(call, arrays, axes);
  const full = broadcastShapes(arrays.map((a) => a.shape));
  const kept = [...full.keys()].filter((axis) => !axes.includes(axis));
  const length = sizeOf(axes.map((axis) => full[axis]));
  const lanes = arrays.map((a) => {
    const stretched = broadcastTo(
      a,
      a.shape.map((size, axis) => (axes.includes(axis) ? full[axis] : size)),
    );
    return reshape(permute(stretched, [...kept, ...axes]), [
      ...kept.map((axis) => a.shape[axis]),
      length,
    ]);
  });
  return mapLanes(call, lanes, kept.length);
}

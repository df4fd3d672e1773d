import type { NDArray } from "../array/dense.js";
import type { Call, LaneKernel, ReductionKernel } from "../array/kernel.js";
import { broadcastShapes, sizeOf } from "../array/shape.js";
import { broadcastTo, mapLanes, permute, reduce, reshape } from "./primitives.js";

/**
 * What turns samples into one result: a reduction, or a lane kernel such as a median, which needs
 * them all at once. The `shape` of either gives the dimensions that the result gains at its end.
 */
export type SummaryCall = Call<ReductionKernel> | Call<LaneKernel>;

export const isReduction = (call: SummaryCall): call is Call<ReductionKernel> =>
  "add" in call.kernel;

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

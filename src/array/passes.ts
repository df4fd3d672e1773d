// Lane kernels along one axis after another, without the whole of what lies between them.
import { DenseArray } from "./dense.js";
import type { Call, LaneKernel } from "./kernel.js";
import { mapLanesDense, mapLanesInto, planLanes } from "./map-lanes.js";
import { replaceAxis, sizeOf } from "./shape.js";
import { indexDense } from "./views.js";

/** A kernel that writes all of its output, along an axis that it keeps, with inputs that all lanes share. */
export interface Pass {
  readonly call: Call<LaneKernel>;
  readonly axis: number;
  readonly shared: readonly DenseArray[];
}

/** Elements of a slab's first result: they stay in the cache for the next pass. */
const SLAB = 2 ** 16;
/** Neighbouring elements that a slab keeps together, to be worth fetching from memory. */
const RUN = 256;

/** Takes slabs through all the passes in turn, if some axis is left alone to cut them along. */
export function runPasses(array: DenseArray, passes: readonly Pass[]): DenseArray {
  const strideOf = (axis: number): number => Math.abs(array.strides[axis]);
  const cut = [...array.shape.keys()]
    .filter((axis) => array.shape[axis] > 1 && passes.every((pass) => pass.axis !== axis))
    .sort((a, b) => strideOf(a) - strideOf(b))
    .at(-1);
  if (cut === undefined || passes.length === 1) {
    return passes.reduce(
      (a, { call, axis, shared }) => mapLanesDense(call, [a, ...shared], axis),
      array,
    );
  }
  let plan = { dtype: array.dtype, shape: array.shape };
  const plans = passes.map(
    ({ call, axis, shared }) => (plan = planLanes(call, [plan, ...shared], axis)),
  );
  const result = new DenseArray(plan.dtype, plan.shape);
  const size = array.shape[cut];
  const fitting = Math.floor((SLAB * size) / sizeOf(plans[0].shape));
  const most = Math.min(size, Math.max(1, fitting, Math.ceil(RUN / strideOf(cut))));
  const scratch = plans
    .slice(0, -1)
    .map(({ dtype, shape }) => new DenseArray(dtype, replaceAxis(shape, cut, most)));
  for (let start = 0; start < size; start += most) {
    const length = Math.min(most, size - start);
    const slabOf = (a: DenseArray, start: number): DenseArray =>
      indexDense(a, [...new Array<undefined>(cut), { start, step: 1, length }]);
    const stages = [
      slabOf(array, start),
      ...scratch.map((a) => slabOf(a, 0)),
      slabOf(result, start),
    ];
    passes.forEach(({ call, axis, shared }, k) =>
      mapLanesInto(stages[k + 1], call, [stages[k], ...shared], axis),
    );
  }
  return result;
}

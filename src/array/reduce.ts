import { DenseArray, type NDArray, strideAlong } from "./dense.js";
import { type Call, type ReductionKernel, resultDType } from "./kernel.js";
import { Lanes, MAX_LANES } from "./lanes.js";
import { broadcastShapes, sizeOf } from "./shape.js";
import { coalesce, type LoopAxis, popAxis, walk } from "./walk.js";

/** The dtype and shape of a reduction's result. */
export function planReduction(
  call: Call<ReductionKernel>,
  arrays: readonly NDArray[],
  axes: readonly number[],
): NDArray {
  const kept = broadcastShapes(arrays.map((a) => a.shape)).filter((_, d) => !axes.includes(d));
  const dtype = resultDType(
    call,
    arrays.map((a) => a.dtype),
  );
  return { dtype, shape: [...kept, ...(call.kernel.shape?.(call.params) ?? [])] };
}

const inMemoryOrder = (axes: LoopAxis[]): LoopAxis[] =>
  axes.sort((a, b) => Math.abs(b.strides[0]) - Math.abs(a.strides[0]));

/** Reduces arrays of one rank, which stretch where their length is 1, over some axes. */
export function reduceDense(
  call: Call<ReductionKernel>,
  arrays: readonly DenseArray[],
  axes: readonly number[],
): DenseArray {
  const { kernel, params } = call;
  const plan = planReduction(call, arrays, axes);
  const result = new DenseArray(plan.dtype, plan.shape);
  const keptAxes: LoopAxis[] = [];
  const reducedAxes: LoopAxis[] = [];
  broadcastShapes(arrays.map((a) => a.shape)).forEach((size, d) => {
    const strides = arrays.map((a) => strideAlong(a, d));
    if (axes.includes(d)) reducedAxes.push({ size, strides });
    else keptAxes.push({ size, strides: [...strides, result.strides[keptAxes.length]] });
  });
  const last = arrays.length;
  const resultLength = sizeOf(plan.shape.slice(keptAxes.length));
  const kept = coalesce(inMemoryOrder(keptAxes));
  const reduced = coalesce(kernel.ordered ? reducedAxes : inMemoryOrder(reducedAxes));
  const across = popAxis(kept, last + 1);
  const along = popAxis(reduced, last);
  const cell = kernel.start(
    params,
    arrays.map((a) => a.dtype),
  );
  const cells = new Float64Array(Math.min(MAX_LANES, across.size) * cell.length);

  walk(kept, [...arrays.map((a) => a.offset), 0], (origin) => {
    for (let first = 0; first < across.size; first += MAX_LANES) {
      const count = Math.min(MAX_LANES, across.size - first);
      const state = cells.subarray(0, count * cell.length);
      for (let i = 0; i < state.length; i++) state[i] = cell[i % cell.length];
      const starts = origin.map((offset, k) => offset + first * across.strides[k]);
      walk(along.size > 0 ? reduced : [along], starts.slice(0, last), (at) => {
        const blocks = arrays.map(
          (a, k) => new Lanes(a, at[k], count, across.strides[k], along.size, along.strides[k]),
        );
        kernel.add(state, blocks, params);
      });
      const output = new Lanes(result, starts[last], count, across.strides[last], resultLength, 1);
      kernel.finish(state, output, params);
    }
  });
  return result;
}

import { SampleError } from "../errors/error.js";
import { DenseArray, type NDArray, strideAlong } from "./dense.js";
import { type Call, type LaneContext, type LaneKernel, resultDType } from "./kernel.js";
import { Lanes, MAX_LANES } from "./lanes.js";
import {
  broadcastShapes,
  replaceAxis,
  rowMajorStrides,
  type Shape,
  sizeOf,
  unravel,
} from "./shape.js";
import { coalesce, popAxis, walk } from "./walk.js";

/** Where some arrays lie in larger ones, when they are chunks. */
export interface Piece {
  /** The index of their first element, along each axis. */
  readonly origin: readonly number[];
  /** The length of a whole lane. */
  readonly total: number;
  /** The carried state of each lane in row-major order, which is updated in place. */
  readonly forward?: Float64Array;
  readonly backward?: Float64Array;
  readonly stateOnly?: boolean;
}

/** The dtype and shape of a lane kernel's result. `loop` is the operands' with 1 along the axis. */
export function planLanes(
  call: Call<LaneKernel>,
  arrays: readonly NDArray[],
  axis: number,
): NDArray & { readonly loop: Shape; readonly core: Shape } {
  const lengths = arrays.map((a) => a.shape[axis]);
  const loop = broadcastShapes(arrays.map((a) => replaceAxis(a.shape, axis, 1)));
  const core = call.kernel.shape?.(lengths, call.params) ?? [lengths[0]];
  const dtype = resultDType(
    call,
    arrays.map((a) => a.dtype),
  );
  return { dtype, shape: replaceAxis(loop, axis, ...core), loop, core };
}

/** Runs a kernel over the lanes along an axis, a block at a time, copying nothing. */
export function mapLanesDense(
  call: Call<LaneKernel>,
  arrays: readonly DenseArray[],
  axis: number,
  piece?: Piece,
): DenseArray {
  const { dtype, shape, loop, core } = planLanes(call, arrays, axis);
  const result = new DenseArray(dtype, shape);
  const flatShape = replaceAxis(loop, axis, sizeOf(core));
  mapLanesInto(result.view(flatShape, rowMajorStrides(flatShape)), call, arrays, axis, piece);
  return result;
}

/** `mapLanesDense` into a given view, in which the result of each lane lies along the axis. */
export function mapLanesInto(
  output: DenseArray,
  { kernel, params }: Call<LaneKernel>,
  arrays: readonly DenseArray[],
  axis: number,
  piece?: Piece,
): void {
  const loop = replaceAxis(output.shape, axis, 1);
  const views = [...arrays, output];
  const outer = coalesce(
    loop.map((size, d) => ({ size, strides: views.map((a) => strideAlong(a, d)) })),
  );
  const across = popAxis(outer, views.length);
  const stateSize = kernel.carry?.(params)?.size ?? 0;
  const most = kernel.lanes ?? MAX_LANES;
  let lanesDone = 0;

  const contextOf = (first: number, count: number): LaneContext => {
    const stateOf = (all?: Float64Array): Float64Array =>
      all?.subarray(first * stateSize, (first + count) * stateSize) ??
      new Float64Array(count * stateSize);
    return {
      start: piece?.origin[axis] ?? 0,
      total: piece?.total ?? arrays[0].shape[axis],
      forward: stateOf(piece?.forward),
      backward: stateOf(piece?.backward),
      stateOnly: piece?.stateOnly ?? false,
      fail(lane, i, code, problem, advice) {
        const local = replaceAxis(unravel(first + lane, loop), axis, i);
        const index = local.map((at, d) => at + (piece?.origin[d] ?? 0));
        throw new SampleError(code, problem, advice, index);
      },
    };
  };

  const starts = views.map((a) => a.offset);
  walk(outer, starts, (offsets) => {
    for (let first = 0; first < across.size; first += most) {
      const count = Math.min(most, across.size - first);
      const blocks = views.map((a, k) => {
        const stride = across.strides[k];
        const offset = offsets[k] + first * stride;
        return new Lanes(a, offset, count, stride, a.shape[axis], a.strides[axis]);
      });
      kernel.run(blocks.slice(0, -1), blocks[arrays.length], params, contextOf(lanesDone, count));
      lanesDone += count;
    }
  });
}

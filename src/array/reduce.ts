import { clone } from "./copy.js";
import { DenseArray, type NDArray, strideAlong } from "./dense.js";
import { type Call, type ReductionKernel, resultDType } from "./kernel.js";
import { Lanes, MAX_CELLS } from "./lanes.js";
import { broadcastShapes, sizeOf } from "./shape.js";
import { cellsInHeap, gatheredBy } from "./statistics/summaries.js";
import { broadcastDense } from "./views.js";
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
  return { dtype, shape: kept.concat(call.kernel.shape?.(call.params) ?? []) };
}

/** A block with fewer samples than this does not repay the call that it takes. */
const SMALL_BLOCK = 512;
/** The most elements that a stretched operand may take. */
const MAX_STRETCHED = 2 ** 20;

const inMemoryOrder = (axes: LoopAxis[]): LoopAxis[] =>
  axes.sort((a, b) => Math.abs(b.strides[0]) - Math.abs(a.strides[0]));

const innermost = (axes: readonly LoopAxis[]): number => axes.at(-1)?.size ?? 1;

function longestLast(axes: LoopAxis[]): LoopAxis[] {
  return axes.sort((a, b) => a.size - b.size);
}

/** The reduced axes of some operands, as a loop. */
function samplesOf(
  arrays: readonly DenseArray[],
  axes: readonly number[],
  ordered = false,
): LoopAxis[] {
  const shape = broadcastShapes(arrays.map((a) => a.shape));
  const loop = axes.map((d) => ({ size: shape[d], strides: arrays.map((a) => strideAlong(a, d)) }));
  return coalesce(ordered ? loop : inMemoryOrder(loop));
}

/**
 * Writes a small operand out in full over the reduced axes, where that lets them merge: weights along
 * latitude alone would otherwise cut a map into its rows.
 */
function stretchOperands(
  arrays: readonly DenseArray[],
  axes: readonly number[],
): readonly DenseArray[] {
  if (arrays.length < 2 || axes.length < 2) return arrays;
  const full = broadcastShapes(arrays.map((a) => a.shape));
  const limit = Math.min(MAX_STRETCHED, sizeOf(full) / 16);
  const stretched = arrays.map((a) => {
    const shape = a.shape.map((size, d) => (axes.includes(d) ? full[d] : size));
    return sizeOf(shape) > limit ? a : clone(broadcastDense(a, shape));
  });
  return samplesOf(stretched, axes).length < samplesOf(arrays, axes).length ? stretched : arrays;
}

/** The cells of the last reduction, kept for the next: groups take thousands, and fresh pages are dear. */
let spare: Float64Array | undefined;
const MAX_SPARE = 8 * MAX_CELLS;

function borrowCells(length: number): Float64Array {
  const room = spare && spare.length >= length ? spare : new Float64Array(length);
  spare = undefined;
  return room;
}

/** Gives each lane of the state the same cell, by doubling. */
export function fillCells(state: Float64Array, cell: readonly number[]): void {
  if (state.length === 0) return;
  for (let i = 0; i < cell.length; i++) state[i] = cell[i];
  for (let done = cell.length; done < state.length; done *= 2) state.copyWithin(done, 0, done);
}

/**
 * Reduces into `result` the samples of all the parts together. A part is a view of each operand, and
 * the parts differ only along the reduced axes.
 */
export function reduceParts(
  { kernel, params }: Call<ReductionKernel>,
  parts: readonly (readonly DenseArray[])[],
  axes: readonly number[],
  result: DenseArray,
): void {
  const [arrays] = parts;
  const last = arrays.length;
  const keptAxes: LoopAxis[] = [];
  arrays[0].shape.forEach((_, d) => {
    if (axes.includes(d)) return;
    const strides = [...arrays.map((a) => strideAlong(a, d)), result.strides[keptAxes.length]];
    keptAxes.push({ size: result.shape[keptAxes.length], strides });
  });
  const resultLength = sizeOf(result.shape.slice(keptAxes.length));
  const kept = coalesce(inMemoryOrder(keptAxes));
  const loops = parts.map((part) => samplesOf(part, axes, kernel.ordered));
  const isSmall = (): boolean => innermost(kept) * innermost(loops[0]) < SMALL_BLOCK;
  if (isSmall()) longestLast(kept);
  if (isSmall() && !kernel.ordered) loops.forEach(longestLast);
  const across = popAxis(kept, last + 1);
  const alongs = loops.map((loop) => popAxis(loop, last));
  const cell = kernel.start(
    params,
    arrays.map((a) => a.dtype),
  );
  const inHeap = gatheredBy(kernel, arrays[0].dtype) !== undefined;
  const room = inHeap ? cellsInHeap() : borrowCells(Math.min(MAX_CELLS, across.size) * cell.length);

  walk(kept, [...arrays.map(() => 0), result.offset], (origin) => {
    for (let first = 0; first < across.size; first += MAX_CELLS) {
      const count = Math.min(MAX_CELLS, across.size - first);
      const state = room.subarray(0, count * cell.length);
      fillCells(state, cell);
      const starts = origin.map((offset, k) => offset + first * across.strides[k]);
      parts.forEach((part, p) => {
        const { size, strides } = alongs[p];
        if (size === 0) return;
        walk(
          loops[p],
          part.map((a, k) => a.offset + starts[k]),
          (at) => {
            const blocks = part.map(
              (a, k) => new Lanes(a, at[k], count, across.strides[k], size, strides[k]),
            );
            kernel.add(state, blocks, params);
          },
        );
      });
      const output = new Lanes(result, starts[last], count, across.strides[last], resultLength, 1);
      kernel.finish(state, output, params);
    }
  });
  if (!inHeap && room.length <= MAX_SPARE) spare = room;
}

/** `reduceParts` for all of one packed array. That is a single lane, and often too small to repay a plan. */
function reduceWhole(
  { kernel, params }: Call<ReductionKernel>,
  a: DenseArray,
  result: DenseArray,
): void {
  const state = new Float64Array(kernel.start(params, [a.dtype]));
  kernel.add(state, [new Lanes(a, a.offset, 1, 0, a.size, 1)], params);
  kernel.finish(state, new Lanes(result, 0, 1, 0, result.size, 1), params);
}

/** Reduces arrays of one rank, which stretch where their length is 1, over some axes. */
export function reduceDense(
  call: Call<ReductionKernel>,
  arrays: readonly DenseArray[],
  axes: readonly number[],
): DenseArray {
  const { dtype, shape } = planReduction(call, arrays, axes);
  const result = new DenseArray(dtype, shape);
  const a = arrays[0];
  if (arrays.length === 1 && axes.length === a.shape.length && a.contiguous && a.size > 0) {
    reduceWhole(call, a, result);
  } else reduceParts(call, [stretchOperands(arrays, axes)], axes, result);
  return result;
}

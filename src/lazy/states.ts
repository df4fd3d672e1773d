import { DenseArray, type NDArray } from "../array/dense.js";
import type { DType } from "../array/dtype.js";
import type { Call, ReductionKernel } from "../array/kernel.js";
import { Lanes, MAX_LANES } from "../array/lanes.js";
import { fillCells, reduceDense } from "../array/reduce.js";
import { type Shape, sizeOf } from "../array/shape.js";
import { toDense } from "../backend/dispatch.js";
import { summariseGroups } from "../backend/groups.js";

// A reduction in parts. Its states are a row-major float64 array, with a cell along the last axis.

/** `Groups` as JSON can hold them. */
export interface ListedGroups {
  readonly axis: number;
  readonly codes: readonly number[];
  readonly count: number;
}

/** Some stretches along an axis, in rising order. */
export interface Places {
  readonly axis: number;
  readonly runs: readonly { readonly start: number; readonly length: number }[];
}

export const countOf = ({ runs }: Places): number =>
  runs.reduce((sum, { length }) => sum + length, 0);

/** The states that have seen nothing. */
export function startStates(
  { kernel, params }: Call<ReductionKernel>,
  dtypes: readonly DType[],
  shape: Shape,
): DenseArray {
  const states = new DenseArray("float64", shape);
  fillCells(states.storage as Float64Array, kernel.start(params, dtypes));
  return states;
}

/** Reduces as far as the states. */
export function summarise(
  { kernel, params }: Call<ReductionKernel>,
  arrays: readonly DenseArray[],
  axes: readonly number[],
  groups?: ListedGroups,
): DenseArray {
  const dtypes = arrays.map((a) => a.dtype);
  const cell = kernel.start(params, dtypes);
  const unfinished: ReductionKernel = {
    name: kernel.name,
    ordered: kernel.ordered ?? false,
    dtype: () => "float64",
    shape: () => [cell.length],
    start: () => cell,
    add: (state, inputs) => kernel.add(state, inputs, params),
    merge: (state, later) => kernel.merge(state, later, params),
    finish(state, { storage, offset, count, laneStride }) {
      for (let k = 0, from = 0; k < count; k++) {
        for (let i = 0; i < cell.length; i++) storage[offset + k * laneStride + i] = state[from++];
      }
    },
  };
  const call = { kernel: unfinished, params };
  if (!groups) return reduceDense(call, arrays, axes);
  const codes = Int32Array.from(groups.codes);
  return toDense(summariseGroups(call, arrays, axes, { ...groups, codes }));
}

const widthOf = ({ shape }: DenseArray): number => shape[shape.length - 1];

function cellsOf(states: DenseArray, first: number, count: number): Float64Array {
  const start = states.offset + first * widthOf(states);
  return (states.storage as Float64Array).subarray(start, start + count * widthOf(states));
}

/** Splits some cells into blocks of the size that kernels expect. */
function inBlocks(cells: number, visit: (first: number, count: number) => void): void {
  for (let at = 0; at < cells; at += MAX_LANES) visit(at, Math.min(MAX_LANES, cells - at));
}

/** Adds later states to all the states, or to those at some places. */
export function mergeStates(
  { kernel, params }: Call<ReductionKernel>,
  states: DenseArray,
  later: DenseArray,
  places?: Places,
): void {
  const merge = (to: number, from: number, cells: number): void =>
    inBlocks(cells, (at, count) => {
      kernel.merge(cellsOf(states, to + at, count), cellsOf(later, from + at, count), params);
    });
  if (!places) return merge(0, 0, sizeOf(states.shape.slice(0, -1)));
  const { axis, runs } = places;
  const inner = sizeOf(states.shape.slice(axis + 1, -1));
  for (let row = 0, from = 0, rows = sizeOf(states.shape.slice(0, axis)); row < rows; row++) {
    for (const { start, length } of runs) {
      merge((row * states.shape[axis] + start) * inner, from, length * inner);
      from += length * inner;
    }
  }
}

export function finishStates(
  { kernel, params }: Call<ReductionKernel>,
  states: DenseArray,
  { dtype, shape }: NDArray,
): DenseArray {
  const result = new DenseArray(dtype, shape);
  const cells = sizeOf(states.shape.slice(0, -1));
  const length = result.size / cells;
  inBlocks(cells, (first, count) => {
    const output = new Lanes(result, first * length, count, length, length, 1);
    kernel.finish(cellsOf(states, first, count), output, params);
  });
  return result;
}

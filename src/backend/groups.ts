import { DenseArray, type NDArray } from "../array/dense.js";
import { isBigInt } from "../array/dtype.js";
import {
  type Groups,
  indexOfPositions,
  type Members,
  membersOf,
  positionsOf,
  rangesOf,
} from "../array/groups.js";
import { type Call, isReduction, type ReductionKernel, type SummaryCall } from "../array/kernel.js";
import { planReduction, reduceParts } from "../array/reduce.js";
import { broadcastShapes, replaceAxis, type Shape, sizeOf } from "../array/shape.js";
import { MAX_TILED, summariseInTiles } from "../array/statistics/grouped.js";
import { averageGroups } from "../array/statistics/means.js";
import { gatheredBy } from "../array/statistics/summaries.js";
import { type AxisIndex, indexDense, type Range } from "../array/views.js";
import { allDense, dispatch } from "./dispatch.js";
import { broadcastTo, concatenate, index, reshape } from "./primitives.js";
import { summarise } from "./summarise.js";

/** With fewer samples than this to a group, groups of one size are reduced together. */
const SMALL_GROUP = 4096;
/** With fewer samples than this to a range, a group is copied rather than read in place. */
const SMALL_RANGE = 512;
/** With fewer lanes than this, the columns of a tile do not repay the calls for its rows. */
const MANY_LANES = 16;
/** Another backend gets a step for each group, up to this many. */
const MAX_STEPS = 1024;

/** The reduced axes, the grouped one among them, and where that one lies in the result. */
interface Layout {
  readonly axes: readonly number[];
  readonly axis: number;
  readonly place: number;
}

/** The indexes that take something along one axis alone. */
export function onAxis(axis: number, taken: AxisIndex): AxisIndex[] {
  return [...new Array<undefined>(axis), taken];
}

const inserted = (shape: Shape, axis: number, length: number): Shape => [
  ...shape.slice(0, axis),
  length,
  ...shape.slice(axis),
];

const rangesByGroup = (members: Members): Range[][] =>
  Array.from(members.starts.subarray(1), (_, g) => rangesOf(positionsOf(members, g)));

/** Reduces many lanes along the grouped axis by a method of the kernel's own, if it has one for them. */
function inTiles(
  call: Call<ReductionKernel>,
  a: DenseArray,
  axis: number,
  members: Members,
): DenseArray | undefined {
  const name = gatheredBy(call.kernel, a.dtype);
  if (!name || isBigInt(a.dtype) || a.size < MANY_LANES * a.shape[axis]) return undefined;
  if (a.strides[axis] === 1 && a.shape[axis] <= MAX_TILED) {
    return summariseInTiles(call, name, a, axis, rangesByGroup(members));
  }
  return averageGroups(call, a, axis, members);
}

/** Feeds the kernel each group's ranges where they lie. */
function inPlace(
  call: Call<ReductionKernel>,
  arrays: readonly DenseArray[],
  { axes, axis, place }: Layout,
  ranges: readonly Range[][],
): DenseArray {
  const { dtype, shape } = planReduction(call, arrays, axes);
  const result = new DenseArray(dtype, inserted(shape, place, ranges.length));
  ranges.forEach((group, g) => {
    const parts = group.map((range) => arrays.map((a) => indexDense(a, onAxis(axis, range))));
    reduceParts(call, parts, axes, indexDense(result, onAxis(place, g)));
  });
  return result;
}

function oneByOne(
  call: SummaryCall,
  arrays: readonly NDArray[],
  { axes, axis, place }: Layout,
  members: Members,
): NDArray {
  const results = Array.from({ length: members.starts.length - 1 }, (_, g) => {
    const taken = onAxis(axis, indexOfPositions(positionsOf(members, g)));
    const result = summarise(
      call,
      arrays.map((a) => index(a, taken)),
      axes,
    );
    return reshape(result, inserted(result.shape, place, 1));
  });
  return concatenate(results, place);
}

/** Lays the groups of each size side by side along a new axis. `n` positions have under √(2n) sizes. */
function bySize(
  call: SummaryCall,
  arrays: readonly NDArray[],
  { axes, axis, place }: Layout,
  { order, starts }: Members,
): NDArray {
  const alike = new Map<number, number[]>(starts.length === 1 ? [[1, []]] : []);
  for (let g = 0; g + 1 < starts.length; g++) {
    const size = starts[g + 1] - starts[g];
    if (!alike.get(size)?.push(g)) alike.set(size, [g]);
  }
  const ranks = new Int32Array(starts.length - 1);
  let rank = 0;
  const results = [...alike].map(([size, groups]) => {
    const positions = new Int32Array(groups.length * size);
    groups.forEach((g, k) => {
      ranks[g] = rank++;
      for (let i = 0; i < size; i++) positions[k * size + i] = order[starts[g] + i];
    });
    const taken = onAxis(axis, indexOfPositions(positions));
    const split = arrays.map((a) =>
      reshape(index(a, taken), replaceAxis(a.shape, axis, groups.length, size)),
    );
    return summarise(
      call,
      split,
      axes.map((d) => (d < axis ? d : d + 1)),
    );
  });
  return index(concatenate(results, place), onAxis(place, indexOfPositions(ranks)));
}

/** `summarise` for each group on its own. The grouped axis, which is among `axes`, stays in place. */
export function summariseGroups(
  call: SummaryCall,
  operands: readonly NDArray[],
  axes: readonly number[],
  groups: Groups,
): NDArray {
  const { axis, codes, count } = groups;
  const layout = { axes, axis, place: axis - axes.indexOf(axis) };
  const arrays = operands.map((a) => broadcastTo(a, replaceAxis(a.shape, axis, codes.length)));
  const members = membersOf(codes, count);
  if (count === 0) return bySize(call, arrays, layout, members);
  if (!allDense(arrays)) {
    const own = isReduction(call)
      ? dispatch("reduceGroups", arrays, (b) => b.reduceGroups?.(call, arrays, axes, groups))
      : undefined;
    return own ?? (count > MAX_STEPS ? bySize : oneByOne)(call, arrays, layout, members);
  }
  if (isReduction(call) && arrays.length === 1 && axes.length === 1) {
    const result = inTiles(call, arrays[0], axis, members);
    if (result) return result;
  }
  const samples = sizeOf(broadcastShapes(arrays.map((a) => a.shape)));
  if (samples < SMALL_GROUP * count) return bySize(call, arrays, layout, members);
  if (isReduction(call) && samples > 64 * codes.length) {
    const ranges = rangesByGroup(members);
    const most = Math.max(count, Math.min(members.order.length / 3, samples / SMALL_RANGE));
    if (ranges.flat().length <= most) return inPlace(call, arrays, layout, ranges);
  }
  return oneByOne(call, arrays, layout, members);
}

// The same work in larger chunks, which a plan may take if they fit.
import { ancestry, remade } from "./ancestry.js";
import type { ChunkedArray, Recut } from "./chunked-array.js";
import { longestOf } from "./grid.js";
import { isUncut, rechunk } from "./leaves.js";
import type { Target } from "./write.js";

/** Lanes of up to this many pieces may be taken whole. More would let memory grow with the data. */
const FEW_PIECES = 4;

const arraysOf = (targets: readonly Target[]): ChunkedArray[] => targets.map(({ array }) => array);

/** The targets with chunks that are some times as long, along the axis that has the most of them. */
export function withLongerChunks(targets: readonly Target[], times: number): Target[] {
  const recut: Recut = (dims, grid) => {
    const axis = grid.reduce(
      (most, borders, d) => (borders.length > grid[most].length ? d : most),
      0,
    );
    return dims.length === 0 ? {} : { [dims[axis]]: times * longestOf(grid[axis]) };
  };
  const other = remade(arraysOf(targets), ({ recipe }, inputs) => recipe.remake(inputs, recut));
  return targets.map((target) => ({ ...target, array: other(target.array) }));
}

/** The axis of a kernel that sweeps both ways over only a few pieces. */
function shortSweepOf({ recipe: { operation }, grid }: ChunkedArray): number | undefined {
  if (operation.kind !== "sweep" || operation.derived.direction !== "both") return undefined;
  return grid[operation.axis].length - 1 <= FEW_PIECES ? operation.axis : undefined;
}

/** The targets with such kernels on whole lanes, which spares a pass; or nothing if they have none. */
export function withWholeLanes(targets: readonly Target[]): Target[] | undefined {
  const arrays = arraysOf(targets);
  if (ancestry(arrays).every((array) => shortSweepOf(array) === undefined)) return undefined;
  const other = remade(arrays, (array, inputs) => {
    const { recipe } = array;
    const axis = shortSweepOf(array);
    const join = (input: ChunkedArray): ChunkedArray =>
      isUncut(input) ? input : rechunk(input, Object.keys(input.shape), { [String(axis)]: -1 });
    if (axis !== undefined) return recipe.remake(inputs.map(join), () => ({}));
    return inputs.every((input, k) => input === recipe.inputs[k])
      ? array
      : recipe.remake(inputs, () => ({}));
  });
  return targets.map((target) => ({ ...target, array: other(target.array) }));
}

import { type Shape, sizeOf } from "../array/shape.js";
import { chunkLimit, layoutOf, moveOrder, viewCost } from "./layout.js";
import { ChunkedArray } from "./chunked-array.js";
import { bordersAt, limitGrid } from "./grid.js";
import type { Regrouping } from "./operation.js";

export function permute(input: ChunkedArray, axes: readonly number[]): ChunkedArray {
  return new ChunkedArray({
    name: "transpose",
    dtype: input.dtype,
    grid: axes.map((axis) => input.grid[axis]),
    inputs: [input],
    operation: { kind: "permute", axes },
    cost: input.recipe.cost,
    order: moveOrder(input.recipe.order, (axis) => axes.indexOf(axis)),
    remake: ([other]) => permute(other, axes),
  });
}

export function broadcastTo(input: ChunkedArray, shape: Shape): ChunkedArray {
  return new ChunkedArray({
    name: "broadcast",
    dtype: input.dtype,
    ...layoutOf([input], shape),
    inputs: [input],
    operation: { kind: "broadcast" },
    cost: input.recipe.cost,
    remake: ([other]) => broadcastTo(other, shape),
  });
}

/** Pairs the shortest runs of axes that hold the same elements. Axes of length 1 start no run. */
function matchRuns(from: Shape, to: Shape): Regrouping[] {
  const runs = [];
  for (let [i, j] = [0, 0]; sizeOf(from) > 0;) {
    while (from[i] === 1) i++;
    while (to[j] === 1) j++;
    if (i >= from.length) break;
    const [first, second] = [i, j];
    let [a, b] = [from[i++], to[j++]];
    while (a !== b) {
      if (a < b) a *= from[i++];
      else b *= to[j++];
    }
    runs.push({
      from: { axis: first, width: a / from[first] },
      to: { axis: second, width: b / to[second] },
    });
  }
  return runs;
}

/** Whether a reshape does more than add or drop axes of length 1. */
export const regroups = (runs: readonly Regrouping[]): boolean =>
  runs.some(({ from, to }) => from.width > 1 || to.width > 1);

/** Keeps the row-major order. */
export function reshape(input: ChunkedArray, shape: Shape): ChunkedArray {
  const { dtype, recipe } = input;
  const runs = matchRuns(input.shape, shape);
  const rows = shape.map((length, axis) => {
    const run = runs.find(({ to }) => to.axis === axis);
    const cuts = run && input.grid[run.from.axis].map((at) => at * run.from.width);
    return bordersAt(cuts?.map((at) => Math.round(at / (run?.to.width ?? 1))) ?? [], length);
  });
  const leads = (axis: number): boolean => runs.some(({ to }) => to.axis === axis);
  const grid = regroups(runs) ? limitGrid(rows, chunkLimit([input]), (d) => !leads(d)) : rows;

  return new ChunkedArray({
    name: "reshape",
    dtype,
    grid,
    inputs: [input],
    operation: { kind: "reshape", derived: runs },
    cost: viewCost(input, grid),
    order: moveOrder(recipe.order, (d) => runs.find(({ from }) => from.axis === d)?.to.axis ?? -1),
    remake: ([other]) => reshape(other, shape),
  });
}

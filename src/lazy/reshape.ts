import { type Shape, sizeOf } from "../array/shape.js";
import {
  blockwise,
  chunkLimit,
  layoutOf,
  moveOrder,
  operandRegion,
  viewCost,
} from "./blockwise.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { ChunkedArray } from "./chunked-array.js";
import { along, bordersAt, limitGrid, type Region, wholeOf } from "./grid.js";

export function permute(input: ChunkedArray, axes: readonly number[]): ChunkedArray {
  const back = <T>(items: readonly T[]): T[] => axes.map((_, d) => items[axes.indexOf(d)]);
  return blockwise(
    {
      name: "transpose",
      dtype: input.dtype,
      grid: axes.map((axis) => input.grid[axis]),
      inputs: [input],
      details: { axes },
      cost: input.recipe.cost,
      order: moveOrder(input.recipe.order, (axis) => axes.indexOf(axis)),
      remake: ([other]) => permute(other, axes),
    },
    ({ origin, shape }) => ({
      action: { op: "permute", axes },
      needs: [{ origin: back(origin), shape: back(shape) }],
    }),
  );
}

export function broadcastTo(input: ChunkedArray, shape: Shape): ChunkedArray {
  return blockwise(
    {
      name: "broadcast",
      dtype: input.dtype,
      ...layoutOf([input], shape),
      inputs: [input],
      details: {},
      cost: input.recipe.cost,
      remake: ([other]) => broadcastTo(other, shape),
    },
    (region) => ({ action: { op: "broadcast" }, needs: [operandRegion(input, region)] }),
  );
}

/** Some neighbouring axes, seen as rows along the first of them. */
interface Rows {
  readonly axis: number;
  /** The elements in a row. */
  readonly width: number;
}

/** Pairs the shortest runs of axes that hold the same elements. Axes of length 1 start no run. */
function matchRuns(from: Shape, to: Shape): { from: Rows; to: Rows }[] {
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

/** Keeps the row-major order. A region is cut from the whole rows of the input that hold its own. */
export function reshape(input: ChunkedArray, shape: Shape): ChunkedArray {
  const { dtype, recipe } = input;
  const runs = matchRuns(input.shape, shape);
  const rows = shape.map((length, axis) => {
    const run = runs.find(({ to }) => to.axis === axis);
    const cuts = run && input.grid[run.from.axis].map((at) => at * run.from.width);
    return bordersAt(cuts?.map((at) => Math.round(at / (run?.to.width ?? 1))) ?? [], length);
  });
  const regrouped = runs.filter(({ from, to }) => from.width > 1 || to.width > 1);
  const leads = (axis: number): boolean => runs.some(({ to }) => to.axis === axis);
  const grid = regrouped.length ? limitGrid(rows, chunkLimit([input]), (d) => !leads(d)) : rows;

  const make = (task: TaskBuilder, region: Region): Ref => {
    const as = (block: Ref, to: Region): Ref =>
      task.add({ op: "reshape" }, [block], { dtype, shape: to.shape });
    let [needs, covers] = [wholeOf(input.shape), wholeOf(shape)];
    let [given, wanted] = [wholeOf(runs.map(() => 0)), wholeOf(runs.map(() => 0))];
    runs.forEach(({ from, to }, k) => {
      const [start, end] = [region.origin[to.axis], region.origin[to.axis] + region.shape[to.axis]];
      const first = Math.floor((start * to.width) / from.width);
      const last = Math.ceil((end * to.width) / from.width);
      needs = along(needs, from.axis, first, last);
      given = along(given, k, first * from.width, last * from.width);
      wanted = along(wanted, k, start * to.width, end * to.width);
      covers = along(covers, to.axis, start, end);
    });
    let block = task.block(input, needs);
    if (regrouped.length) block = task.crop(as(block, given), given, wanted);
    return task.crop(as(block, covers), covers, region);
  };

  return new ChunkedArray({
    name: "reshape",
    dtype,
    grid,
    inputs: [input],
    details: {},
    cost: viewCost(input, grid),
    order: moveOrder(recipe.order, (d) => runs.find(({ from }) => from.axis === d)?.to.axis ?? -1),
    make,
    remake: ([other]) => reshape(other, shape),
  });
}

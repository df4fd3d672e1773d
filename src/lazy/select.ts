import { replaceAxis } from "../array/shape.js";
import { type AxisIndex, isRange, type Range } from "../array/views.js";
import { layoutOf, moveOrder, viewCost } from "./layout.js";
import { ChunkedArray } from "./chunked-array.js";
import { type Borders, bordersAt, lengthOf, longestOf, regular } from "./grid.js";

/** A range is cut where it crosses a border. */
export function rangeBorders({ start, step, length }: Range, borders: Borders): Borders {
  const cuts = borders.map((at) => Math.ceil((at - (step < 0 ? 1 : 0) - start) / step));
  return bordersAt(step < 0 ? cuts.reverse() : cuts, length);
}

/** Indexes each axis on its own. */
export function index(input: ChunkedArray, given: readonly AxisIndex[]): ChunkedArray {
  const { dtype, recipe } = input;
  const indexes = input.shape.map((length, d) => given[d] ?? { start: 0, step: 1, length });
  const kept = [...indexes.keys()].filter((d) => typeof indexes[d] !== "number");
  const grid = kept.map((d) => {
    const each = indexes[d] as Range | ArrayLike<number>;
    const borders = input.grid[d];
    return isRange(each) ? rangeBorders(each, borders) : regular(each.length, longestOf(borders));
  });

  const ordered = recipe.order && indexes[recipe.order.axis];
  const order = moveOrder(recipe.order, (axis) => kept.indexOf(axis));
  const turned = isRange(ordered) && ordered.step < 0;
  return new ChunkedArray({
    name: "isel",
    dtype,
    grid,
    inputs: [input],
    operation: { kind: "index", indexes },
    cost: viewCost(input, grid),
    order: order && { ...order, reversed: order.reversed !== turned },
    remake: ([other]) => index(other, given),
  });
}

export function concatenate(all: readonly ChunkedArray[], axis: number): ChunkedArray {
  const { dtype } = all[0];
  const filled = [...all.keys()].filter((k) => all[k].shape[axis] > 0);
  const borders = [0];
  for (const k of filled) borders.push(lengthOf(borders) + all[k].shape[axis]);
  const { grid, order } = layoutOf(all, replaceAxis(all[0].shape, axis, 1), (d) =>
    d === axis ? [0, 1] : undefined,
  );
  const cuts = filled.flatMap((k, i) => all[k].grid[axis].map((at) => borders[i] + at));
  const swept = all.find(({ recipe }) => recipe.order?.serial)?.recipe.order;
  return new ChunkedArray({
    name: "concat",
    dtype,
    grid: replaceAxis(grid, axis, bordersAt(cuts, lengthOf(borders))),
    inputs: all,
    operation: { kind: "concatenate", axis, derived: { filled, borders } },
    cost: all.reduce((sum, input) => sum + input.recipe.cost, 0),
    order: swept ?? order,
    remake: (others) => concatenate(others, axis),
  });
}

import { planElementwise } from "../array/elementwise.js";
import type { Call, ElementwiseKernel } from "../array/kernel.js";
import { broadcastShapes, type Shape, sizeOf } from "../array/shape.js";
import { ChunkedArray, nameOf } from "./chunked-array.js";
import { chunkSizeOf, type Grid, lengthOf, limitGrid, type Order } from "./grid.js";
import { isUncut } from "./leaves.js";

/** No step cuts chunks smaller than this many elements of its own accord. */
const SMALL_CHUNK = 2 ** 14;

/** The cost of a step that handles each element of its inputs. */
export const costOf = (inputs: readonly ChunkedArray[]): number =>
  inputs.reduce((most, input) => Math.max(most, input.recipe.cost + input.size), 0);

/** The most elements that a step on these inputs should put in a chunk. */
export const chunkLimit = (inputs: readonly ChunkedArray[]): number =>
  inputs.reduce(
    (most, a) => (isUncut(a) ? most : Math.max(most, chunkSizeOf(a.grid))),
    SMALL_CHUNK,
  );

/**
 * The grid and order in which to meet some operands. Along each axis the costliest one that spans it
 * decides, unless `imposed` does; the chunks are then cut down to the size of the operands' own.
 */
export function layoutOf(
  inputs: readonly ChunkedArray[],
  shape: Shape,
  imposed: (axis: number) => Grid[number] | undefined = () => undefined,
): { grid: Grid; order: Order | undefined } {
  const ranked = inputs
    .filter((input) => !isUncut(input))
    .sort((a, b) => b.recipe.cost - a.recipe.cost || b.size - a.size);
  const spans = (a: ChunkedArray, axis: number): boolean => a.shape[axis] === shape[axis];
  const joint = shape.map(
    (length, d) => imposed(d) ?? ranked.find((a) => spans(a, d))?.grid[d] ?? [0, length],
  );
  const limit = chunkLimit(inputs);
  const stretched = limitGrid(joint, limit, (d) => !!imposed(d) || spans(ranked[0], d));
  const grown = joint.some((borders, d) => imposed(d) && borders !== ranked[0].grid[d]);
  const grid = grown ? limitGrid(stretched, limit, (d) => !!imposed(d)) : stretched;

  const isCut = (axis: number): boolean => grid[axis].length > 2;
  const orders = ranked.flatMap(({ recipe: { order } }) =>
    order && isCut(order.axis) ? order : [],
  );
  // Going along an axis where an operand stretches uses each of its chunks while it is at hand.
  const axis = grid.findIndex((_, d) => isCut(d) && ranked.some((a) => a.shape[d] === 1));
  const reuse = axis < 0 ? undefined : { axis, reversed: false, serial: false };
  return { grid, order: orders.find((order) => order.serial) ?? orders.at(0) ?? reuse };
}

/** The order, once the axes have moved. `moved` gives a negative number for one that is gone. */
export function moveOrder(
  order: Order | undefined,
  moved: (axis: number) => number,
): Order | undefined {
  const axis = order ? moved(order.axis) : -1;
  return order && axis >= 0 ? { ...order, axis } : undefined;
}

/** The cost of a view, which computes only what it shows. */
export function viewCost({ recipe, size }: ChunkedArray, grid: Grid): number {
  return recipe.cost * Math.min(1, sizeOf(grid.map(lengthOf)) / Math.max(1, size));
}

export function elementwise(
  call: Call<ElementwiseKernel>,
  inputs: readonly ChunkedArray[],
): ChunkedArray {
  return new ChunkedArray({
    name: nameOf(call),
    dtype: planElementwise(call, inputs).dtype,
    ...layoutOf(inputs, broadcastShapes(inputs.map((input) => input.shape))),
    inputs,
    operation: { kind: "elementwise", call },
    cost: costOf(inputs),
    remake: (others) => elementwise(call, others),
  });
}

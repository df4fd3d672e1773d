import type { Call, LaneKernel } from "../array/kernel.js";
import { planLanes } from "../array/map-lanes.js";
import { replaceAxis } from "../array/shape.js";
import { costOf, layoutOf, moveOrder } from "./layout.js";
import { bytesIn, ChunkedArray, nameOf, type Recipe } from "./chunked-array.js";
import { type Borders, bordersAt, lengthOf, longestOf } from "./grid.js";

/** Whole lanes are dear to compute twice, so such a step should lend its grid to those after it. */
const WHOLE_LANE_WEIGHT = 16;

/** Joins each piece that is too short to a neighbour. */
function lengthen(borders: Borders, least: number): Borders {
  const kept = [0];
  const total = lengthOf(borders);
  for (const at of borders)
    if (at - kept[kept.length - 1] >= least && total - at >= least) kept.push(at);
  return [...kept, total];
}

/** Runs a lane kernel with a carried state, on overlapping pieces, or else on whole lanes. */
export function mapLanes(
  call: Call<LaneKernel>,
  inputs: readonly ChunkedArray[],
  axis: number,
): ChunkedArray {
  const { kernel, params } = call;
  const { dtype, loop, core } = planLanes(call, inputs, axis);
  const total = inputs[0].shape[axis];
  const carry = kernel.carry?.(params);
  const overlap = core.length > 0 ? kernel.overlap?.(params) : undefined;
  const carries = carry && !overlap && core.length === 1 && core[0] === total;

  const whole = carries || overlap ? undefined : [0, total];
  const layout = layoutOf(inputs, replaceAxis(loop, axis, total), (d) =>
    d === axis ? whole : undefined,
  );
  const borders = layout.grid[axis];
  const recipe: Omit<Recipe, "operation"> = {
    name: nameOf(call),
    dtype,
    ...layout,
    inputs,
    cost: costOf(inputs) * (whole ? WHOLE_LANE_WEIGHT : 1),
    remake: (others) => mapLanes(call, others, axis),
  };
  if (carries && borders.length > 2) {
    const pieces = lengthen(borders, Math.max(1, carry.minLength ?? 1));
    return new ChunkedArray({
      ...recipe,
      operation: { kind: "sweep", call, axis, derived: carry },
      grid: replaceAxis(layout.grid, axis, pieces),
      order: { axis, reversed: carry.direction !== "forward", serial: true },
      carries: (8 * carry.size) / bytesIn({ dtype, shape: [longestOf(pieces)] }),
    });
  }

  const { inputStep = 1, outputStep = 1 } = overlap ?? {};
  const cuts = borders.map((at) => Math.ceil(at / inputStep) * outputStep);
  const coreGrid = core.map((length, d) => bordersAt(overlap && d === 0 ? cuts : [], length));
  const grid = replaceAxis(layout.grid, axis, ...coreGrid);
  const order = moveOrder(layout.order, (d) => (d > axis ? d + core.length - 1 : d));
  const operation = { kind: "lanes", call, axis, derived: { core, overlap } } as const;
  return new ChunkedArray({ ...recipe, operation, grid, order });
}

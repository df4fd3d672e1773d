import type { Call, LaneKernel, Overlap } from "../array/kernel.js";
import { planLanes } from "../array/map-lanes.js";
import { replaceAxis, sameItems, type Shape } from "../array/shape.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type Block, blockwise, costOf, layoutOf, moveOrder, operandRegion } from "./blockwise.js";
import { carried } from "./carry.js";
import { type ChunkedArray, nameOf, type Recipe } from "./chunked-array.js";
import { along, bordersAt, type Region } from "./grid.js";

/** Whole lanes are dear to compute twice, so such a step should lend its grid to those after it. */
const WHOLE_LANE_WEIGHT = 16;

/** The samples that give some results, and the first result that the kernel gives for them. */
function spanFor(
  { before, after, inputStep = 1, outputStep = 1 }: Overlap,
  [first, last]: readonly [number, number],
  [total, results]: readonly [number, number],
): { start: number; end: number; result: number } {
  const margin = Math.ceil(before / inputStep);
  const shortest = (margin + 1) * inputStep + after;
  const reach = last === results ? total : Math.ceil(last / outputStep) * inputStep + after;
  // A margin that an end of the lane cuts short is made up on the other side.
  const end = Math.min(total, Math.max(reach, shortest));
  const wanted = Math.floor(first / outputStep) - margin;
  const steps = Math.max(0, Math.min(wanted, Math.floor((end - shortest) / inputStep)));
  return { start: steps * inputStep, end, result: steps * outputStep };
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

  // An input whose lanes have a length of their own, such as a filter's taps, is always given whole.
  const isCut = (input: ChunkedArray): boolean => input.shape[axis] === total;
  const whole = carries || overlap ? undefined : [0, total];
  const layout = layoutOf(inputs, replaceAxis(loop, axis, total), (d) =>
    d === axis ? whole : undefined,
  );
  const borders = layout.grid[axis];
  const blockFor = (lanes: Region, start: number, end: number): Block => ({
    action: { op: "lanes", call, axis, origin: replaceAxis(lanes.origin, axis, start), total },
    needs: inputs.map((input) => {
      const [from, to] = isCut(input) ? [start, end] : [0, input.shape[axis]];
      return along(operandRegion(input, lanes), axis, from, to);
    }),
    scratch: kernel.scratch?.(end - start, params),
  });
  const recipe: Omit<Recipe, "make"> = {
    name: nameOf(call),
    dtype,
    ...layout,
    inputs,
    details: { call, axis },
    cost: costOf(inputs) * (whole ? WHOLE_LANE_WEIGHT : 1),
    remake: (others) => mapLanes(call, others, axis),
  };
  if (carries && borders.length > 2) return carried(recipe, axis, carry, blockFor);

  const { inputStep = 1, outputStep = 1 } = overlap ?? {};
  const cuts = borders.map((at) => Math.ceil(at / inputStep) * outputStep);
  const coreGrid = core.map((length, d) => bordersAt(overlap && d === 0 ? cuts : [], length));
  const grid = replaceAxis(layout.grid, axis, ...coreGrid);
  const order = moveOrder(layout.order, (d) => (d > axis ? d + core.length - 1 : d));
  const swap = (items: Shape, count: number, by: Shape): Shape => [
    ...items.slice(0, axis),
    ...by,
    ...items.slice(axis + count),
  ];
  return blockwise({ ...recipe, grid, order }, ({ origin, shape }) => {
    const lanes = { origin: swap(origin, core.length, [0]), shape: swap(shape, core.length, [1]) };
    const { start, end, result } = overlap
      ? spanFor(overlap, [origin[axis], origin[axis] + shape[axis]], [total, core[0]])
      : { start: 0, end: total, result: 0 };
    const lengths = inputs.map((input) => (isCut(input) ? end - start : input.shape[axis]));
    const given = kernel.shape?.(lengths, params) ?? [end - start];
    if (
      result + given[0] < origin[axis] + shape[axis] ||
      !sameItems(given.slice(1), core.slice(1))
    ) {
      throw new DimwiseError(
        "SHAPE_MISMATCH",
        `${kernel.name}: ${end - start} samples give a result of shape ${show(given)}, which does not ` +
          `agree with its overlap ${show(overlap)}. Correct the kernel's overlap, or leave it out.`,
      );
    }
    const first = given.map((_, d) => (d === 0 ? result : 0));
    return {
      ...blockFor(lanes, start, end),
      covers: { origin: swap(lanes.origin, 1, first), shape: swap(lanes.shape, 1, given) },
    };
  });
}

import type { Overlap } from "../../array/kernel.js";
import { replaceAxis, sameItems, type Shape } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { AlongLanes, OperationOf } from "../operation.js";
import { along, operandRegion, type Region } from "../region.js";
import type { Block } from "./blockwise.js";

/** The kernel's action on the samples from `start` to `end` of some lanes. */
export function onSamples(
  inputs: readonly ChunkedArray[],
  { call, axis }: AlongLanes,
  lanes: Region,
  start: number,
  end: number,
): Block {
  const total = inputs[0].shape[axis];
  return {
    action: { op: "lanes", call, axis, origin: replaceAxis(lanes.origin, axis, start), total },
    needs: inputs.map((input) => {
      // An input whose lanes have a length of their own, such as a filter's taps, is given whole.
      const [from, to] = input.shape[axis] === total ? [start, end] : [0, input.shape[axis]];
      return along(operandRegion(input, lanes), axis, from, to);
    }),
    scratch: call.kernel.scratch?.(end - start, call.params),
  };
}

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

/** The action that gives a region from whole lanes, or from a piece of them with its margins. */
export function onLanes(
  inputs: readonly ChunkedArray[],
  operation: OperationOf<"lanes">,
  { origin, shape }: Region,
): Block {
  const { call, axis, derived } = operation;
  const [{ kernel, params }, { core, overlap }, total] = [call, derived, inputs[0].shape[axis]];
  const swap = (items: Shape, count: number, by: Shape): Shape => [
    ...items.slice(0, axis),
    ...by,
    ...items.slice(axis + count),
  ];
  const lanes = { origin: swap(origin, core.length, [0]), shape: swap(shape, core.length, [1]) };
  const { start, end, result } = overlap
    ? spanFor(overlap, [origin[axis], origin[axis] + shape[axis]], [total, core[0]])
    : { start: 0, end: total, result: 0 };
  const block = onSamples(inputs, operation, lanes, start, end);
  const lengths = block.needs.map((need) => need.shape[axis]);
  const given = kernel.shape?.(lengths, params) ?? [end - start];
  if (result + given[0] < origin[axis] + shape[axis] || !sameItems(given.slice(1), core.slice(1))) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${kernel.name}: ${end - start} samples give a result of shape ${show(given)}, which does not ` +
        `agree with its overlap ${show(overlap)}. Correct the kernel's overlap, or leave it out.`,
    );
  }
  const first = given.map((_, d) => (d === 0 ? result : 0));
  return {
    ...block,
    covers: { origin: swap(lanes.origin, 1, first), shape: swap(lanes.shape, 1, given) },
  };
}

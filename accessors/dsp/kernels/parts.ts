// A linear operation with real coefficients treats the two parts of a complex signal each alone.
import type { LaneContext } from "dimwise/core";
import { Lanes, type Node } from "dimwise/kit";
import { arraysIn } from "../dimension.js";
import { laneOf, partsOf } from "./views.js";

export interface PartParams {
  /** 2 if any variable is complex, for a lane then carries twice the state. */
  readonly parts: number;
}

export const partsIn = (node: Node): number =>
  arraysIn(node).some(({ dtype }) => dtype === "complex128") ? 2 : 1;

/** The real and the imaginary part of a complex lane, as a block of two lanes. */
function bothParts(lanes: Lanes, k: number): Lanes {
  const [real] = partsOf(laneOf(lanes, k));
  return new Lanes(real, real.offset, 2, 1, real.length, real.step);
}

/** Calls a function of real lanes on a block: once, or on the parts of each lane if it is complex. */
export function overParts(
  inputs: readonly Lanes[],
  output: Lanes,
  context: LaneContext,
  run: (inputs: readonly Lanes[], output: Lanes, context: LaneContext) => void,
): void {
  if (output.dtype !== "complex128") return run(inputs, output, context);
  const size = context.forward.length / output.count;
  for (let k = 0; k < output.count; k++) {
    run(
      inputs.map((input) => bothParts(input, k)),
      bothParts(output, k),
      {
        ...context,
        forward: context.forward.subarray(k * size, (k + 1) * size),
        backward: context.backward.subarray(k * size, (k + 1) * size),
        fail: (_part, ...fault) => context.fail(k, ...fault),
      },
    );
  }
}

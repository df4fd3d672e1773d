// What the kernels from signal to signal share: the `gaps` policy, and complex input.
import { type Container, defineOperation, DenseArray } from "dimwise/core";
import type { Attrs, CoordInputs, LaneContext, LaneKernel } from "dimwise/core";
import { isNumeric, isReal, type Lanes, type Node } from "dimwise/kit";
import { arraysIn, requireLength } from "../dimension.js";
import type { GapParams } from "../gaps.js";
import { runAcrossGaps } from "./across-gaps.js";
import { bridgeGaps } from "./bridge.js";
import { overParts, type PartParams, partsIn } from "./parts.js";

/** A kernel over real lanes that takes no notice of gaps. */
export interface SignalKernel<Params> extends Pick<
  LaneKernel<Params>,
  "name" | "overlap" | "carry" | "scratch"
> {
  /** Fills the output, and returns the lanes in which it may have met a NaN. */
  run(input: Lanes, output: Lanes, params: Params, context: LaneContext): Iterable<number>;
  /** The fewest samples that a lane may have. */
  minLength?(params: Params): number;
  /** How many results the first `length` samples give, if the kernel changes the rate. */
  resultLength?(length: number, params: Params): number;
  /** Set if the parts of a complex signal cannot be treated each alone. */
  readonly nonlinear?: boolean;
}

type Shared = GapParams & PartParams;

/** The labelling of one call. `advice` is for a signal that is too short. */
export interface SignalCall<Params> extends GapParams {
  readonly dim: string;
  readonly params: Params;
  readonly advice?: string;
  readonly coords?: CoordInputs | undefined;
  readonly attrs?: (attrs: Attrs) => Attrs;
}

export interface SignalOperation<Params> {
  (node: Node, call: SignalCall<Params>): Container;
  readonly kernel: LaneKernel<Params & Shared>;
}

function toLaneKernel<Params>(kernel: SignalKernel<Params>): LaneKernel<Params & Shared> {
  const { name, resultLength, scratch } = kernel;
  // To bridge or to split at a gap, a kernel must see both of its ends.
  const isLocal = ({ gaps }: Shared): boolean => gaps === undefined || gaps === "propagate";
  return {
    name,
    ...(resultLength && { shape: ([length], params) => [resultLength(length, params)] }),
    scratch: (length, params) =>
      (scratch?.(length, params) ?? 0) + (params.gaps === "propagate" ? 0 : 8 * length),
    overlap(params) {
      const overlap = isLocal(params) ? kernel.overlap?.(params) : undefined;
      // With a margin, some piece sees both sides of the place where numbers give way to NaN.
      return overlap && { ...overlap, before: Math.max(1, overlap.before) };
    },
    carry(params) {
      const carry = isLocal(params) ? kernel.carry?.(params) : undefined;
      const minLength = Math.max(1, kernel.minLength?.(params) ?? 1);
      return carry && { ...carry, size: (carry.size + 1) * params.parts, minLength };
    },
    run(inputs, output, params, context) {
      if (inputs[0].length === 0) return;
      overParts(inputs, output, context, (real, into, within) =>
        runAcrossGaps(kernel, real, into, params, within),
      );
    },
  };
}

/** Registers a kernel, and gives the function that runs it on each numeric variable of a node. */
export function defineSignalOperation<Params>(
  kernel: SignalKernel<Params>,
): SignalOperation<Params> {
  const laneKernel = toLaneKernel(kernel);
  const operation = defineOperation(laneKernel);
  const run = (node: Node, { params, advice, gaps, ...call }: SignalCall<Params>): Container => {
    const { op, dim } = call;
    requireLength(op, { dim, length: node.sizes[dim] }, kernel.minLength?.(params) ?? 0, advice);
    // Chunked data is bridged in a step of its own, which can carry a gap from chunk to chunk.
    const ahead =
      gaps === "interpolate" &&
      arraysIn(node).some(({ variable }) => !(variable.array instanceof DenseArray));
    const policy = ahead ? "propagate" : gaps;
    const shared = { op, parts: partsIn(node), ...(policy && { gaps: policy }) };
    return operation(node, {
      ...call,
      accepts: kernel.nonlinear ? isReal : isNumeric,
      with: ahead ? [bridgeGaps(op, node, dim)] : undefined,
      params: { ...params, ...shared },
    });
  };
  return Object.assign(run, { kernel: laneKernel });
}

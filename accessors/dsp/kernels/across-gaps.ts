// The `gaps` policy for a kernel from signal to signal.
import type { LaneContext } from "dimwise/core";
import { type Lanes, warn } from "dimwise/kit";
import { bridge, type GapParams, gapTreatment, refuseGap, runsOf } from "../gaps.js";
import type { SignalKernel } from "./signal-operation.js";
import { isWhole, oneLane, someLanes, someSamples, wholeLanes } from "./views.js";

/** Makes a lane of the output NaN wherever `original` is. */
function restoreGaps(output: Lanes, lane: number, original: Float64Array): void {
  for (let i = 0; i < original.length; i++) if (Number.isNaN(original[i])) output.set(lane, i, NaN);
}

/** Runs the kernel on each run of numbers in one lane. A run that is too short gives NaN, and is counted. */
function runSplit<Params>(
  kernel: SignalKernel<Params>,
  values: Float64Array,
  output: Lanes,
  params: Params,
): number {
  const [minimum, input] = [kernel.minLength?.(params) ?? 0, oneLane(values)];
  const place = (i: number): number => kernel.resultLength?.(i, params) ?? i;
  let tooShort = 0;
  output.write(0, new Float64Array(output.length).fill(NaN));
  for (const [start, end] of runsOf(values)) {
    // A change of rate must know where the run lies, to keep its results on the common grid.
    const context = wholeLanes(end - start, kernel.resultLength ? start : 0);
    const to = someSamples(output, place(start), place(end));
    if (end - start < minimum) tooShort++;
    else kernel.run(someSamples(input, start, end), to, params, context);
  }
  return tooShort;
}

/**
 * A lane that comes in pieces is all NaN only if each piece is. The last number of its state says
 * whether they have been so far.
 */
function checkPieces(
  empty: boolean,
  lane: number,
  count: number,
  op: string,
  context: LaneContext,
): void {
  const { forward, start } = context;
  const flag = ((lane + 1) * forward.length) / count - 1;
  if (start > 0 && empty !== (forward[flag] === 1))
    refuseGap(op, context, lane, empty ? 0 : -start);
  forward[flag] = Number(empty);
}

/** The second input, if there is one, is the first with its gaps bridged. */
export function runAcrossGaps<Params>(
  kernel: SignalKernel<Params>,
  inputs: readonly Lanes[],
  output: Lanes,
  params: Params & GapParams,
  context: LaneContext,
): void {
  const [input, bridged] = [inputs[0], inputs.at(1)];
  const suspects = kernel.run(bridged ?? input, output, params, context);
  const restores = !kernel.resultLength && !context.stateOnly;
  if (bridged && restores) {
    for (let k = 0; k < input.count; k++) restoreGaps(output, k, input.read(k));
  }
  if (params.gaps === "propagate") return;
  let values: Float64Array | undefined;
  let tooShort = 0;
  for (const k of suspects) {
    values = input.read(k, values);
    const treatment = gapTreatment(values, params, context, k);
    const to = someLanes(output, k, 1);
    if (context.forward.length > 0 && !isWhole(input, context)) {
      checkPieces(treatment === "empty", k, input.count, params.op, context);
    } else if (treatment === "split") tooShort += runSplit(kernel, values, to, params);
    else if (treatment === "interpolate") {
      kernel.run(oneLane(bridge(values)), to, params, wholeLanes(values.length));
      if (restores) restoreGaps(output, k, input.read(k, values));
    }
  }
  if (tooShort === 0) return;
  const needed = `fewer than ${kernel.minLength?.(params)} samples`;
  warn(
    "SHORT_RUN",
    `${params.op}: ${tooShort} of the runs between gaps have ${needed}, and give NaN.`,
  );
}

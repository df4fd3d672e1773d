// Applies the `gaps` policy to lanes that a kernel has already run on and found suspect.
import { DimwiseError, type LaneContext } from "dimwise/core";
import { Lanes } from "dimwise/kit";
import { bridge, type GapParams, gapTreatment, runsOf } from "../gaps.js";
import { laneOf, partsOf } from "../kernels/views.js";
import type { GapOptions } from "../options.js";

/** A real lane that is NaN wherever any part of any of these single lanes is. */
export function holesIn(lanes: readonly Lanes[]): Float64Array {
  const [holes, ...others] = lanes.flatMap(partsOf).map((part) => part.read(0));
  for (const other of others) other.forEach((value, i) => Number.isNaN(value) && (holes[i] = NaN));
  return holes;
}

function bridged(lane: Lanes): Lanes {
  const dtype = lane.dtype === "complex128" ? lane.dtype : "float64";
  const copy = new Lanes({ storage: lane.read(0), dtype }, 0, 1, 0, lane.length, 1);
  for (const part of partsOf(copy)) part.write(0, bridge(part.read(0)));
  return copy;
}

/** Sets an output lane to NaN: all of it, or only where `holes` is. */
function blank(lane: Lanes, holes?: Float64Array): void {
  for (const part of partsOf(lane)) {
    for (let i = 0; i < lane.length; i++) if (!holes || Number.isNaN(holes[i])) part.set(0, i, NaN);
  }
}

export interface Recipe {
  /** Fills the output, and returns the lanes whose inputs may hold a NaN. */
  compute(inputs: readonly Lanes[], output: Lanes): Iterable<number>;
  /** Whether each result belongs to the first input's sample in the same place. */
  readonly keepsSamples?: boolean;
  /** Otherwise, how to fill one lane from the stretches that no input has a gap in. */
  split?(stretches: (readonly Lanes[])[], output: Lanes): void;
}

/** Runs a computation on a block, and again as `gaps` says on each lane that turns out to have any. */
export function runWithGaps(
  inputs: readonly Lanes[],
  output: Lanes,
  params: GapParams,
  context: LaneContext,
  { compute, keepsSamples, split }: Recipe,
): void {
  for (const k of compute(inputs, output)) {
    const [lanes, result] = [inputs.map((input) => laneOf(input, k)), laneOf(output, k)];
    const holes = lanes.map((lane) => holesIn([lane]));
    const treatments = holes.map((values) => gapTreatment(values, params, context, k));
    if (treatments.includes("empty")) blank(result);
    else if (treatments.includes("interpolate")) {
      compute(lanes.map(bridged), result);
      if (keepsSamples) blank(result, holes[0]);
    } else if (treatments.includes("split") && keepsSamples) {
      blank(result, holes[0]);
      for (const run of runsOf(holes[0])) {
        compute([laneOf(lanes[0], 0, ...run), ...lanes.slice(1)], laneOf(result, 0, ...run));
      }
    } else if (treatments.includes("split") && split) {
      const stretches = runsOf(holesIn(lanes)).map((run) => lanes.map((l) => laneOf(l, 0, ...run)));
      split(stretches, result);
    }
  }
}

/** The lanes of a result that start with NaN. Each result of a DFT depends on every sample. */
export function spoiltLanes(output: Lanes): number[] {
  const parts = partsOf(output);
  const lanes = Array.from({ length: output.count }, (_, k) => k);
  return lanes.filter((k) => parts.some((part) => Number.isNaN(part.get(k, 0))));
}

/** Refuses `gaps: "split"` where the results of separate runs could not be put together. */
export function refuseSplit(op: string, { gaps }: GapOptions): void {
  if (gaps !== "split") return;
  throw new DimwiseError(
    "INVALID_OPTION",
    `${op}: gaps is "split", but this result is of the signal as a whole. ` +
      `Pass "interpolate" or "propagate", or select one run.`,
  );
}

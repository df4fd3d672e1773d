// Welch's average over the segments of labelled data, on which the spectra are built.
import type { Attrs, DataArray } from "dimwise/core";
import { isNumeric, type Node, withUnits } from "dimwise/kit";
import type { Sampling } from "../sampling.js";
import { frequencyLabels } from "./axes.js";
import { requirePartner } from "./partner.js";
import { segmentAverage, segmentSums } from "./power-kernels.js";
import { type Segmenting, segmentsIn } from "./segmenting.js";
import type { Measure } from "./tally.js";
import { product, quotient, unitsOf } from "./units.js";

// Dimensions that exist only between two steps.
const RUN = "(run of segments)";
export const MOMENT = "(moment)";
export const BIN = "(bin)";

interface Labelling {
  readonly op: string;
  readonly dim: string;
  readonly accepts: typeof isNumeric;
  readonly coords: { readonly frequency: DataArray };
  readonly attrs: (x: Attrs, y?: Attrs) => Attrs;
}

/** What the kernels need to label the power of one input, or the cross power of two. */
export function labelling(
  sampling: Sampling,
  { op, nfft, onesided, scaling }: Segmenting,
): Labelling {
  return {
    op,
    dim: sampling.dim,
    accepts: isNumeric,
    coords: { frequency: frequencyLabels("frequency", sampling, nfft, onesided) },
    attrs(x: Attrs, y = x): Attrs {
      const power = product(unitsOf(x), unitsOf(y));
      return withUnits(x, scaling === "density" ? quotient(power, sampling.units) : power);
    },
  };
}

/** Welch's average of a measure over the segments of one or two nodes. */
export function averaged(
  [node, ...others]: Node[],
  sampling: Sampling,
  segmenting: Segmenting,
  measure: Measure,
  { average = "mean", gain = 1, attrs, along }: Averaging = {},
): Node {
  for (const other of others) requirePartner(segmenting.op, node, other, sampling.dim);
  const call = {
    ...labelling(sampling, segmenting),
    with: others,
    ...(attrs && { attrs }),
    ...(along && { coords: undefined }),
  };
  const outputDims = along ?? ["frequency"];
  const count = segmentsIn(sampling.length, segmenting);
  if (average === "median" || segmenting.gaps === "split") {
    const params = { ...segmenting, measure, gain, median: average === "median" };
    return segmentAverage(node, { ...call, outputDims, params });
  }
  // Sums over runs of segments can be taken chunk by chunk. Runs are long, so that they are few.
  const run = Math.min(count, Math.ceil((32 * segmenting.nfft) / segmenting.hop));
  const params = { ...segmenting, measure, gain: gain / count, run };
  const sums = segmentSums(node, { ...call, outputDims: [RUN, ...outputDims], params });
  if (!Object.hasOwn(sums.sizes, RUN)) return sums;
  return run === count ? sums.isel({ [RUN]: 0 }) : sums.sum(RUN, { skipna: false });
}

interface Averaging {
  readonly average?: "mean" | "median" | undefined;
  readonly gain?: number;
  /** Unlabelled dimensions in place of `frequency`, for a result that is only a step on the way. */
  readonly along?: string[];
  readonly attrs?: (attrs: Attrs) => Attrs;
}

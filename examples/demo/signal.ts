// From whatever a file holds to one evenly sampled signal.
import { type DataArray, type Dataset, DimwiseError } from "dimwise";
import { isReal, timeScaleOf } from "dimwise/kit";

/** A zero-phase filter needs a few samples to start on. */
const SHORTEST = 32;

export interface Signal {
  readonly samples: DataArray;
  /** Of the samples as they are. Its colours and frequencies set the scales. */
  readonly spectrogram: DataArray;
  /** What had to be done to the variable. */
  readonly notes: readonly string[];
}

/** The dimension of time, or else the longest. */
function dimOf({ dims, sizes, coords }: DataArray): string | undefined {
  const long = dims.filter((dim) => sizes[dim] >= SHORTEST).sort((a, b) => sizes[b] - sizes[a]);
  return long.find((dim) => timeScaleOf(coords[dim]) !== undefined) ?? long.at(0);
}

export function signalNames(ds: Dataset): string[] {
  const names = [...ds].filter((name) => isReal(ds.get(name).dtype) && dimOf(ds.get(name)));
  if (names.length > 0) return names;
  throw new Error(`No variable has ${SHORTEST} numbers along one dimension.`);
}

export function spectrogramOf(x: DataArray): DataArray {
  const nperseg = Math.min(1024, 2 ** Math.round(Math.log2(Math.sqrt(2 * x.size))));
  return x.dsp.spectrogram({ nperseg, gaps: "interpolate" });
}

export function signalOf(variable: DataArray): Signal {
  const dim = dimOf(variable) as string;
  const others = variable.dims.filter((each) => each !== dim);
  const notes = others.length > 0 ? [`Showing the first ${others.join(" and ")}.`] : [];
  const lane = variable.isel(Object.fromEntries(others.map((each) => [each, 0])));
  try {
    return { samples: lane, spectrogram: spectrogramOf(lane), notes };
  } catch (error) {
    if (!(error instanceof DimwiseError) || error.code !== "UNEVEN_SAMPLING") throw error;
    const samples = lane.dsp.regularize();
    notes.push("The samples are uneven, so they were put on an even grid.");
    return { samples, spectrogram: spectrogramOf(samples), notes };
  }
}

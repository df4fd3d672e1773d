// The kernels that turn the bins of segments into power: for each segment, or averaged over many.
import { dataArray, defineOperation, DenseArray, type Overlap } from "dimwise/core";
import { floatResult, Lanes } from "dimwise/kit";
import { laneOf } from "../kernels/views.js";
import { binsOf, scratchOf } from "./fft/fourier.js";
import { withWorkspace } from "./fft/workspace.js";
import { runWithGaps } from "./mend.js";
import type { Sweep } from "./segmenter.js";
import { type Segmenting, segmentsIn } from "./segmenting.js";
import { type PowerParams, Tally } from "./tally.js";

/** The elements of one result in an output lane. */
const cellOf = ({ measure, nfft, onesided }: PowerParams): number =>
  binsOf(nfft, onesided) * (measure === "moments" ? 4 : 1);

/** Sums the measure over each `run` of segments, and returns the lanes that may hold NaN. */
function sumRuns(
  tally: Tally,
  inputs: readonly Lanes[],
  output: Lanes,
  params: PowerParams,
  run: number,
): Set<number> {
  const [count, cell] = [segmentsIn(inputs[0].length, params), cellOf(params)];
  return tally.sweep(inputs, {
    count,
    turn: run * Math.ceil(16 / run),
    visit(lane, first, x, y, rows) {
      if (run === 1 && params.measure === "power") {
        return tally.store(x, rows, output, lane, first * cell);
      }
      for (let segment = first; segment < first + rows; segment++, x += 8 * cell) {
        tally.add(x, y);
        if ((segment + 1) % run !== 0 && segment + 1 < count) continue;
        tally.drain(1, output, lane, Math.floor(segment / run) * cell);
      }
    },
  });
}

/** What the median of so many chi-squared powers is, as a share of their mean (Allen et al. 2012). */
function medianBias(count: number): number {
  let bias = 1;
  for (let k = 2; k < count; k += 2) bias += 1 / (k + 1) - 1 / k;
  return bias;
}

const shared = {
  dtype: (dtypes: Parameters<typeof floatResult>[0], { measure }: PowerParams) =>
    measure === "cross"
      ? "complex128"
      : measure === "power" && floatResult(dtypes) === "float32"
        ? "float32"
        : "float64",
  scratch: (_: number, { nfft, onesided }: Segmenting) => 2 * scratchOf(nfft, onesided),
};

const cellShape = ({ measure, nfft, onesided }: PowerParams): number[] => [
  ...(measure === "moments" ? [4] : []),
  binsOf(nfft, onesided),
];

/**
 * Lets a kernel over segments cross chunk borders, unless gaps are to be bridged. Pieces share at
 * least a sample, so that one of them sees where a gap begins.
 */
export function overlapOf(
  { gaps, hop }: Segmenting,
  before: number,
  after: number,
  run = 1,
): Overlap | undefined {
  if (gaps === "interpolate") return undefined;
  return { before, after: Math.max(1, after), inputStep: run * hop, outputStep: 1 };
}

/** The measure summed over each run of segments: with runs of one, a spectrogram. */
export const segmentSums = defineOperation<PowerParams & { readonly run: number }>({
  ...shared,
  name: "dsp.segmentSums",
  shape: ([length], params) => [
    Math.ceil(segmentsIn(length, params) / params.run),
    ...cellShape(params),
  ],
  overlap: (params) => overlapOf(params, 0, params.nperseg - params.hop, params.run),
  run(inputs, output, params, context) {
    withWorkspace((space) => {
      const tally = new Tally(space, params);
      runWithGaps(inputs, output, params, context, {
        compute: (lanes, result) => sumRuns(tally, lanes, result, params, params.run),
      });
    });
  },
});

/** The mean or the median of the measure over all of a lane's segments, which it needs whole. */
export const segmentAverage = defineOperation<PowerParams & { readonly median: boolean }>({
  ...shared,
  name: "dsp.segmentAverage",
  shape: (_, params) => cellShape(params),
  scratch: (length, params) =>
    shared.scratch(length, params) +
    (params.median ? 32 * cellOf(params) * segmentsIn(length, params) : 0),
  run(inputs, output, params, context) {
    withWorkspace((space) => {
      const tally = new Tally(space, params);
      const countOf = ([x]: readonly Lanes[]): number => segmentsIn(x.length, params);

      /** Averages the segments of some stretches of one lane, and tells whether it may have met NaN. */
      const average = (given: (readonly Lanes[])[], result: Lanes): boolean => {
        const stretches = given.filter((lanes) => countOf(lanes) > 0);
        const count = stretches.reduce((sum, lanes) => sum + countOf(lanes), 0);
        const table = params.median && count > 0 ? tableFor(count, params) : undefined;
        let row = 0;
        const visit: Sweep["visit"] = (_lane, _segment, x, y, rows) => {
          for (let k = 0; k < rows; k++) {
            tally.add(x + 8 * k * tally.size, y);
            if (table) tally.drain(bias, table, 0, row++ * cellOf(params));
          }
        };
        const bias = 1 / medianBias(count);
        const suspects = stretches.filter(
          (lanes) => tally.sweep(lanes, { count: countOf(lanes), visit }).size > 0,
        );
        // With no segment at all, the mean is 0 times infinity: NaN.
        if (!table) tally.drain(1 / count, result, 0, 0);
        else {
          const rows = { dims: ["segment", "bin"], shape: [count, tally.size] };
          const all = dataArray(table.storage as Float64Array, rows);
          result.write(0, all.median("segment", { skipna: false }).data);
        }
        return suspects.length > 0;
      };

      runWithGaps(inputs, output, params, context, {
        compute: (lanes, result) =>
          Array.from({ length: result.count }, (_, k) => k).filter((k) =>
            average([lanes.map((each) => laneOf(each, k))], laneOf(result, k)),
          ),
        split: average,
      });
    });
  },
});

function tableFor(count: number, params: PowerParams): Lanes {
  const dtype = params.measure === "cross" ? "complex128" : "float64";
  const size = count * cellOf(params);
  return new Lanes(new DenseArray(dtype, [size]), 0, 1, 0, size, 1);
}

/** The coherence from the summed moments, whose four rows hold the cross products and the two powers. */
export const coherenceOf = defineOperation({
  name: "dsp.coherence",
  shape: ([length]) => [length / 4],
  run([moments], output) {
    const bins = output.length;
    for (let k = 0; k < output.count; k++) {
      const sums = moments.read(k);
      for (let i = 0; i < bins; i++) {
        const cross = Math.hypot(sums[2 * i], sums[2 * i + 1]);
        sums[i] = (cross / sums[2 * bins + i]) * (cross / sums[3 * bins + i]);
      }
      output.write(k, sums);
    }
  },
});

import { DimwiseError } from "../../errors/error.js";
import { isBigInt, isNullable, isReal } from "../dtype.js";
import {
  type Call,
  findKernel,
  isReduction,
  type LaneKernel,
  registerKernel,
  resultDType,
  type SummaryCall,
} from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { type Shape, sizeOf } from "../shape.js";
import { quantileKernel, type QuantileParams } from "../statistics/quantile.js";
import type { StatisticParams } from "../statistics/real.js";
import { rollDirectly } from "./direct.js";
import { rollByMerging } from "./merged.js";
import { rollQuantiles } from "./ranked.js";
import { MAX_WIDTH, rollFast } from "./slide.js";
import { SLIDING } from "./slide.plain.js";
import type { Reach, Window } from "./window.js";

export interface Windowing {
  /** The window along each dimension of a lane. */
  readonly reaches: readonly Reach[];
  /** The lengths of a lane's dimensions after its first, which lie in row-major order. */
  readonly rows: Shape;
  readonly minPeriods: number;
}

interface RollingParams extends Windowing {
  /** The name and parameters of the kernel that summarises a window. */
  readonly kernel: string;
  readonly params: unknown;
}

/** The same windows, less what would lie beyond the lane wherever they stand. */
const clipped = ({ before, after }: Reach, size: number): Reach => ({
  before: Math.min(before, size - 1),
  after: Math.min(after, size - 1),
});

/** Chooses the fastest method that serves the statistic along one dimension. */
function rollAlong(
  call: SummaryCall,
  inputs: readonly Lanes[],
  output: Lanes,
  window: Window,
): void {
  const [x] = inputs;
  const name = SLIDING.find((each) => each === call.kernel.name);
  if (name && isReal(x.dtype) && !isBigInt(x.dtype) && window.before + window.after < MAX_WIDTH) {
    const { skipna, minCount = 0, ddof } = call.params as StatisticParams;
    const minPeriods = Math.max(minCount, window.minPeriods);
    if (skipna) return rollFast(name, x, output, { ...window, minPeriods }, ddof);
  }
  if (call.kernel === quantileKernel)
    rollQuantiles(call.params as QuantileParams, x, output, window);
  else if (isReduction(call)) rollByMerging(call, inputs, output, window);
  else rollDirectly(call, inputs, output, [x.length], [window], window.minPeriods);
}

function rollingOf(innerOf: (params: RollingParams) => SummaryCall): LaneKernel<RollingParams> {
  return {
    name: "rolling",
    dtype(dtypes, params) {
      const dtype = resultDType(innerOf(params), dtypes);
      return isNullable(dtype) ? dtype : "float64";
    },
    shape(lengths, params) {
      const inner = innerOf(params);
      const width = sizeOf(params.reaches.map(({ before, after }) => before + after + 1));
      const gained = isReduction(inner)
        ? inner.kernel.shape?.(inner.params)
        : inner.kernel.shape?.(
            lengths.map(() => width),
            inner.params,
          );
      return [lengths[0], ...(gained ?? [])];
    },
    overlap: ({ reaches }) => (reaches.length === 1 ? reaches[0] : undefined),
    run(inputs, output, params) {
      if (output.length === 0) return;
      const { rows, minPeriods } = params;
      const shape = [inputs[0].length / sizeOf(rows), ...rows];
      const reaches = params.reaches.map((reach, d) => clipped(reach, shape[d]));
      if (rows.length === 0)
        rollAlong(innerOf(params), inputs, output, { ...reaches[0], minPeriods });
      else rollDirectly(innerOf(params), inputs, output, shape, reaches, minPeriods);
    },
  };
}

const rollingKernel = registerKernel(
  rollingOf(({ kernel: name, params }) => {
    const kernel = findKernel(name);
    if (kernel) return { kernel, params } as SummaryCall;
    const message = `rolling: no reduction named "${name}" is defined here. Load the module that defines it.`;
    throw new DimwiseError("UNKNOWN_NAME", message);
  }),
);

/** A lane kernel that runs a summary on each window. It can travel to a worker if the summary can. */
export function rollingCall(inner: SummaryCall, windowing: Windowing): Call<LaneKernel> {
  const { name } = inner.kernel;
  const kernel = findKernel(name) === inner.kernel ? rollingKernel : rollingOf(() => inner);
  return { kernel, params: { ...windowing, kernel: name, params: inner.params } };
}

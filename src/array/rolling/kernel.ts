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
import * as real from "../statistics/real.js";
import { rollDirectly } from "./direct.js";
import { rollByMerging } from "./merged.js";
import { rollQuantiles } from "./ranked.js";
import { rollSeparably } from "./separable.js";
import { MAX_WIDTH, rollFast, type Sliding } from "./slide.js";
import { SLIDING } from "./slide.plain.js";
import type { Reach } from "./window.js";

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

const SLIDING_KERNELS: Record<Sliding, unknown> = {
  sum: real.sumKernel,
  mean: real.meanKernel,
  count: real.countKernel,
  min: real.minKernel,
  max: real.maxKernel,
  var: real.varianceKernel,
  std: real.stdKernel,
};

/** The same windows, less what would lie beyond the lane wherever they stand. */
const clipped = ({ before, after }: Reach, size: number): Reach => ({
  before: Math.min(before, size - 1),
  after: Math.min(after, size - 1),
});

/** Runs the summary on each window by the fastest method that serves it. */
function roll(
  call: SummaryCall,
  inputs: readonly Lanes[],
  output: Lanes,
  shape: Shape,
  reaches: readonly Reach[],
  least: number,
): void {
  const [[x], rank] = [inputs, shape.length];
  const name = SLIDING.find((each) => SLIDING_KERNELS[each] === call.kernel);
  const fits =
    isReal(x.dtype) && !isBigInt(x.dtype) && reaches.every((r) => r.before + r.after < MAX_WIDTH);
  const { skipna, minCount = 0, ddof } = (name ? call.params : {}) as Partial<real.StatisticParams>;
  const window = { ...reaches[0], minPeriods: Math.max(minCount, least) };
  const fast = name !== undefined && fits && skipna === true;
  if (rank > 1) {
    const done = fast && rollSeparably(name, x, output, shape, reaches, window.minPeriods);
    if (!done) rollDirectly(call, inputs, output, shape, reaches, least);
  } else if (fast) rollFast(name, x, output, window, ddof);
  else if (call.kernel === quantileKernel)
    rollQuantiles(call.params as QuantileParams, x, output, window);
  else if (isReduction(call)) rollByMerging(call, inputs, output, window);
  else rollDirectly(call, inputs, output, shape, reaches, least);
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
      roll(innerOf(params), inputs, output, shape, reaches, minPeriods);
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

import { DimwiseError, type SkipOptions } from "dimwise/core";
import { defineOptions, is, isReal, type Node, show, validate } from "dimwise/kit";
import { histogram as binned, type HistogramParams } from "./kernels/histogram.js";
import { quantile as select, type QuantileParams } from "./kernels/quantile.js";
import { inWeightUnits, unitless } from "./moments.js";
import type { Statistic } from "./statistic.js";
import { variablesOf } from "./weights.js";

export interface WeightedQuantileOptions extends SkipOptions {
  /** `"linear"`, the default, is xarray's. `"inverted_cdf"` is NumPy's, and always gives a sample. */
  readonly method?: "linear" | "inverted_cdf" | undefined;
}

export interface WeightedHistogramOptions {
  /** The outer edges for a number of bins. By default the least and the greatest value. */
  readonly range?: readonly [low: number, high: number] | undefined;
  /** Whether to give a probability density in place of the weight in each bin. Default `false`. */
  readonly density?: boolean | undefined;
}

const MAX_BINS = 1_000_000;

const readQuantile = defineOptions(() => ({
  skipna: is.boolean().default(true),
  method: is.oneOf(["linear", "inverted_cdf"]).default("linear"),
}));
const readHistogram = defineOptions(() => ({
  range: is.tuple([is.number(), is.number()]).optional(),
  density: is.boolean().default(false),
}));

/** A typed array as a plain list, and anything else as it is. */
const listed = (given: unknown): unknown =>
  ArrayBuffer.isView(given) ? Array.from(given as Float64Array) : given;

export function quantile(
  given: number | ArrayLike<number>,
  options?: WeightedQuantileOptions,
): Statistic<QuantileParams> {
  const op = "weighted quantile";
  const error = "expected a share from 0 to 1, or a list of them";
  const share = is.number().min(0, error).max(1, error);
  const q = validate(`${op}: q`, is.union([share, is.array(share)], error), listed(given));
  const params = { q, ...readQuantile(op, options) };
  const outputDims = typeof q === "number" ? [] : ["quantile"];
  const coords = { quantile: typeof q === "number" ? q : Float64Array.from(q) };
  const plan = { reduction: select, params, outputDims, coords };
  return { op, unsigned: true, leading: "quantile", plan: () => plan };
}

export function median(options?: WeightedQuantileOptions): Statistic<QuantileParams> {
  const op = "weighted median";
  const plan = { reduction: select, params: { q: 0.5, ...readQuantile(op, options) } };
  return { op, unsigned: true, plan: () => plan };
}

/** The range of a node's variables along some dimensions, widened as in NumPy if it is one value. */
function rangeOf(node: Node, dims: readonly string[] | undefined): [number, number] {
  const ends = variablesOf(node)
    .filter((v) => isReal(v.dtype) && v.size > 0)
    .filter((v) => v === node || v.dims.some((dim) => dims?.includes(dim) ?? true))
    .flatMap((v) => [Number(v.min().item()), Number(v.max().item())])
    .filter((end) => !Number.isNaN(end));
  const [low, high] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
  return low === high ? [low - 0.5, high + 0.5] : [low, high];
}

function evenEdges(count: number, [low, high]: readonly [number, number]): number[] {
  const step = (high - low) / count;
  return Array.from({ length: count + 1 }, (_, k) => (k === count ? high : low + k * step));
}

export function histogram(
  given: number | ArrayLike<number>,
  dim: string | readonly string[] | undefined,
  options?: WeightedHistogramOptions,
): Statistic<HistogramParams> {
  const op = "weighted histogram";
  const { range, density } = readHistogram(op, options);
  const error = `expected a number of bins up to ${MAX_BINS}, or at least two finite edges`;
  const count = is.int().min(1, error).max(MAX_BINS, error);
  const list = is
    .array(is.number())
    .min(2, error)
    .max(MAX_BINS + 1, error);
  const bins = validate(`${op}: bins`, is.union([count, list], error), listed(given));
  if (range && typeof bins !== "number") {
    const message = `${op}: got both edges and a range. Give a number of bins with the range.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const dims = dim === undefined ? dim : [dim].flat();
  return {
    op,
    unsigned: density,
    plan(node) {
      const edges = typeof bins === "number" ? evenEdges(bins, range ?? rangeOf(node, dims)) : bins;
      const [left, right] = [edges.slice(0, -1), edges.slice(1)];
      if (!left.every((edge, k) => edge < right[k] && Number.isFinite(right[k] - edge))) {
        const message = `${op}: the edges must be finite and rise, but are ${show(edges)}.`;
        throw new DimwiseError("INVALID_ARGUMENT", `${message} Give such edges, or a range.`);
      }
      return {
        reduction: binned,
        params: { edges, density },
        attrs: density ? unitless : inWeightUnits,
        outputDims: ["bin"],
        coords: {
          bin: left.map((edge, k) => edge / 2 + right[k] / 2),
          binLeft: ["bin", left],
          binRight: ["bin", right],
        },
      };
    },
  };
}

import { applyAlong, type Container, type DataArray, dataArray, DimwiseError } from "dimwise/core";
import type { Floating } from "dimwise/core";
import { defineOptions, is, isContainer, isNumeric, show } from "dimwise/kit";
import type { Coefficients } from "./design/design.js";
import { arraysIn, chooseDim, labelsOf } from "./dimension.js";
import { coefficientsOf, type FilterInput } from "./filter.js";
import type { GapParams } from "./gaps.js";
import { runTaps } from "./kernels/fir.js";
import { runSections } from "./kernels/iir.js";
import { oneLane, wholeLanes } from "./kernels/views.js";
import { nodesWith } from "./lanes.js";
import { type DimOptions, dimShape } from "./options.js";

export interface StreamOptions extends DimOptions {
  /** A NaN is an error that leaves the state as it was, unless it is to spread. */
  readonly gaps?: "propagate" | undefined;
}

const op = "streamingFilter";
const readOptions = defineOptions(() => ({
  ...dimShape(),
  gaps: is.oneOf(["propagate"]).optional(),
}));

/** One lane's block and state, `start` samples into the stream, to its results and its next state. */
type Step = (
  block: Float64Array,
  state: Float64Array | undefined,
  start: number,
) => [results: Float64Array, state: Float64Array];

/** Sections carry their delays, and taps the latest inputs, just as they do from chunk to chunk. */
function stepOf({ sections, taps }: Coefficients, policy: GapParams): Step {
  const shared = { ...policy, zeroPhase: false, parts: 1 };
  if (sections) {
    const [{ kernel }, params] = [runSections, { ...shared, sections }];
    return (block, state, start) => {
      const forward = state?.slice() ?? new Float64Array(kernel.carry?.(params)?.size ?? 0);
      const results = new Float64Array(block.length);
      const context = { ...wholeLanes(Infinity, start), forward };
      kernel.run([oneLane(block)], oneLane(results), params, context);
      return [results, forward];
    };
  }
  return (block, history = new Float64Array(0), start) => {
    const samples = new Float64Array(history.length + block.length);
    samples.set(history);
    samples.set(block, history.length);
    const results = new Float64Array(samples.length);
    const context = wholeLanes(Infinity, start - history.length);
    runTaps.kernel.run([oneLane(samples)], oneLane(results), { ...shared, taps }, context);
    return [results.subarray(history.length), samples.slice(-Math.max(1, taps.length - 1))];
  };
}

/** What tells the lanes of a block apart: its variables, their other dimensions, and those labels. */
interface Layout {
  readonly dim: string;
  readonly text: string;
  readonly labels: readonly (DataArray | undefined)[];
}

function layoutOf(block: Container, dim: string): Layout {
  const parts: string[] = [];
  const labels: (DataArray | undefined)[] = [];
  for (const [path, node] of nodesWith(op, block, dim)) {
    for (const array of arraysIn(node)) {
      if (!array.dims.includes(dim) || !isNumeric(array.dtype)) continue;
      // Reading the values refuses chunked data, whose lanes would come later and in any order.
      const { shape } = array.variable.dense;
      const sizes = array.dims.map((name, d) => (name === dim ? name : `${name}: ${shape[d]}`));
      parts.push(`${path}${block.kind === "DataArray" ? "" : array.name}(${sizes.join(", ")})`);
      for (const name of array.dims) if (name !== dim) labels.push(labelsOf(node, name));
    }
  }
  return { dim, text: parts.join(", "), labels };
}

function requireSameLanes(first: Layout, { text, labels }: Layout): void {
  const same = (a?: DataArray, b?: DataArray): boolean =>
    a && b
      ? a.resetCoords(undefined, { drop: true }).equals(b.resetCoords(undefined, { drop: true }))
      : a === b;
  if (text === first.text && labels.every((each, k) => same(each, first.labels[k]))) return;
  const fault =
    text === first.text
      ? `this block has other labels than the first, across ${show(first.dim)}`
      : `this block holds ${text}, but the first held ${first.text}`;
  const advice = "Push the same lanes each time, or call reset() to start again.";
  throw new DimwiseError("SHAPE_MISMATCH", `${op}: ${fault}. ${advice}`);
}

/** A filter that keeps its state from one block of samples to the next. */
export class StreamingFilter {
  readonly #step: Step;
  readonly #dim: string | undefined;
  #layout: Layout | undefined;
  /** For each lane, in the order in which they come: its state, and the samples that it has seen. */
  #lanes: readonly (readonly [state: Float64Array, seen: number])[] = [];

  /** @internal Use `streamingFilter`. */
  constructor(step: Step, dim: string | undefined) {
    this.#step = step;
    this.#dim = dim;
  }

  /**
   * Filters the samples that follow those of the last block: a labelled object with the same lanes
   * each time, or a bare list. Labels along the dimension are kept, and not checked.
   */
  push<B extends Container | ArrayLike<number>>(
    block: B,
  ): B extends Container ? Floating<B> : Float64Array;
  push(block: Container | ArrayLike<number>): Container | Float64Array {
    if (isContainer(block)) return this.#filter(block);
    const dims = this.#dim ?? "time";
    return (this.#filter(dataArray(block as number[], { dims, dtype: "float64" })) as DataArray)
      .data as Float64Array;
  }

  /** Forgets all that has been pushed. */
  reset(): void {
    [this.#layout, this.#lanes] = [undefined, []];
  }

  #filter(block: Container): Container {
    const layout = layoutOf(block, this.#layout?.dim ?? chooseDim(op, block, this.#dim));
    if (this.#layout) requireSameLanes(this.#layout, layout);
    const next: [Float64Array, number][] = [];
    const result = applyAlong(block, layout.dim, (lane) => {
      const [state, seen = 0] = this.#lanes.at(next.length) ?? [];
      const [results, later] = this.#step(lane, state, seen);
      next.push([later, seen + lane.length]);
      return results;
    });
    [this.#layout, this.#lanes] = [layout, next];
    return result;
  }
}

/**
 * A filter for live data. However the signal is cut into blocks, the results are to the last bit
 * those of `filter(whole, given, { zeroPhase: false })`.
 *
 * @example
 * const live = streamingFilter(designFilter({ sampleRate: 250 }, "lowpass", 40));
 * device.on("block", (block) => draw(live.push(block)));
 */
export function streamingFilter(given: FilterInput, options?: StreamOptions): StreamingFilter {
  const { dim, gaps } = readOptions(op, options);
  return new StreamingFilter(stepOf(coefficientsOf(op, given), { op, gaps }), dim);
}

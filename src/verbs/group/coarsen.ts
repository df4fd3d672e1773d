import type { NDArray } from "../../array/dense.js";
import type { SummaryCall } from "../../array/kernel.js";
import { replaceAxis } from "../../array/shape.js";
import type { Range } from "../../array/views.js";
import { onAxis } from "../../backend/groups.js";
import { broadcastTo, concatenate, index, reshape } from "../../backend/primitives.js";
import { summarise } from "../../backend/summarise.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions, requireFunction } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Container, nodesOf } from "../../labels/container.js";
import { type Frame, mapVariables, type Variables, without } from "../../labels/frame.js";
import { operandsOf, resultOf, type Statistic, summariseFrames } from "../../labels/reduction.js";
import type { Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";
import { mergeCoords } from "../../labels/zip.js";
import * as statistics from "../reduce/statistics.js";
import { type NodeOf, Windows, type WindowsJoined } from "./windows.js";

export interface CoarsenOptions {
  /** What becomes of samples that do not fill a block: an error (the default), nothing, or a short block. */
  readonly boundary?: "exact" | "trim" | "pad";
  /** The end from which blocks are counted. Default `"left"`. */
  readonly side?: "left" | "right";
  /** How a block gets its coordinates. Default `"mean"`, for which text takes the first. */
  readonly coordFunc?: "mean" | "median" | "min" | "max" | "first" | "last";
}

const readCoarsen = defineOptions(() => ({
  boundary: is.oneOf(["exact", "trim", "pad"]).default("exact"),
  side: is.oneOf(["left", "right"]).default("left"),
  coordFunc: is.oneOf(["mean", "median", "min", "max", "first", "last"]).default("mean"),
}));

/** Neighbouring blocks of one length. */
interface Stretch {
  readonly start: number;
  readonly count: number;
  readonly length: number;
}

/** Splits each of the axes, the last first, into blocks and the samples of a block, and reduces those. */
function summariseBlocks(
  call: SummaryCall,
  arrays: readonly NDArray[],
  axes: readonly number[],
  stretches: readonly Stretch[][],
  left = axes.length,
): NDArray {
  if (left === 0)
    return summarise(
      call,
      arrays,
      axes.map((axis, k) => axis + k + 1),
    );
  const axis = axes[left - 1];
  const parts = stretches[left - 1].map(({ start, count, length }) => {
    const split = arrays.map((a) => {
      const part =
        a.shape[axis] === 1 && count * length > 0
          ? a
          : index(a, onAxis(axis, { start, step: 1, length: count * length }));
      const full = broadcastTo(part, replaceAxis(a.shape, axis, count * length));
      return reshape(full, replaceAxis(a.shape, axis, count, length));
    });
    return summariseBlocks(call, split, axes, stretches, left - 1);
  });
  return concatenate(parts, axis);
}

/** An object divided into blocks that do not overlap. */
export class Coarsen<X extends Container = Container> extends Windows<X> {
  readonly #options: Required<CoarsenOptions>;

  /** @internal Use `coarsen`. */
  constructor(source: X, windows: unknown, options: unknown) {
    super("coarsen", source, windows);
    this.#options = readCoarsen("coarsen", options);
    for (const frame of nodesOf("coarsen", source).values()) {
      for (const dim of this.lengths.keys()) this.#stretches(dim, frame.sizeOf(dim));
    }
  }

  /**
   * Calls a function on each block, which it must reduce, and joins the results.
   *
   * @example
   * x.coarsen({ time: 7 }).apply((week) => week.max("time").subtract(week.min("time")));
   */
  apply<Args extends unknown[], R extends Container | Value>(
    fn: (block: NodeOf<X>, ...args: Args) => R,
    ...args: Args
  ): WindowsJoined<X, R> {
    requireFunction("coarsen.apply", fn);
    return this.mapWindows(
      "coarsen.apply",
      (block) => fn(block, ...args),
      () => 1,
    );
  }

  #stretches(dim: string, size: number): Stretch[] {
    const { boundary, side } = this.#options;
    const length = this.lengths.get(dim) ?? 1;
    const rest = size % length;
    if (rest > 0 && boundary === "exact") {
      const message = `coarsen: ${show(dim)} has length ${size}, which blocks of ${length} do not fill.`;
      throw new DimwiseError(
        "SHAPE_MISMATCH",
        `${message} Give { boundary: "trim" } or { boundary: "pad" }.`,
      );
    }
    const whole = { start: side === "left" ? 0 : rest, count: (size - rest) / length, length };
    if (rest === 0 || boundary === "trim") return [whole];
    const short = { start: side === "left" ? size - rest : 0, count: 1, length: rest };
    return (side === "left" ? [whole, short] : [short, whole]).filter(({ count }) => count > 0);
  }

  #reduce(statistic: Statistic, variables: Variable[], frame: Frame, dims: string[]): Variable {
    const { all, arrays, axes } = operandsOf(variables, dims);
    const stretches = axes.map((axis) => this.#stretches(all[axis], frame.sizeOf(all[axis])));
    return resultOf(
      statistic,
      variables,
      all,
      summariseBlocks(statistic.call(variables[0].dtype), arrays, axes, stretches),
    );
  }

  protected summariseNode(statistic: Statistic, frames: Frame[], dims: string[]): Frame {
    const [host] = frames;
    const coords = new Map([
      ...without(mergeCoords(statistic.op, frames), dims),
      ...this.labelWindows(host, dims),
    ]);
    return summariseFrames(statistic, frames, { dims, coords }, (variables) =>
      this.#reduce(statistic, variables, host, dims),
    );
  }

  protected rangesAlong(dim: string, size: number): Range[] {
    return this.#stretches(dim, size).flatMap(({ start, count, length }) =>
      Array.from({ length: count }, (_, k) => ({ start: start + k * length, step: 1, length })),
    );
  }

  protected labelWindows(frame: Frame, dims: string[]): Variables {
    const chosen = statistics[this.#options.coordFunc](undefined);
    return mapVariables(frame.coords, (coord) => {
      if (!coord.dims.some((dim) => dims.includes(dim))) return undefined;
      const statistic = chosen.accepts?.(coord.dtype) ? chosen : statistics.first(undefined);
      return this.#reduce(statistic, [coord], frame, dims);
    });
  }
}

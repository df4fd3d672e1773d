// What rolling and coarsen share: a length for each of some dimensions, and a function of each window.
import { sizeOf, unravel } from "../../array/shape.js";
import type { Range } from "../../array/views.js";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { validate } from "../../errors/options.js";
import { show, showNames } from "../../errors/show.js";
import { alignFrames } from "../../labels/align.js";
import {
  type Container,
  frameOf,
  mapFrames,
  requireDims,
  WRAP,
  zipFrames,
} from "../../labels/container.js";
import { type Frame, mapVariables, type Variables, without } from "../../labels/frame.js";
import { entriesOf } from "../../labels/input.js";
import type { Statistic } from "../../labels/reduction.js";
import { takeOrFill } from "../../labels/reindex.js";
import type { DimsOf } from "../../labels/types.js";
import { FLAT, unflattened } from "./flat.js";
import type { Joined } from "./groupby.js";
import { Grouping } from "./grouping.js";
import { asResult, stackResults } from "./pieces.js";

/** Windows keep the dimensions, and a reduction of them names none. */
export interface WindowDims {
  readonly drop: never;
  readonly add: never;
  readonly allow: never;
}

/** What a function of each window gets: of a tree, a window of one node at a time. */
export type NodeOf<X> = X extends { readonly kind: "DataTree" } ? Dataset : X;

/** What a function of each window gives, as the type of the whole result. */
export type WindowsJoined<X, R> = X extends { readonly kind: "DataTree" }
  ? X
  : Joined<R, DimsOf<X>>;

/** An object with windows of a fixed length along some of its dimensions. */
export abstract class Windows<X extends Container> extends Grouping<X, WindowDims> {
  protected readonly lengths: ReadonlyMap<string, number>;

  constructor(op: string, source: X, windows: unknown) {
    super(source);
    const entries = entriesOf(op, windows);
    if (
      requireDims(
        op,
        entries.map(([dim]) => dim),
        source,
      ).length === 0
    ) {
      throw new DimwiseError(
        "INVALID_ARGUMENT",
        `${op}: expected a window such as { time: 5 }, but got none.`,
      );
    }
    this.lengths = new Map(
      entries.map(([dim, n]) => [
        dim,
        validate(`${op}: the window along ${show(dim)}`, is.int().min(1), n),
      ]),
    );
  }

  /** A statistic of the windows of aligned frames, along those of the dimensions that the first has. */
  protected abstract summariseNode(statistic: Statistic, frames: Frame[], dims: string[]): Frame;

  /** The positions of each window along a dimension of this size. */
  protected abstract rangesAlong(dim: string, size: number): Range[];

  /** The coordinates along `dims` that label a frame's windows. */
  protected abstract labelWindows(frame: Frame, dims: string[]): Variables;

  #dimsIn(frame: Frame): string[] {
    return [...this.lengths.keys()].filter((dim) => frame.sizes.has(dim));
  }

  protected summarise<Result>(statistic: Statistic, dim: unknown): Result {
    const { op } = statistic;
    if (dim !== undefined) {
      const message = `${op}: windows are always reduced over their own ${showNames(this.lengths.keys())}, and take no dim, but got ${show(dim)}.`;
      throw new DimwiseError(
        "INVALID_ARGUMENT",
        `${message} Leave it out; reduce the result over any others.`,
      );
    }
    return zipFrames(op, [this.source, ...(statistic.with ?? [])], (frames) => {
      const dims = this.#dimsIn(frames[0]);
      return dims.length > 0
        ? this.summariseNode(statistic, alignFrames(op, frames, statistic), dims)
        : frames[0];
    });
  }

  /** Calls a function on each window of each node. One with fewer than `least` positions gives a missing value. */
  protected mapWindows<Result>(
    op: string,
    fn: (window: NodeOf<X>) => unknown,
    least: (dims: string[]) => number,
  ): Result {
    const { source } = this;
    return mapFrames(op, source, (frame) => {
      const dims = this.#dimsIn(frame);
      if (dims.length === 0) return frame;
      if (frame.dataVars.size === 0)
        return frame.with({
          coords: new Map([...without(frame.coords, dims), ...this.labelWindows(frame, dims)]),
        });
      const ranges = dims.map((dim) => this.rangesAlong(dim, frame.sizeOf(dim)));
      const span = { dims, shape: ranges.map((each) => each.length) };
      const results: Frame[] = [];
      const places = new Int32Array(sizeOf(span.shape)).map((_, place) => {
        const window = unravel(place, span.shape).map((at, d) => ranges[d][at]);
        if (sizeOf(window.map((range) => range.length)) < least(dims)) return -1;
        const piece = source[WRAP](frame.index(new Map(dims.map((dim, d) => [dim, window[d]]))));
        const result = frameOf(op, asResult(op, source, fn(piece as NodeOf<X>)));
        const left = dims.find((dim) => result.sizes.has(dim));
        if (left === undefined) return results.push(result) - 1;
        const message = `${op}: the function must reduce each window, but its result still lies along ${show(left)}.`;
        throw new DimwiseError("INVALID_ARGUMENT", message);
      });
      if (results.length === 0) {
        throw new DimwiseError(
          "INVALID_DATA",
          `${op}: no window is long enough to call the function on. Shorten the window.`,
        );
      }
      const labels = this.labelWindows(frame, dims);
      const bare = results.map((result) =>
        result.with({
          coords: mapVariables(result.coords, (v, name) => (labels.has(name) ? undefined : v)),
        }),
      );
      const laid = stackResults(op, bare, frame, dims).map((v) =>
        unflattened(takeOrFill(op, v, FLAT, places), span),
      );
      return laid.with({ coords: new Map([...laid.coords, ...labels]) });
    });
  }
}

import { isBigInt } from "../../array/dtype.js";
import { rollingCall } from "../../array/rolling/kernel.js";
import { type Reach, windowAt } from "../../array/rolling/window.js";
import { replaceAxis, sizeOf } from "../../array/shape.js";
import type { Range } from "../../array/views.js";
import { broadcastTo, convert, mapLanes } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions, requireFunction } from "../../errors/options.js";
import type { Container } from "../../labels/container.js";
import { type Frame, mapVariables, type Variables } from "../../labels/frame.js";
import { operandsOf, resultOf, type Statistic, summariseFrames } from "../../labels/reduction.js";
import type { Value } from "../../labels/value.js";
import { unionOfDims, type Variable } from "../../labels/variable.js";
import { mergeCoords } from "../../labels/zip.js";
import { FLAT, flattened, unflattened } from "./flat.js";
import { type NodeOf, Windows, type WindowsJoined } from "./windows.js";

export interface RollingOptions {
  /** Whether a result stands at the centre of its window, and not at its end. Default `false`. */
  readonly center?: boolean;
  /** The result is missing where fewer samples than this are present. By default, a whole window. */
  readonly minPeriods?: number;
}

const readRolling = defineOptions(() => ({
  center: is.boolean().default(false),
  minPeriods: is.int().min(1).optional(),
}));

/** An object with a window around each of its samples. */
export class Rolling<X extends Container = Container> extends Windows<X> {
  readonly #center: boolean;
  readonly #minPeriods: number | undefined;

  /** @internal Use `rolling`. */
  constructor(source: X, windows: unknown, options: unknown) {
    super("rolling", source, windows);
    const { center, minPeriods } = readRolling("rolling", options);
    const size = sizeOf([...this.lengths.values()]);
    if (minPeriods !== undefined && minPeriods > size) {
      const message = `rolling: minPeriods is ${minPeriods}, but a window has only ${size} samples. Lower it.`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    this.#center = center;
    this.#minPeriods = minPeriods;
  }

  /**
   * Calls a function on each window, which it must reduce, and joins the results. It is not called for
   * a window that the ends cut to less than `minPeriods`.
   *
   * @example
   * x.rolling({ time: 5 }).apply((window) => window.isel({ time: -1 }).subtract(window.mean("time")));
   */
  apply<Args extends unknown[], R extends Container | Value>(
    fn: (window: NodeOf<X>, ...args: Args) => R,
    ...args: Args
  ): WindowsJoined<X, R> {
    requireFunction("rolling.apply", fn);
    return this.mapWindows(
      "rolling.apply",
      (window) => fn(window, ...args),
      (dims) => this.#least(dims),
    );
  }

  #reach(dim: string): Reach {
    const length = this.lengths.get(dim) ?? 1;
    const after = this.#center ? Math.floor((length - 1) / 2) : 0;
    return { before: length - 1 - after, after };
  }

  /** The samples that a window needs. A variable that lacks some of the dimensions has a smaller one. */
  #least(dims: readonly string[]): number {
    return Math.min(
      this.#minPeriods ?? Infinity,
      sizeOf(dims.map((dim) => this.lengths.get(dim) ?? 1)),
    );
  }

  #roll(statistic: Statistic, matched: Variable[], frame: Frame, rolled: string[]): Variable {
    const order = unionOfDims(matched);
    const dims = order.filter((dim) => rolled.includes(dim));
    const span = { dims, shape: dims.map((dim) => frame.sizeOf(dim)) };
    const variables = matched.map((v) => flattened(v, span));
    const {
      all,
      arrays,
      axes: [axis],
    } = operandsOf(variables, [FLAT]);
    // A result that can be missing has no place for a 64-bit integer.
    const { dtype } = arrays[0];
    const widened = isBigInt(dtype) && ["min", "max"].includes(statistic.op);
    if (widened) arrays[0] = convert(arrays[0], "float64");
    const call = rollingCall(statistic.call(arrays[0].dtype), {
      reaches: dims.map((dim) => this.#reach(dim)),
      rows: span.shape.slice(1),
      minPeriods: this.#least(dims),
    });
    const lanes = arrays.map((a) => broadcastTo(a, replaceAxis(a.shape, axis, sizeOf(span.shape))));
    const { outputDims = [] } = statistic;
    const result = variables[0].computed(
      replaceAxis(all, axis, FLAT, ...outputDims),
      mapLanes(call, lanes, axis),
    );
    return resultOf(
      statistic,
      matched,
      order,
      unflattened(result, span).arrayOver([...order, ...outputDims]),
    );
  }

  protected summariseNode(statistic: Statistic, frames: Frame[], dims: string[]): Frame {
    const along = { dims, coords: mergeCoords(statistic.op, frames), keepsShape: true };
    return summariseFrames(statistic, frames, along, (variables) =>
      this.#roll(statistic, variables, frames[0], dims),
    );
  }

  protected rangesAlong(dim: string, size: number): Range[] {
    return Array.from({ length: size }, (_, i) => windowAt(i, size, this.#reach(dim)));
  }

  protected labelWindows(frame: Frame, dims: string[]): Variables {
    return mapVariables(frame.coords, (v) =>
      v.dims.some((dim) => dims.includes(dim)) ? v : undefined,
    );
  }
}

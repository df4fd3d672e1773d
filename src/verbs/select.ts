import * as z from "zod";
import type { Storage } from "../array/dtype.js";
import type { AxisIndex } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { defineOptions } from "../errors/options.js";
import { isList, show } from "../errors/show.js";
import { type Container, mapFramesAlong } from "../labels/container.js";
import { type Frame, mapVariables } from "../labels/frame.js";
import { entriesOf } from "../labels/input.js";
import { LabelIndex, type Method } from "../labels/label-index.js";
import { type Length, lengthAlong, lengthSchema } from "../labels/length.js";
import { keyOf, labelNotFound, locateLabel, locateSlice } from "../labels/lookup.js";
import { Slice, sliceRange } from "../labels/slice.js";
import type { ByDim, OnlyDims, Reshaped } from "../labels/types.js";
import type { Value } from "../labels/value.js";

/** What `isel` takes along one dimension. */
export type PositionIndexer =
  number | Slice<number> | readonly number[] | readonly boolean[] | Storage;

/** What `sel` takes along one dimension. */
export type LabelIndexer = Value | Slice | readonly Value[] | Storage;

/** X without the dimensions whose indexer in I is surely a single one of the kind One. */
export type Selected<X, I, One> = Reshaped<
  X,
  { [K in keyof I]-?: [I[K]] extends [One] ? K : never }[keyof I] & string
>;

export interface IselOptions {
  /** Whether to drop the coordinates that become single values. Default `false`. */
  readonly drop?: boolean;
}

export interface SelOptions extends IselOptions {
  /** Which label serves for one that is absent: the nearest, the one before, or the one after. */
  readonly method?: Method;
  /** How far away that label may be. Without a method, the nearest is taken. */
  readonly tolerance?: Length;
}

const readIsel = defineOptions(() => ({ drop: z.boolean().default(false) }));
const readSel = defineOptions(() => ({
  drop: z.boolean().default(false),
  method: z.enum(["nearest", "pad", "backfill"]).optional(),
  tolerance: lengthSchema().optional(),
}));

function selectBy<Result>(
  op: string,
  x: Container,
  indexers: unknown,
  drop: boolean,
  resolve: (frame: Frame, dim: string, indexer: unknown) => AxisIndex,
): Result {
  const entries = entriesOf(op, indexers);
  const dims = entries.map(([dim]) => dim);
  return mapFramesAlong(op, x, dims, (frame) => {
    const present = entries.filter(([dim]) => frame.sizes.has(dim));
    const result = frame.index(new Map(present.map(([dim, i]) => [dim, resolve(frame, dim, i)])));
    if (!drop) return result;
    const coords = mapVariables(result.coords, (coord, name) =>
      coord.dims.length === 0 && frame.coords.get(name) !== coord ? undefined : coord,
    );
    return result.with({ coords });
  });
}

function resolvePositions(op: string, dim: string, size: number, indexer: unknown): AxisIndex {
  const whole = (at: unknown): number => {
    if (typeof at === "bigint" || Number.isInteger(at)) return Number(at);
    const message = `${op}: a position along ${show(dim)} is a whole number, but got ${show(at)}.`;
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${message} To select by label, use sel on a coordinate.`,
    );
  };
  const inBounds = (given: unknown): number => {
    const at = whole(given);
    if (at >= -size && at < size) return at < 0 ? at + size : at;
    const message = `${op}: position ${at} is outside ${show(dim)}, whose length is ${size}.`;
    throw new DimwiseError("OUT_OF_RANGE", message);
  };
  if (indexer instanceof Slice) {
    const { start, stop, step } = indexer as Slice;
    const [from, to] = [start, stop].map((end) => (end === undefined ? end : whole(end)));
    return sliceRange(new Slice(from, to, step), size);
  }
  if (!isList(indexer)) return inBounds(indexer);
  if (typeof indexer[0] !== "boolean") return Array.from(indexer, inBounds);
  const mask = Array.from(indexer);
  if (mask.length === size && mask.every((flag) => typeof flag === "boolean")) {
    return [...mask.keys()].filter((at) => mask[at]);
  }
  const message = `${op}: a mask along ${show(dim)} needs ${size} booleans, but got ${show(mask)}.`;
  throw new DimwiseError("SHAPE_MISMATCH", message);
}

/**
 * Selects by position. A single position drops its dimension; it and a slice give a view.
 *
 * @example
 * x.isel({ time: slice(0, 10), x: -1 });
 */
export function isel<X extends Container, const I extends ByDim<X, PositionIndexer>>(
  x: X,
  indexers: OnlyDims<X, I>,
  options?: IselOptions,
): Selected<X, I, number> {
  return selectBy("isel", x, indexers, readIsel("isel", options).drop, (frame, dim, indexer) =>
    resolvePositions("isel", dim, frame.sizeOf(dim), indexer),
  );
}

/**
 * Selects by label. A slice includes both ends, and a partial date selects its period. A dimension
 * with no coordinate is selected by position.
 *
 * @example
 * x.sel({ time: "2010-07", lat: 47.6 }, { method: "nearest" });
 */
export function sel<X extends Container, const I extends ByDim<X, LabelIndexer>>(
  x: X,
  indexers: OnlyDims<X, I>,
  options?: SelOptions,
): Selected<X, I, number | bigint | boolean | Date> {
  const { drop, method, tolerance } = readSel("sel", options);
  return selectBy("sel", x, indexers, drop, (frame, dim, indexer) => {
    const labels = frame.labelsOf(dim);
    if (!labels) return resolvePositions("sel", dim, frame.sizeOf(dim), indexer);
    if (indexer instanceof Slice) return locateSlice("sel", labels, indexer as Slice);
    const within =
      tolerance === undefined ? undefined : lengthAlong("sel: tolerance", tolerance, labels);
    const inexact =
      labels.dtype === "string" && method === "nearest" ? {} : { method, tolerance: within };
    if (!isList(indexer)) return locateLabel("sel", labels, indexer, inexact);
    return Array.from(indexer, (label) => {
      const key = keyOf("sel", labels, label);
      const at = LabelIndex.of(labels.array).find(key, inexact);
      if (at < 0) throw labelNotFound("sel", labels, key, inexact);
      return at;
    });
  });
}
export * from "./select/where.js";

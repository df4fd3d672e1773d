// Turns what isel and sel are given into positions.

import { DenseArray } from "../array/dense.js";
import { isReal } from "../array/dtype.js";
import type { AxisIndex } from "../array/views.js";
import { convert } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { is, type ShapeOf } from "../errors/is.js";
import { isList, show, showNames } from "../errors/show.js";
import { alignFrames } from "./align.js";
import { frameOf, isContainer } from "./container.js";
import { comparable } from "./equality.js";
import { positionsAlong } from "./find-variable.js";
import { Frame } from "./frame.js";
import { valuesNow } from "./in-memory.js";
import { type Inexact, type Key, LabelIndex, type Method } from "./label-index.js";
import { stackedDimOf } from "./levels.js";
import { keyOf, locateBetween, locateKey, locateKeys, locateLabel, locateSlice } from "./lookup.js";
import { requireKind } from "./names.js";
import { positionsWhere } from "./presence.js";
import { requireOneCalendar } from "./promote.js";
import { listPositions, type Selection } from "./selection.js";
import { Slice, sliceRange } from "./slice.js";
import { type Tolerance, toleranceAlong, toleranceSchema } from "./tolerance.js";
import { toValue } from "./value.js";
import { Variable } from "./variable.js";

export type Indexers = readonly (readonly [name: string, indexer: unknown])[];

/** How `sel` treats a label that is absent. */
export interface Lookup {
  readonly method?: Method | undefined;
  readonly tolerance?: Tolerance | undefined;
}

/** The shape of `Lookup`, to spread into that of a verb's options. */
export const lookupShape = (): ShapeOf<Lookup> => ({
  method: is.oneOf(["nearest", "pad", "backfill"]).optional(),
  tolerance: toleranceSchema().optional(),
});

/** Positions along one dimension: plain ones, or a labelled array of them. */
type Resolved = NonNullable<AxisIndex> | Frame;

/** A DataArray that serves as an indexer, in memory. */
function arrayIndexer(op: string, dim: string, indexer: unknown): Frame | undefined {
  if (!isContainer(indexer)) return undefined;
  requireKind(`${op}: ${show(dim)}`, indexer, ["DataArray"]);
  const { name, variable, coords } = frameOf(op, indexer);
  const array = valuesNow(op, `the indexer for ${show(dim)}`, variable.array);
  return Frame.ofArray(name, variable.with({ array }), coords);
}

function withPositions({ variable, coords }: Frame, positions: Float64Array): Frame {
  const array = new DenseArray("float64", variable.shape, positions);
  return Frame.ofArray("", new Variable(variable.dims, array), coords);
}

/** The positions at which a labelled mask is true, once its labels are matched with the frame's. */
function resolveMask(op: string, frame: Frame, dim: string, mask: Frame): number[] {
  const { dims } = mask.variable;
  if (dims.length !== 1 || dims[0] !== dim) {
    const message = `${op}: a mask for ${show(dim)} must lie along it alone, but lies along ${showNames(dims)}.`;
    throw new DimwiseError("SHAPE_MISMATCH", `${message} Use where for a mask of another shape.`);
  }
  const ruler = Frame.ofArray("", positionsAlong(dim, frame.sizeOf(dim)), frame.coords);
  const { data } = alignFrames(op, [ruler, mask])[1].variable;
  return positionsWhere(data.length, (at) => data[at]);
}

function resolvePositions(op: string, frame: Frame, dim: string, indexer: unknown): Resolved {
  const size = frame.sizeOf(dim);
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
  const array = arrayIndexer(op, dim, indexer);
  if (array && !isReal(array.variable.dtype)) {
    const message = `${op}: positions along ${show(dim)} are whole numbers, but got ${array.variable.dtype}.`;
    throw new DimwiseError(
      "WRONG_DTYPE",
      `${message} To select by label, use sel on a coordinate.`,
    );
  }
  if (array?.variable.dtype === "bool") return resolveMask(op, frame, dim, array);
  if (array)
    return withPositions(
      array,
      Float64Array.from(array.variable.data as ArrayLike<unknown>, inBounds),
    );
  if (!isList(indexer)) return inBounds(indexer);
  if (typeof indexer[0] !== "boolean") return Array.from(indexer, inBounds);
  const mask = Array.from(indexer);
  if (mask.length === size && mask.every((flag) => typeof flag === "boolean")) {
    return positionsWhere(size, (at) => mask[at]);
  }
  const message = `${op}: a mask along ${show(dim)} needs ${size} booleans, but got ${show(mask)}.`;
  throw new DimwiseError("SHAPE_MISMATCH", message);
}

/** Whether an indexer is a mask, which it is not among labels that are themselves booleans. */
export function isMask(indexer: unknown, labels: Variable): boolean {
  if (typeof indexer !== "object" || labels.dtype === "bool") return false;
  if (isList(indexer)) return typeof indexer[0] === "boolean";
  return isContainer(indexer) && "dtype" in indexer && indexer.dtype === "bool";
}

/** The lookup as it applies to some labels. Among text, the nearest label is the same one. */
export function inexactAlong(op: string, lookup: Lookup, labels: Variable, name?: string): Inexact {
  const method =
    labels.dtype === "string" && lookup.method === "nearest" ? undefined : lookup.method;
  return { method, tolerance: toleranceAlong(op, lookup.tolerance, labels, name) };
}

function locateArray(op: string, labels: Variable, wanted: Variable, inexact: Inexact): Int32Array {
  requireOneCalendar(op, [labels, wanted]);
  const targets = LabelIndex.of(wanted.array);
  const keys = comparable(labels, wanted)
    ? targets.keys
    : Array.from(targets.keys, (key) => keyOf(op, labels, toValue(key, wanted)));
  return locateKeys(op, labels, keys, inexact, LabelIndex.of(labels.array).against(targets));
}

function resolveLabels(
  op: string,
  frame: Frame,
  dim: string,
  indexer: unknown,
  lookup: Lookup,
): Resolved {
  const labels = frame.labelsOf(dim);
  if (!labels || isMask(indexer, labels)) return resolvePositions(op, frame, dim, indexer);
  if (indexer instanceof Slice) return locateSlice(op, labels, indexer as Slice);
  const inexact = inexactAlong(op, lookup, labels);
  const array = arrayIndexer(op, dim, indexer);
  if (array)
    return withPositions(
      array,
      Float64Array.from(locateArray(op, labels, array.variable, inexact)),
    );
  if (!isList(indexer)) return locateLabel(op, labels, indexer, inexact);
  const keys = Array.from(indexer, (label) => keyOf(op, labels, label));
  if (!(indexer instanceof Float32Array)) return locateKeys(op, labels, keys, inexact);
  const index = LabelIndex.of(labels.array).against(new LabelIndex(indexer, true));
  return locateKeys(op, labels, keys, inexact, index);
}

/** Every position at which a coordinate has a label, or one of a list or a DataArray of them. */
export function findAll(
  op: string,
  labels: Variable,
  indexer: unknown,
  inexact: Inexact,
  { ignoreAbsent = false } = {},
): Set<number> {
  const found = new Set<number>();
  const add = (index: NonNullable<AxisIndex>): void => {
    for (const at of Array.from(listPositions(index))) found.add(at);
  };
  const array =
    indexer instanceof Float32Array
      ? new Variable(labels.dims, new DenseArray("float32", [indexer.length], indexer))
      : arrayIndexer(op, labels.dims[0], indexer)?.variable;
  if (array) requireOneCalendar(op, [labels, array]);
  const rounded = array?.dtype === "float32" && labels.dtype === "float64";
  const among = rounded ? labels.with({ array: convert(labels.array, "float32") }) : labels;
  const wanted = array ? LabelIndex.of(array.array).keys : isList(indexer) ? indexer : [indexer];
  for (const each of Array.from(wanted)) {
    try {
      const stored = array && comparable(labels, array);
      if (stored) add(locateKey(op, among, each as Key, inexact));
      else add(locateLabel(op, labels, each, inexact));
    } catch (error) {
      if (!ignoreAbsent || (error as DimwiseError).code !== "LABEL_NOT_FOUND") throw error;
    }
  }
  return found;
}

function findInLevel(
  op: string,
  frame: Frame,
  name: string,
  indexer: unknown,
  lookup: Lookup,
): Set<number> {
  const level = frame.coords.get(name) as Variable;
  if (!(indexer instanceof Slice))
    return findAll(op, level, indexer, inexactAlong(op, lookup, level, name));
  const { start, stop, step } = indexer as Slice;
  if (step === 1)
    return new Set(Array.from(listPositions(locateBetween(op, level, [start, stop]))));
  const message = `${op}: a slice of the level ${show(name)} cannot have a step. Select before stacking.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/**
 * The positions that indexers give in a frame, by label if there is a lookup. Those for dimensions
 * that the frame lacks are passed over. Levels of one stacked dimension narrow it down together.
 */
export function resolveIndexers(
  op: string,
  frame: Frame,
  indexers: Indexers,
  lookup?: Lookup,
): Selection {
  const { indexes, points }: Selection = { indexes: new Map(), points: new Map() };
  for (const [dim, indexer] of indexers) {
    if (!frame.sizes.has(dim)) continue;
    const resolved = lookup
      ? resolveLabels(op, frame, dim, indexer, lookup)
      : resolvePositions(op, frame, dim, indexer);
    if (resolved instanceof Frame) points.set(dim, resolved);
    else indexes.set(dim, resolved);
  }
  for (const [name, indexer] of indexers) {
    const dim = frame.sizes.has(name) ? undefined : stackedDimOf(frame, name);
    if (!lookup || dim === undefined) continue;
    if (indexers.some(([each]) => each === dim)) {
      const message = `${op}: got both ${show(dim)} and its level ${show(name)}. Select in two steps.`;
      throw new DimwiseError("INVALID_ARGUMENT", message);
    }
    const found = findInLevel(op, frame, name, indexer, lookup);
    const earlier =
      (indexes.get(dim) as number[] | undefined) ?? positionsWhere(frame.sizeOf(dim), () => true);
    indexes.set(
      dim,
      earlier.filter((at) => found.has(at)),
    );
  }
  return { indexes, points };
}

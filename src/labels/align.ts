import { concatenate } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { is, type ShapeOf } from "../errors/is.js";
import { defineOptions, type OptionReader } from "../errors/options.js";
import { show, showNames } from "../errors/show.js";
import { comparable, coordsEqual } from "./equality.js";
import type { Frame } from "./frame.js";
import { compareKeys, type Inexact, LabelIndex } from "./label-index.js";
import { jointLabels, levelsOf } from "./levels.js";
import { promote, requireOneCalendar } from "./promote.js";
import { reindexFrame, takeOrFillFrame } from "./reindex.js";
import { showLabels, showScalar } from "./show-scalar.js";
import { type Tolerance, toleranceAlong, toleranceSchema } from "./tolerance.js";
import type { Value } from "./value.js";
import type { Variable } from "./variable.js";

export const JOINS = ["exact", "inner", "outer", "left", "right"] as const;

/** How labels that differ are matched. */
export interface JoinOptions {
  /** Which labels the result has. The default, `"exact"`, allows no difference but their order. */
  readonly join?: (typeof JOINS)[number] | undefined;
  /** How far apart two labels may lie and still be the same one. */
  readonly tolerance?: Tolerance | undefined;
}

export interface Alignment extends JoinOptions {
  /** Dimensions to leave as they are. */
  readonly exclude?: readonly string[] | undefined;
  readonly fillValue?: Value | undefined;
}

/** The shape of `JoinOptions`, to spread into that of a verb's options. */
export const joinShape = (): ShapeOf<JoinOptions> => ({
  join: is.oneOf(JOINS).optional(),
  tolerance: toleranceSchema().optional(),
});

/**
 * Checks the options of a function that takes `JoinOptions` alone.
 *
 * @example
 * const { join, tolerance } = readJoin("regress", options);
 */
export const readJoin: OptionReader<JoinOptions> = defineOptions(joinShape);

/** The position in `labels` of each of the wanted ones, or -1. */
export function matchLabels(
  op: string,
  labels: Variable,
  wanted: Variable,
  inexact: Inexact = {},
): Int32Array {
  requireOneCalendar(op, [labels, wanted]);
  if (!comparable(labels, wanted) && labels.size > 0 && wanted.size > 0) {
    throw new DimwiseError(
      "MISALIGNED",
      `${op}: the ${labels.dtype} labels ${showLabels(labels)} of ${show(labels.dims[0])} cannot be ` +
        `matched with the ${wanted.dtype} labels ${showLabels(wanted)}. Relabel one with assignCoords.`,
    );
  }
  const targets = LabelIndex.of(wanted.array);
  const index = LabelIndex.of(labels.array).against(targets);
  if (!index.unique) {
    const repeated = Array.from(index.keys).find((key, i) => index.find(key) !== i) ?? null;
    throw new DimwiseError(
      "DUPLICATE_LABELS",
      `${op}: ${show(labels.dims[0])} repeats the label ${showScalar(repeated, labels)}, so it cannot ` +
        `be matched with other labels. Remove the repeats with isel, or average them with groupby.`,
    );
  }
  return Int32Array.from(targets.keys, (key) => index.find(key, inexact));
}

function keep(
  labels: Variable,
  flags: Int32Array,
  wanted: (position: number) => boolean,
): Variable {
  const positions = [...flags.keys()].filter((i) => wanted(flags[i]));
  return labels.index(new Map([[labels.dims[0], positions]]));
}

/** Every label once: rising, or falling if all the inputs fall. */
function union(op: string, all: readonly Variable[], inexact: Inexact): Variable {
  // Of two labels that agree to float32 rounding the finer is kept, since it matches both.
  const narrow = (labels: Variable): number => Number(labels.dtype === "float32");
  const [first, ...others] = [...all].sort((a, b) => narrow(a) - narrow(b));
  let result = first;
  for (const labels of others) {
    const added = keep(labels, matchLabels(op, result, labels, inexact), (at) => at < 0);
    if (added.size === 0) continue;
    const parts = result.size === 0 ? [added] : promote(op, [result, added]);
    const arrays = parts.map((part) => part.array);
    result = parts[0].with({ array: concatenate(arrays, 0) });
  }
  const ordered = all.filter((labels) => labels.size > 1);
  const falling = ordered.length > 0 && ordered.every((v) => LabelIndex.of(v.array).direction < 0);
  const { keys } = LabelIndex.of(result.array);
  const order = Array.from(keys, (_, i) => i).sort((i, j) => compareKeys(keys[i], keys[j]));
  return result.index(new Map([[result.dims[0], falling ? order.reverse() : order]]));
}

function joinLabels(
  op: string,
  all: readonly Variable[],
  join: JoinOptions["join"],
  inexact: Inexact,
): Variable {
  if (join === "outer") return union(op, all, inexact);
  if (join !== "inner") return all[join === "right" ? all.length - 1 : 0];
  return all.reduce((shared, labels) =>
    keep(shared, matchLabels(op, labels, shared, inexact), (at) => at >= 0),
  );
}

/** Refuses a match that uses a label twice, or that leaves one out where the join allows no loss. */
function checkMatch(
  op: string,
  [labels, target]: readonly [Variable, Variable],
  positions: Int32Array,
  join: JoinOptions["join"],
): void {
  const uses = new Uint8Array(labels.size);
  for (const at of positions) if (at >= 0) uses[at] = Math.min(2, uses[at] + 1);
  const odd = (v: Variable, at: number): string => showScalar(v.dense.at(at), v);
  const exact = join === "exact";
  let fault: string | undefined;
  if (exact && positions.includes(-1)) fault = `only one has ${odd(target, positions.indexOf(-1))}`;
  else if ((exact || join === "outer") && uses.includes(0)) {
    fault = `${odd(labels, uses.indexOf(0))} has no match of its own`;
  } else if (uses.includes(2) && (exact || LabelIndex.of(target.array).unique)) {
    fault = `${odd(labels, uses.indexOf(2))} matches two labels`;
  }
  if (fault === undefined) return;
  throw new DimwiseError(
    "MISALIGNED",
    `${op}: the labels of ${show(target.dims[0])} differ: ${showLabels(target)} and ` +
      `${showLabels(labels)}, where ${fault}. Say how to match them with ` +
      `{ join: "inner" | "outer" | "left" | "right", tolerance }.`,
  );
}

function alignAlong(op: string, frames: Frame[], dim: string, options: Alignment): Frame[] {
  const { join = "exact", tolerance, fillValue } = options;
  const all = frames.map((frame) => frame.labelsOf(dim)).filter((labels) => labels !== undefined);
  if (all.length < 2) return alignLevels(op, frames, dim, options);
  if (all.every((labels) => coordsEqual(all[0], labels))) return frames;
  const inexact = { tolerance: toleranceAlong(op, tolerance, all[0]) };
  const target = joinLabels(op, all, join, inexact);
  return frames.map((frame) => {
    const labels = frame.labelsOf(dim);
    if (!labels || coordsEqual(labels, target)) return frame;
    const positions = matchLabels(op, labels, target, inexact);
    checkMatch(op, [labels, target], positions, join);
    return reindexFrame(op, frame, target, positions, fillValue);
  });
}

/** Aligns a stacked dimension by the combinations of its levels, in whatever order it was stacked. */
function alignLevels(op: string, frames: Frame[], dim: string, options: Alignment): Frame[] {
  const stacked = frames.filter((frame) => levelsOf(frame, dim).size > 0);
  if (stacked.length < 2) return frames;
  const levels = stacked.map((frame) => levelsOf(frame, dim));
  const names = [...levels[0].keys()].filter((name) => levels.every((each) => each.has(name)));
  const columns = names.map((name) => levels.map((each) => each.get(name) as Variable));
  const agree = (copies: Variable[]): boolean => copies.every((v) => coordsEqual(copies[0], v));
  if (names.length > 0 && columns.every(agree)) return frames;
  const odd = levels.find((each) => each.size > names.length);
  if (odd) {
    const lists = new Set(levels.map((each) => showNames(each.keys())));
    const message = `${op}: ${show(dim)} has the levels ${[...lists].join(" in one input and ")} in another.`;
    throw new DimwiseError("MISALIGNED", `${message} Stack the same dimensions, or unstack first.`);
  }
  for (const copies of columns) requireOneCalendar(op, copies);
  const { join = "exact", fillValue } = options;
  const all = stacked.map((_, k) => jointLabels(columns.map((copies) => copies[k])));
  const target = joinLabels(op, all, join, {});

  // The result's levels are taken from wherever each combination first occurs.
  const chain = (parts: Variable[]): Variable =>
    parts[0].with({
      array: concatenate(
        promote(op, parts).map(({ array }) => array),
        0,
      ),
    });
  const index = LabelIndex.of(chain(all).array);
  const sources = new Map([
    [dim, Array.from(LabelIndex.of(target.array).keys, (key) => index.find(key))],
  ]);
  const joined = names.map((name, i) => [name, chain(columns[i]).index(sources)] as const);
  return frames.map((frame) => {
    const labels = all[stacked.indexOf(frame)] as Variable | undefined;
    if (!labels) return frame;
    const positions = matchLabels(op, labels, target);
    checkMatch(op, [labels, target], positions, join);
    const moved = takeOrFillFrame(op, frame, dim, positions, fillValue);
    return moved.with({ coords: new Map([...moved.coords, ...joined]) });
  });
}

function requireOneSize(op: string, frames: readonly Frame[], dim: string): void {
  const sizes = frames.map((frame) => frame.sizes.get(dim)).filter((size) => size !== undefined);
  if (sizes.every((size) => size === sizes[0])) return;
  throw new DimwiseError(
    "SHAPE_MISMATCH",
    `${op}: the dimension ${show(dim)} has the lengths ${[...new Set(sizes)].join(" and ")}, and not all have ` +
      `labels to match by. Make the lengths agree, or give each a coordinate and a join.`,
  );
}

/** Whether a frame lies along dimensions of another with its very coordinates, as what came from it does. */
function isPartOf({ sizes, coords }: Frame, whole: Frame): boolean {
  let same = true;
  sizes.forEach((size, dim) => (same &&= whole.sizes.get(dim) === size));
  coords.forEach(
    (coord, name) => (same &&= coord.dims.length === 0 || whole.coords.get(name) === coord),
  );
  return same;
}

/** The frames with the same labels, in the same order, along each dimension that they share. */
export function alignFrames(op: string, given: readonly Frame[], options: Alignment = {}): Frame[] {
  let frames = given.slice();
  if (frames.every((frame, k) => k === 0 || isPartOf(frame, given[0]))) return frames;
  const dims = new Set<string>();
  for (const frame of frames) for (const dim of frame.sizes.keys()) dims.add(dim);
  for (const dim of dims) {
    if (options.exclude?.includes(dim)) continue;
    frames = alignAlong(op, frames, dim, options);
    requireOneSize(op, frames, dim);
  }
  return frames;
}

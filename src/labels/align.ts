import * as z from "zod";
import { concatenate } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { comparable, coordsEqual } from "./equality.js";
import type { Frame } from "./frame.js";
import { compareKeys, type Inexact, LabelIndex } from "./label-index.js";
import { type Length, lengthAlong, lengthSchema } from "./length.js";
import { promote, requireOneCalendar } from "./promote.js";
import { reindexFrame } from "./reindex.js";
import { showLabels, showScalar } from "./show-scalar.js";
import type { Value } from "./value.js";
import type { Variable } from "./variable.js";

const JOINS = ["exact", "inner", "outer", "left", "right"] as const;

/** How labels that differ are matched. */
export interface JoinOptions {
  /** Which labels the result has. The default, `"exact"`, allows no difference but their order. */
  readonly join?: (typeof JOINS)[number] | undefined;
  /** How far apart two labels may lie and still be the same one. */
  readonly tolerance?: Length | undefined;
}

export interface Alignment extends JoinOptions {
  /** Dimensions to leave as they are. */
  readonly exclude?: readonly string[] | undefined;
  readonly fillValue?: Value | undefined;
}

/** The shape of `JoinOptions`, to spread into that of a verb's options. */
export const joinShape = (): {
  [K in keyof JoinOptions]-?: z.ZodOptional<z.ZodType<JoinOptions[K] & {}>>;
} => ({
  join: z.enum(JOINS).optional(),
  tolerance: lengthSchema().optional(),
});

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
  let result = all[0];
  for (const labels of all.slice(1)) {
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
  const all = frames.flatMap((frame) => frame.labelsOf(dim) ?? []);
  if (all.every((labels) => coordsEqual(all[0], labels))) return frames;
  // A tolerance is meant for the axes on which it has a meaning, and text has no distances.
  const near = tolerance !== undefined && all[0].dtype !== "string";
  const inexact = near ? { tolerance: lengthAlong(`${op}: tolerance`, tolerance, all[0]) } : {};
  const target = joinLabels(op, all, join, inexact);
  return frames.map((frame) => {
    const labels = frame.labelsOf(dim);
    if (!labels || coordsEqual(labels, target)) return frame;
    const positions = matchLabels(op, labels, target, inexact);
    checkMatch(op, [labels, target], positions, join);
    return reindexFrame(op, frame, target, positions, fillValue);
  });
}

function requireOneSize(op: string, frames: readonly Frame[], dim: string): void {
  const sizes = new Set(frames.flatMap((frame) => frame.sizes.get(dim) ?? []));
  if (sizes.size === 1) return;
  throw new DimwiseError(
    "SHAPE_MISMATCH",
    `${op}: the dimension ${show(dim)} has the lengths ${[...sizes].join(" and ")}, and not all have ` +
      `labels to match by. Make the lengths agree, or give each a coordinate and a join.`,
  );
}

/** The frames with the same labels, in the same order, along each dimension that they share. */
export function alignFrames(op: string, given: readonly Frame[], options: Alignment = {}): Frame[] {
  let frames = [...given];
  if (frames.length < 2) return frames;
  const dims = new Set<string>();
  for (const frame of frames) for (const dim of frame.sizes.keys()) dims.add(dim);
  for (const dim of dims) {
    if (options.exclude?.includes(dim)) continue;
    frames = alignAlong(op, frames, dim, options);
    requireOneSize(op, frames, dim);
  }
  return frames;
}

import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { mapTogether, requireObjects } from "../../labels/across-nodes.js";
import { type Alignment, alignFrames, joinShape, type JoinOptions } from "../../labels/align.js";
import { type Container, toNames } from "../../labels/container.js";
import { mapVariables } from "../../labels/frame.js";
import { fillValueSchema } from "../../labels/reindex.js";
import { checkTolerance } from "../../labels/tolerance.js";
import type { DimsOf, Many, Reshaped } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";

export interface AlignOptions extends JoinOptions {
  /** Dimensions to leave as they are. */
  readonly exclude?: Many<string>;
  /** The value at a label that an object lacks; by default a missing one. */
  readonly fillValue?: Value;
}

/** The objects Xs after a join, each with the dimensions Add. */
export type Aligned<Xs, Add extends string = never> = {
  -readonly [K in keyof Xs]: Reshaped<Xs[K], never, Add, "nullable">;
};

const readAlign = defineOptions(() => ({
  ...joinShape(),
  exclude: is.unknown().default([]),
  fillValue: fillValueSchema(),
}));

function readAlignment(
  op: string,
  objects: readonly Container[],
  options: unknown,
): Alignment & { exclude: readonly string[] } {
  const given = readAlign(op, options);
  requireObjects(op, objects);
  checkTolerance(op, given.tolerance, objects);
  return { ...given, exclude: toNames(`${op}: exclude`, given.exclude) };
}

/**
 * The objects with the same labels, in the same order, along each dimension that they share.
 *
 * @example
 * const [a, b] = align([model, observed], { join: "inner" });
 */
export function align<const Xs extends readonly Container[]>(
  objects: Xs,
  options?: AlignOptions,
): Aligned<Xs> {
  const alignment = readAlignment("align", objects, options);
  return mapTogether("align", objects, (frames) => alignFrames("align", frames, alignment));
}

/**
 * The objects aligned, and each stretched as a view along the dimensions of all.
 *
 * @example
 * const [lat2d, lon2d] = broadcast([ds.get("lat"), ds.get("lon")]);
 */
export function broadcast<const Xs extends readonly Container[]>(
  objects: Xs,
  options?: AlignOptions,
): Aligned<Xs, DimsOf<Xs[number]>> {
  const op = "broadcast";
  const alignment = readAlignment(op, objects, options);
  const { exclude } = alignment;
  return mapTogether(op, objects, (unaligned) => {
    const frames = alignFrames(op, unaligned, alignment);
    const all = frames.flatMap((frame) => [...frame.sizes]);
    const sizes = new Map(all.filter(([dim]) => !exclude.includes(dim)));
    return frames.map((frame) => {
      const coords = new Map(frame.coords);
      for (const dim of sizes.keys()) {
        const labels = frames.find((each) => each.labelsOf(dim))?.labelsOf(dim);
        if (frame.labelsOf(dim)) continue;
        if (labels) coords.set(dim, labels);
        else if (!frame.sizes.has(dim)) coords.delete(dim);
      }
      const dataVars = mapVariables(frame.dataVars, (v) =>
        v.stretch([...sizes.keys(), ...v.dims.filter((dim) => !sizes.has(dim))], sizes),
      );
      return frame.with({ dataVars, coords });
    });
  });
}

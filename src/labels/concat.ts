import { concatenate } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { copiesAgree, sharedAttrs } from "./agreement.js";
import { type Alignment, alignFrames } from "./align.js";
import type { Frame } from "./frame.js";
import { promote, scalarBeside } from "./promote.js";
import { fillFor } from "./reindex.js";
import { unionOfDims, type Variable } from "./variable.js";

export interface Concatenation extends Alignment {
  /** Which data variables that lack the dimension are stretched along it. */
  readonly dataVars?: "minimal" | "different" | "all" | undefined;
  /** Which coordinates are; by default those that differ. */
  readonly coords?: "minimal" | "different" | undefined;
  /** With `"override"`, those that are not stretched are taken from the first piece unchecked. */
  readonly compat?: "equals" | "override" | undefined;
}

type Copies = readonly (Variable | undefined)[];

/** One variable from its part in each frame, of which an absent one is filled. */
function join(
  op: string,
  frames: readonly Frame[],
  dim: string,
  parts: Copies,
  options: Alignment,
): Variable {
  const present = parts.filter((part) => part !== undefined);
  // An empty list has no dtype worth the name, so it does not widen that of the others.
  const model = present.find((part) => part.size > 0) ?? present[0];
  const own = unionOfDims([present.find((part) => part.dims.includes(dim)) ?? model, ...present]);
  const dims = own.includes(dim) ? own : [dim, ...own];
  const fill =
    present.length < parts.length
      ? scalarBeside(fillFor(frames[0], model, options.fillValue), model)
      : model;
  const sizes = new Map<string, number>();
  for (const part of present) part.dims.forEach((each, axis) => sizes.set(each, part.shape[axis]));
  const lengths = frames.map((frame) => frame.sizes.get(dim) ?? 1);
  const used = [...parts.keys()].filter((i) => lengths[i] > 0 || parts[i] === model);
  const promoted = promote(
    op,
    used.map((i) => parts[i] ?? fill),
  );
  const arrays = promoted.map(
    (part, k) => part.stretch(dims, sizes.set(dim, lengths[used[k]])).array,
  );
  const array = concatenate(arrays, dims.indexOf(dim));
  const encoding = array.dtype === model.dtype ? model.encoding : {};
  return model.with({ dims, array, attrs: sharedAttrs(present), encoding });
}

/** Joins frames along a dimension. One that lacks it counts as a piece of length 1. */
export function concatFrames(
  op: string,
  given: readonly Frame[],
  dim: string,
  options: Concatenation = {},
): Frame {
  const frames = alignFrames(op, given, { ...options, exclude: [dim] });
  const [first] = frames;
  const isNew = !frames.some((frame) => frame.sizes.has(dim));
  const {
    dataVars: stretched = isNew ? "all" : "minimal",
    coords: spread = "different",
    compat,
  } = options;

  const combine = (
    name: string,
    parts: Copies,
    rule: typeof stretched,
    fill: Alignment,
  ): Variable => {
    const present = parts.filter((part) => part !== undefined);
    const along = rule === "all" || present.some((part) => part.dims.includes(dim));
    if (!along && (compat === "override" || copiesAgree(op, name, present))) return present[0];
    if (along || rule === "different") return join(op, frames, dim, parts, fill);
    throw new DimwiseError(
      "MERGE_CONFLICT",
      `${op}: ${show(name)} does not lie along ${show(dim)}, and differs between the pieces. Stretch it ` +
        `with { dataVars: "different" }, or take the first with { compat: "override" }.`,
    );
  };

  const dataVars = new Map<string, Variable>();
  for (const name of first.isArray ? first.dataVars.keys() : namesOf(frames, "dataVars")) {
    const parts = frames.map((frame) =>
      frame.isArray ? frame.variable : frame.dataVars.get(name),
    );
    dataVars.set(name, combine(name, parts, first.isArray ? "all" : stretched, options));
  }
  const coords = new Map<string, Variable>();
  for (const name of namesOf(frames, "coords")) {
    const parts = frames.map((frame) => frame.coords.get(name));
    const bare =
      name === dim ? frames.findIndex((f, i) => !parts[i] && f.sizes.get(dim) !== 0) : -1;
    if (bare >= 0) {
      const message = `${op}: piece ${bare} has no labels for ${show(dim)}, but others have.`;
      throw new DimwiseError("MISALIGNED", `${message} Label all with assignCoords, or none.`);
    }
    if (name === dim) requireOneUnit(op, dim, parts);
    const labels = name === dim ? undefined : frames.find((f) => f.labelsOf(name))?.labelsOf(name);
    coords.set(name, labels ?? combine(name, parts, name === dim ? "all" : spread, {}));
  }
  const own = first.isArray ? undefined : dataVars.get(dim);
  if (own?.dims.includes(dim)) {
    // A variable that now lies along the dimension of its name labels it.
    coords.set(dim, own);
    dataVars.delete(dim);
  }
  return first.with({ dataVars, coords });
}

/** Refuses labels such as "days since 2000" beside "days since 2001". */
function requireOneUnit(op: string, dim: string, labels: Copies): void {
  const units = new Set(
    labels.map((each) => each?.attrs.units).filter((u) => typeof u === "string"),
  );
  if (units.size < 2) return;
  const message = `${op}: the labels of ${show(dim)} are in different units: ${showNames(units)}.`;
  throw new DimwiseError("MISALIGNED", `${message} Convert them to one with assignCoords.`);
}

function namesOf(frames: readonly Frame[], group: "dataVars" | "coords"): Set<string> {
  const names = new Set<string>();
  for (const frame of frames) for (const name of frame[group].keys()) names.add(name);
  return names;
}

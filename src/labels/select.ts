import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type Container, nodesOf, requireDims } from "./container.js";
import { type Frame, mapVariables } from "./frame.js";
import type { Indexers, Lookup } from "./indexers.js";
import { entriesOf } from "./input.js";
import { LabelIndex } from "./label-index.js";
import { asLevel, levelsOf, stackedDimOf } from "./levels.js";
import { Slice } from "./slice.js";
import { isValue } from "./value.js";

/** The entries of an object of indexers. Each names a dimension or, with a lookup, a level of one. */
export function readIndexers(op: string, x: Container, given: unknown, lookup?: Lookup): Indexers {
  const entries = entriesOf(op, given).filter(([, indexer]) => indexer !== undefined);
  const frames = [...nodesOf(op, x).values()];
  const isLevel = (name: string): boolean =>
    frames.some((f) => stackedDimOf(f, name) !== undefined);
  for (const [name] of entries) {
    if (frames.some((f) => f.sizes.has(name)) || (lookup && isLevel(name))) continue;
    const along = frames.find((f) => f.coords.get(name)?.dims.length === 1)?.coords.get(name)
      ?.dims[0];
    if (along === undefined || !lookup) requireDims(op, name, x);
    const message = `${op}: ${show(name)} is a coordinate along ${show(along)}, not a dimension.`;
    throw new DimwiseError(
      "UNKNOWN_DIMENSION",
      `${message} Make it one with swapDims, or use a mask.`,
    );
  }
  if (!lookup || (lookup.method ?? lookup.tolerance) === undefined) return entries;

  const names = entries.map(([name]) => name);
  const stray =
    typeof lookup.tolerance === "object" &&
    Object.keys(lookup.tolerance).find((k) => !names.includes(k));
  if (stray) {
    const message = `${op}: there is a tolerance for ${show(stray)}, which is not being selected. Remove it.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const isLookedUp = ([name, indexer]: Indexers[number]): boolean =>
    !(indexer instanceof Slice) && (isLevel(name) || frames.some((f) => f.labelsOf(name)));
  if (entries.length === 0 || entries.some(isLookedUp)) return entries;
  throw new DimwiseError(
    "INVALID_OPTION",
    `${op}: a method or a tolerance applies to labels and lists of them, but got only slices, or ` +
      `dimensions with no coordinate: ${show(names)}. Leave it out, or add labels with assignCoords.`,
  );
}

/**
 * After a selection by level: a level that was given one label becomes a single value. The stacked
 * dimension goes if no level is left, and takes the name of the last if one is.
 */
export function settleLevels(op: string, given: Frame, indexers: Indexers): Frame {
  let frame = given;
  const single = indexers.flatMap(([name, indexer]) => (isValue(indexer) ? name : []));
  for (const dim of new Set(single.flatMap((name) => stackedDimOf(given, name) ?? []))) {
    if (frame.sizeOf(dim) === 0) {
      const message = `${op}: ${show(dim)} has each of the labels ${show(Object.fromEntries(indexers))}, but not together.`;
      throw new DimwiseError("LABEL_NOT_FOUND", message);
    }
    const levels = levelsOf(frame, dim);
    // A partial date gives a level several labels, and so does not fix it.
    const free = [...levels].flatMap(([name, { array, size }]) =>
      single.includes(name) && LabelIndex.of(array).repeatsOf(0).length === size ? [] : name,
    );
    const first = new Map([[dim, 0]]);
    if (free.length === 0) {
      if (frame.sizeOf(dim) === 1) frame = frame.index(first);
      continue;
    }
    if (free.length === levels.size) continue;
    const coords = mapVariables(frame.coords, (coord, name) => {
      if (!levels.has(name)) return coord;
      if (!free.includes(name)) return asLevel(coord.index(first), undefined);
      return asLevel(coord, free.length > 1 ? free.indexOf(name) : undefined);
    });
    frame = frame.with({ coords });
    if (free.length > 1) continue;
    frame = frame.map((v) =>
      v.with({ dims: v.dims.map((each) => (each === dim ? free[0] : each)) }),
    );
  }
  return frame;
}

import type { DataArray } from "../../containers/data-array.js";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { type Container, mapFrames, mapFramesAlong, toNames } from "../../labels/container.js";
import { Frame, type Variables } from "../../labels/frame.js";
import { entriesOf } from "../../labels/input.js";
import { asLevel } from "../../labels/levels.js";
import { requireKind, requireNames } from "../../labels/names.js";
import type { ByDim, OnlyDims, Vars } from "../../labels/types.js";

/** New names, by old name. */
export type Renaming = Readonly<Record<string, string>>;

type NewName<K, M> = K extends keyof M
  ? Extract<M[K], string> | (string extends keyof M ? K : undefined extends M[K] ? K : never)
  : K;

type RenamedArray<A, M> =
  A extends DataArray<infer D, infer T> ? DataArray<NewName<D, M> & string, T> : never;

/** X with the names of its dimensions and variables changed by M. */
export type Renamed<X, M> = M extends string
  ? X
  : X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<
        { readonly [K in keyof V as NewName<K, M> & string]: RenamedArray<V[K], M> },
        NewName<C, M> & string
      >
    : X extends DataArray
      ? RenamedArray<X, M>
      : X;

function readRenaming(op: string, given: unknown): Map<string, string> {
  const entries = entriesOf(op, given);
  return new Map(entries.map(([old, name]) => [old, toNames(op, [name])[0]]));
}

function requireDistinct(op: string, names: Iterable<string>, to: Map<string, string>): void {
  const sources = new Map<string, string>();
  for (const name of names) {
    const target = to.get(name) ?? name;
    const other = sources.get(target) ?? name;
    if (other !== name) {
      const message = `${op}: ${show(other)} and ${show(name)} would both be named ${show(target)}.`;
      throw new DimwiseError("NAME_CONFLICT", `${message} Rename or drop one first.`);
    }
    sources.set(target, name);
  }
}

/** The frame with dimensions renamed by one map, and variables by another. */
function renameFrame(
  op: string,
  frame: Frame,
  dims: Map<string, string>,
  names: Map<string, string>,
): Frame {
  requireDistinct(op, frame.sizes.keys(), dims);
  requireDistinct(
    op,
    [...(frame.isArray ? [] : frame.dataVars.keys()), ...frame.coords.keys()],
    names,
  );
  const [dataVars, coords] = [new Map(), new Map()] as Map<string, Frame["variable"]>[];
  const add = (variables: Variables, isCoord: boolean): void => {
    for (const [old, variable] of variables) {
      const fixed = frame.isArray && !isCoord;
      const name = fixed ? old : (names.get(old) ?? old);
      const renamed = variable.with({ dims: variable.dims.map((dim) => dims.get(dim) ?? dim) });
      // A variable that now has the name of its dimension labels it.
      if (!fixed && renamed.dims.includes(name)) coords.set(name, asLevel(renamed, undefined));
      else (isCoord ? coords : dataVars).set(name, renamed);
    }
  };
  add(frame.coords, true);
  add(frame.dataVars, false);
  return frame.with({ dataVars, coords });
}

/**
 * Renames dimensions, coordinates and variables. A single name becomes a DataArray's own.
 *
 * @example
 * ds.rename({ latitude: "lat" });
 * x.rename("speed");
 */
export function rename<X extends Container, const M extends string | Renaming>(
  x: X,
  names: M,
): Renamed<X, M> {
  const op = "rename";
  if (typeof names === "string") {
    requireKind(op, x, ["DataArray"]);
    return mapFrames(op, x, ({ variable, coords }) => Frame.ofArray(names, variable, coords));
  }
  const renaming = readRenaming(op, names);
  requireNames(op, [...renaming.keys()], x, { orDims: true });
  return mapFrames(op, x, (frame) => renameFrame(op, frame, renaming, renaming));
}

/**
 * Lets another coordinate along a dimension label it and give it its name. The old labels stay as a
 * coordinate.
 *
 * @example
 * x.swapDims({ station: "height" });
 */
export function swapDims<X extends Container, const M extends ByDim<X, string>>(
  x: X,
  dims: OnlyDims<X, M>,
): Renamed<X, M> {
  const op = "swapDims";
  const renaming = readRenaming(op, dims);
  return mapFramesAlong(op, x, [...renaming.keys()], (frame) => {
    for (const [dim, name] of renaming) {
      const labels =
        frame.coords.get(name) ?? (frame.isArray ? undefined : frame.dataVars.get(name));
      if (!labels || !frame.sizes.has(dim)) continue;
      if (labels.dims.length === 1 && labels.dims[0] === dim) continue;
      const message = `${op}: ${show(name)} must lie along ${show(dim)} alone to label it.`;
      throw new DimwiseError("SHAPE_MISMATCH", `${message} Choose another coordinate.`);
    }
    return renameFrame(op, frame, renaming, new Map());
  });
}

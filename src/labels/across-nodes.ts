import type { AxisIndex } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import {
  type Container,
  isContainer,
  mapFramesAlong,
  nodesOf,
  requireDims,
  zipFrames,
} from "./container.js";
import type { Frame } from "./frame.js";
import { parentPath } from "./path.js";

/**
 * Selects along a dimension by the values. The nodes that inherit one set of labels must go on
 * agreeing, so `choose` gets them together and decides for them all.
 */
export function selectAcrossNodes<Result>(
  op: string,
  x: Container,
  dim: string,
  choose: (frames: Frame[], paths: string[]) => AxisIndex,
): Result {
  requireDims(op, [dim], x);
  const nodes = nodesOf(op, x);
  const ownerOf = (path: string): string =>
    path !== "/" && nodes.get(parentPath(path))?.labelsOf(dim) ? ownerOf(parentPath(path)) : path;
  const choices = new Map<string, AxisIndex>();
  return mapFramesAlong(op, x, dim, (frame, path) => {
    const owner = ownerOf(path);
    if (!choices.has(owner)) {
      const paths = [...nodes.keys()].filter((at) => ownerOf(at) === owner);
      choices.set(
        owner,
        choose(
          paths.map((at) => nodes.get(at) as Frame),
          paths,
        ),
      );
    }
    return frame.index(new Map([[dim, choices.get(owner)]]));
  });
}

/** Refuses anything but a list of one or more containers. */
export function requireObjects(op: string, objects: unknown): void {
  if (Array.isArray(objects) && objects.length > 0 && objects.every(isContainer)) return;
  const message = `${op}: expected a list of one or more DataArrays, Datasets or DataTrees`;
  throw new DimwiseError("INVALID_ARGUMENT", `${message}, but got ${show(objects)}.`);
}

/** Rebuilds each of some objects from a function of their matching frames. */
export function mapTogether<Result>(
  op: string,
  objects: readonly Container[],
  fn: (frames: Frame[]) => Frame[],
): Result {
  requireObjects(op, objects);
  const trees = objects.filter((x) => x.kind === "DataTree").length;
  if (trees > 0 && trees < objects.length) {
    const message = `${op}: a DataTree goes only with other trees. Take a node with toDataset.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const results = new Map<string, Frame[]>();
  zipFrames(op, objects, (frames, path) => {
    results.set(path, fn(frames));
    return frames[0];
  });
  return objects.map((x, k) =>
    zipFrames(op, [x], (_, path) => (results.get(path) as Frame[])[k]),
  ) as Result;
}

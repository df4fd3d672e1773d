import { COPY, THIS_COPY } from "../errors/copies.js";
import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import type { Frame } from "./frame.js";

/** Frames by path, parents first. A DataArray or a Dataset has the one path "/". */
export type Nodes = ReadonlyMap<string, Frame>;

export type ContainerKind = "DataArray" | "Dataset" | "DataTree";

// Symbols, so that the protocol takes no name that an accessor might want.
export const NODES = Symbol("nodes");
export const WRAP = Symbol("wrap");
export const WRAP_TREE = Symbol("wrapTree");

/** All that a verb knows of a DataArray, a Dataset or a DataTree: its frames, and how to wrap others. */
export abstract class Container {
  abstract readonly kind: ContainerKind;
  /** A tree's frames include the coordinates that they inherit. */
  abstract readonly [NODES]: Nodes;
  /** The DataArray or Dataset of a frame. */
  abstract [WRAP](frame: Frame): Container;
  /** The DataTree of some frames. */
  abstract [WRAP_TREE](nodes: Nodes): Container;

  get [COPY](): object {
    return THIS_COPY;
  }
}

export const isContainer = (value: unknown): value is Container => value instanceof Container;

export function nodesOf(op: string, x: unknown): Nodes {
  if (isContainer(x)) return x[NODES];
  throw new DimwiseError(
    "INVALID_ARGUMENT",
    `${op}: expected a DataArray, Dataset or DataTree, but got ${show(x)}. ` +
      `Wrap plain data with dataArray(data, { dims }).`,
  );
}

/** The frame of a DataArray or a Dataset, or of a tree's top node. */
export function frameOf(op: string, x: unknown): Frame {
  return nodesOf(op, x).get("/") as Frame;
}

/** Every dimension of the objects, or of any node under them. */
export function dimsOf(op: string, ...objects: unknown[]): string[] {
  const dims = new Set<string>();
  const note = ({ sizes }: Frame): void => sizes.forEach((_, dim) => dims.add(dim));
  objects.forEach((x) => nodesOf(op, x).forEach(note));
  return [...dims];
}

/** One name or several as a list with no repeats. */
export function toNames(op: string, given: unknown): readonly string[] {
  const names: readonly unknown[] = Array.isArray(given) ? given : [given];
  if (!names.every((name) => typeof name === "string")) {
    const message = `${op}: expected a name or a list of names, but got ${show(given)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  if (names.length > 1 && new Set(names).size < names.length) {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: ${show(given)} repeats a name. List it once.`,
    );
  }
  return names;
}

/** The given dimension or dimensions as a list, each of which one of the objects must have. */
export function requireDims(op: string, given: unknown, ...objects: unknown[]): readonly string[] {
  const dims = toNames(op, given);
  const known = dimsOf(op, ...objects);
  for (const dim of dims) {
    if (known.includes(dim)) continue;
    const message = `${op}: there is no dimension ${show(dim)}. ${suggest(dim, known)}`;
    throw new DimwiseError("UNKNOWN_DIMENSION", message);
  }
  return dims;
}

/**
 * Rebuilds the object from a function of each of its frames. This is where a verb's result takes its
 * static type, which is whatever the verb declares.
 */
export function mapFrames<Result = Container>(
  op: string,
  x: Container,
  fn: (frame: Frame, path: string) => Frame,
): Result {
  const nodes = nodesOf(op, x);
  if (x.kind !== "DataTree") return x[WRAP](fn(nodes.get("/") as Frame, "/")) as Result;
  return zipFrames(op, [x], ([frame], path) => fn(frame, path));
}

/** `mapFrames` for a verb along some dimensions: a node that has none of them passes through. */
export function mapFramesAlong<Result = Container>(
  op: string,
  x: Container,
  dims: string | readonly string[],
  fn: (frame: Frame, path: string) => Frame,
): Result {
  const names = requireDims(op, dims, x);
  return mapFrames(op, x, (frame, path) =>
    names.some((dim) => frame.sizes.has(dim)) ? fn(frame, path) : frame,
  );
}

/**
 * Builds one object from the matching frames of several. Trees must have the same paths, and a
 * DataArray or a Dataset meets each of their nodes.
 */
export function zipFrames<Result = Container>(
  op: string,
  objects: readonly Container[],
  fn: (frames: Frame[], path: string) => Frame,
): Result {
  const all = objects.map((x) => nodesOf(op, x));
  const tree = objects.find((x) => x.kind === "DataTree");
  const framesAt = (path: string): Frame[] =>
    all.map((nodes, k) => nodes.get(objects[k].kind === "DataTree" ? path : "/") as Frame);
  if (!tree) return objects[0][WRAP](fn(framesAt("/"), "/")) as Result;
  for (const other of objects) if (other.kind === "DataTree") requireSamePaths(op, tree, other);
  const nodes = new Map<string, Frame>();
  for (const path of tree[NODES].keys()) nodes.set(path, atNode(path, fn, framesAt(path)));
  return tree[WRAP_TREE](nodes) as Result;
}

function atNode(
  path: string,
  fn: (frames: Frame[], path: string) => Frame,
  frames: Frame[],
): Frame {
  try {
    return fn(frames, path);
  } catch (error) {
    if (error instanceof DimwiseError) error.message += ` (In the node ${show(path)}.)`;
    throw error;
  }
}

function requireSamePaths(op: string, { [NODES]: a }: Container, { [NODES]: b }: Container): void {
  const odd = [...a.keys(), ...b.keys()].filter((path) => !a.has(path) || !b.has(path));
  if (odd.length === 0) return;
  const message = `${op}: the trees must have the same nodes, but only one has ${showNames(odd)}.`;
  throw new DimwiseError("MISALIGNED", `${message} Select matching subtrees first.`);
}

import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { alignFrames } from "./align.js";
import type { Nodes } from "./container.js";
import { variablesIdentical } from "./equality.js";
import { namesIn } from "./find-variable.js";
import { Frame, mapVariables } from "./frame.js";
import { baseName, parentPath } from "./path.js";

/** The coordinates that label a frame's dimensions, which are the ones its children inherit. */
const indexedCoords = (frame: Frame): Frame["coords"] =>
  mapVariables(frame.coords, (_, name) => frame.labelsOf(name));

function inherit(path: string, frame: Frame, parent: Frame): Frame {
  const coords = indexedCoords(parent);
  if (coords.size === 0) return frame;
  const op = `The node ${show(path)} must agree with the coordinates that it inherits`;
  const [, aligned] = alignFrames(op, [new Frame({ coords }), frame]);
  return aligned.with({ coords: new Map([...coords, ...aligned.coords]) });
}

function checkNames(path: string, frame: Frame, children: readonly string[]): void {
  const names = namesIn(frame);
  const slashed = names.filter((name) => name.includes("/"));
  if (slashed.length > 0) {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `The node ${show(path)} cannot hold names with "/": ${slashed.map((name) => JSON.stringify(name)).join(", ")}. ` +
        `Rename them, or build from paths, which creates the groups: dataTree({ "a/b": array }).`,
    );
  }
  const clashes = children
    .map(baseName)
    .filter((name) => frame.dataVars.has(name) || frame.coords.has(name));
  if (clashes.length > 0) {
    const message = `In the node ${show(path)}, ${showNames(clashes)} names both a variable and a child.`;
    throw new DimwiseError("NAME_CONFLICT", `${message} Rename one.`);
  }
}

/**
 * The nodes of a valid tree: missing ancestors are created, each node follows its parent and its
 * elder siblings, and each has the labels of its ancestors' dimensions.
 */
export function linkNodes(given: Nodes): Nodes {
  const children = new Map<string, string[]>([["/", []]]);
  const enter = (path: string): string[] => {
    if (!children.has(path)) enter(parentPath(path)).push(path);
    return children.get(path) ?? (children.set(path, []).get(path) as string[]);
  };
  for (const path of given.keys()) enter(path);
  const nodes = new Map<string, Frame>();
  const visit = (path: string, parent?: Frame): void => {
    const own = given.get(path) ?? new Frame({});
    const frame = parent ? inherit(path, own, parent) : own;
    const below = enter(path);
    checkNames(path, frame, below);
    nodes.set(path, frame);
    for (const child of below) visit(child, frame);
  };
  visit("/");
  return nodes;
}

/** The nodes without the coordinates that they only inherit: what a file or a dict stores. */
export function ownNodes(nodes: Nodes): Nodes {
  const own = new Map<string, Frame>();
  for (const [path, frame] of nodes) {
    const parent = path === "/" ? undefined : nodes.get(parentPath(path));
    const coords = mapVariables(frame.coords, (coord, name) => {
      const inherited = parent?.labelsOf(name);
      return inherited && variablesIdentical(inherited, coord) ? undefined : coord;
    });
    own.set(path, frame.with({ coords }));
  }
  return own;
}

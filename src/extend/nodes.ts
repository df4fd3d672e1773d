import type { DataArray } from "../containers/data-array.js";
import type { Dataset } from "../containers/dataset.js";
import {
  type Container,
  frameOf,
  nodesOf,
  requireDims,
  WRAP,
  zipFrames,
} from "../labels/container.js";
import type { Many } from "../labels/types.js";

/** What holds variables directly: a DataArray, a Dataset, or a tree's node as a Dataset. */
export type Node = DataArray | Dataset;

/**
 * The object itself, or the Dataset of each node of a tree.
 *
 * @example
 * const hasTime = listNodes("smooth", x).some((node) => "time" in node.sizes);
 */
export function listNodes(op: string, x: Container): Node[] {
  return [...nodesOf(op, x).values()].map((frame) => x[WRAP](frame) as Node);
}

export interface MapNodesOptions {
  /** Nodes with none of these dimensions pass through. If no node has one, that is an error. */
  readonly dim?: Many<string> | undefined;
  /** Further objects, whose matching nodes the function also gets. */
  readonly with?: readonly Container[] | undefined;
}

/**
 * Rebuilds an object from a function of each of its nodes, for work that depends on a node's own
 * coordinates. The result's static type is the caller's to declare.
 *
 * @example
 * mapNodes("smooth", x, (node) => filter(node, rateOf(node.coords.time)), { dim: "time" });
 */
export function mapNodes<Result = Container>(
  op: string,
  x: Container,
  fn: (node: Node, ...others: Node[]) => Container,
  { dim, with: others = [] }: MapNodesOptions = {},
): Result {
  const dims = dim === undefined ? undefined : requireDims(op, dim, x);
  return zipFrames(op, [x, ...others], (frames) => {
    if (dims && !dims.some((name) => frames[0].sizes.has(name))) return frames[0];
    const [node, ...rest] = frames.map((frame) => x[WRAP](frame) as Node);
    return frameOf(op, fn(node, ...rest));
  });
}

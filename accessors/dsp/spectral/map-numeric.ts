import type { DataArray } from "dimwise/core";
import { isNumeric, type Node } from "dimwise/kit";

/** Changes each array on its own, for work that depends on its attrs. A Dataset's text and times stay. */
export function mapNumeric(node: Node, fn: (array: DataArray) => DataArray): Node {
  if (node.kind === "DataArray") return fn(node);
  return node.apply((array: DataArray) => (isNumeric(array.dtype) ? fn(array) : array));
}

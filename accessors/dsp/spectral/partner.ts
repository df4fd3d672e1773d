import { DimwiseError } from "dimwise/core";
import { isNumeric, type Node, show } from "dimwise/kit";
import { arraysIn } from "../dimension.js";

/** Refuses a partner that lacks the dimension, which would otherwise be stretched along it. */
export function requirePartner(op: string, node: Node, other: Node, dim: string): void {
  const along = arraysIn(node).filter((x) => isNumeric(x.dtype) && x.dims.includes(dim));
  const isPaired = (name: string | undefined): boolean =>
    along.some((x) => node.kind === "DataArray" || other.kind === "DataArray" || x.name === name);
  const flat = arraysIn(other).find((y) => isPaired(y.name) && !y.dims.includes(dim));
  if (!flat) return;
  throw new DimwiseError(
    "UNKNOWN_DIMENSION",
    `${op}: both signals must lie along ${show(dim)}, but the second has the dimensions ` +
      `${show(flat.dims)}. Rename its dimension, or leave that variable out.`,
  );
}

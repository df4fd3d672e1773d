import { type Container, type DataArray, DimwiseError } from "dimwise/core";
import { isNumeric, isTime, listNodes, type Node, show, showNames } from "dimwise/kit";

/** The data variables of a node. */
export function arraysIn(node: Node): DataArray[] {
  return node.kind === "DataArray" ? [node] : Object.values(node.dataVars);
}

/** The coordinate that labels a dimension, if there is one. */
export function labelsOf(node: Node, dim: string): DataArray | undefined {
  const labels = Object.hasOwn(node.coords, dim) ? node.coords[dim] : undefined;
  return labels?.ndim === 1 && labels.dims[0] === dim ? labels : undefined;
}

/** The dimensions of the numeric variables, of which there must be one. */
export function signalDims(op: string, x: Container): string[] {
  const arrays = listNodes(op, x).flatMap(arraysIn);
  const dims = new Set(arrays.flatMap((array) => (isNumeric(array.dtype) ? array.dims : [])));
  if (dims.size > 0) return [...dims];
  const found = arrays.map(({ dtype, dims }) => `${dtype} (${dims.join(", ")})`);
  throw new DimwiseError(
    "INVALID_DATA",
    `${op}: expected a numeric variable with a dimension, but the ${x.kind} holds ` +
      `${[...new Set(found)].join(", ") || "no variable"}. Convert text with astype, or select less.`,
  );
}

/**
 * The dimension to work along, chosen once for a whole Dataset or tree: the given one, else the only
 * one, else the one named time, else the only one with time labels.
 */
export function chooseDim(op: string, x: Container, given: string | undefined): string {
  if (given !== undefined) return given;
  const dims = signalDims(op, x);
  const hasTimes = (dim: string): boolean =>
    listNodes(op, x).some((node) => isTime(labelsOf(node, dim)?.dtype ?? "float64"));
  for (const fits of [() => true, (dim: string) => dim.toLowerCase() === "time", hasTimes]) {
    const choices = dims.filter(fits);
    if (choices.length === 1) return choices[0];
  }
  throw new DimwiseError(
    "AMBIGUOUS_DIMENSION",
    `${op}: any of the dimensions ${showNames(dims)} could be meant. ` +
      `Choose one, as in { dim: ${show(dims[0])} }.`,
  );
}

/** Refuses a dimension that has too few samples. `advice` says what else the user could do. */
export function requireLength(
  op: string,
  { dim, length }: { readonly dim: string; readonly length: number },
  minimum: number,
  advice = "Select more",
): void {
  if (length >= minimum) return;
  throw new DimwiseError(
    "SIGNAL_TOO_SHORT",
    `${op}: ${show(dim)} has ${length} sample${length === 1 ? "" : "s"}, but the minimum is ` +
      `${minimum}. ${advice}.`,
  );
}

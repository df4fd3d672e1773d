import { DenseArray } from "../../array/dense.js";
import { sizeOf } from "../../array/shape.js";
import { reshape } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { type Container, frameOf, nodesOf } from "../../labels/container.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { Variable } from "../../labels/variable.js";
import { freeName, ROW } from "./grid.js";

/** The one frame of an object that is to become a table. A DataArray's values get a name. */
export function tableFrame(op: string, x: Container): Frame {
  if (nodesOf(op, x).size > 1) {
    const message = `${op}: a table holds one Dataset, but got a tree of several. Choose a node with get(path).`;
    throw new DimwiseError("UNSTORABLE", message);
  }
  const frame = frameOf(op, x);
  if (!frame.isArray) return frame;
  const name = freeName(frame.name ?? "value", frame.coords);
  return frame.with({ isArray: false, dataVars: new Map([[name, frame.variable]]) });
}

/** The positions along a dimension, to stand in for labels. */
export function positions(dim: string, size: number): Variable {
  return new Variable(
    [dim],
    new DenseArray(
      "int32",
      [size],
      new Int32Array(size).map((_, i) => i),
    ),
  );
}

/**
 * A frame as a long table, with a row for each cell of its grid: first a column for each dimension,
 * then the other coordinates, then the data. Unlabelled rows of one dimension need no numbers.
 */
export function toColumns({ sizes, coords, dataVars }: Frame): Map<string, Variable> {
  const dims = [...sizes.keys()];
  const numbered = [...sizes].filter(([dim]) => dims.length > 1 || dim !== ROW || coords.has(dim));
  const all = new Map([
    ...numbered.map(([dim, size]) => [dim, positions(dim, size)] as const),
    ...coords,
    ...dataVars,
  ]);
  const rows = sizeOf([...sizes.values()]);
  return mapVariables(all, (variable) =>
    variable.with({ dims: [ROW], array: reshape(variable.stretch(dims, sizes).array, [rows]) }),
  );
}

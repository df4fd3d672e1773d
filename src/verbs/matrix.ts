import { Matrix } from "ml-matrix";
import { isReal } from "../array/dtype.js";
import { Lanes } from "../array/lanes.js";
import type { DataArray } from "../containers/data-array.js";
import { DimwiseError } from "../errors/error.js";
import { frameOf } from "../labels/container.js";

/**
 * Copies a two-dimensional array into an ml-matrix `Matrix`, with its first dimension down the rows.
 * A one-dimensional array gives a column.
 *
 * @example
 * new SingularValueDecomposition(x.transpose(["time", "sensor"]).toMatrix());
 */
export function toMatrix(x: DataArray): Matrix {
  const frame = frameOf("toMatrix", x);
  if (!frame.isArray || frame.sizes.size < 1 || frame.sizes.size > 2) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `toMatrix: expected a DataArray of one or two dimensions, but got a ${x.kind} of ` +
        `${frame.sizes.size}. Select or stack the others first.`,
    );
  }
  const { dense } = frame.variable;
  if (!isReal(dense.dtype)) {
    throw new DimwiseError(
      "WRONG_DTYPE",
      `toMatrix: a Matrix holds real numbers, but the array is ${dense.dtype}.`,
    );
  }
  const [rows, columns = 1] = dense.shape;
  const lanes = new Lanes(
    dense,
    dense.offset,
    rows,
    dense.strides[0],
    columns,
    dense.strides[1] ?? 1,
  );
  const matrix = new Matrix(rows, columns);
  const row = new Float64Array(columns);
  for (let i = 0; i < rows; i++) lanes.read(i, row).forEach((value, j) => matrix.set(i, j, value));
  return matrix;
}

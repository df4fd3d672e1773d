import type { AbstractMatrix } from "ml-matrix";
import type { DType } from "../array/dtype.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { type DataArray, dataArray, type DataArrayOptions } from "./data-array.js";

/**
 * Copies an ml-matrix matrix into a DataArray. `dims` names its rows and its columns; a single row or
 * column may take one name.
 *
 * @example
 * fromMatrix(a.toMatrix().mmul(b.toMatrix()), { dims: ["time", "mode"] });
 */
export function fromMatrix<const D extends string, T extends DType = "float64">(
  matrix: AbstractMatrix,
  options: Omit<DataArrayOptions<D, T>, "shape"> & { readonly dims: D | readonly D[] },
): DataArray<NoInfer<D>, NoInfer<T>> {
  if (typeof (matrix as Partial<AbstractMatrix> | undefined)?.to1DArray !== "function") {
    const message = `fromMatrix: expected an ml-matrix Matrix, but got ${show(matrix)}. For nested lists, use dataArray.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const { rows, columns } = matrix;
  const vector = [options?.dims].flat().length === 1 && (rows === 1 || columns === 1);
  const shape = vector ? [rows * columns] : [rows, columns];
  return dataArray<Float64Array, D, T>(Float64Array.from(matrix.to1DArray()), {
    ...options,
    shape,
  });
}

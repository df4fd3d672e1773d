import type { DenseArray, NDArray } from "../array/dense.js";
import { backendOf, isDense, toDense } from "../backend/dispatch.js";
import { DimwiseError } from "../errors/error.js";

/** The values of an array on which the shape or the labels of a result depend. */
export function valuesNow(op: string, what: string, array: NDArray, otherwise = ""): DenseArray {
  if (isDense(array) || !backendOf(array)?.deferred) return toDense(array);
  const message = `${op} needs the values of ${what}, which are chunked and not yet computed.`;
  throw new DimwiseError("NOT_COMPUTED", `${message} Await compute() on it first${otherwise}.`);
}

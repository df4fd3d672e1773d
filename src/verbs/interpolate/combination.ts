import { DenseArray, type NDArray } from "../../array/dense.js";
import { isFloat, isReal, isTime } from "../../array/dtype.js";
import type { Call, LaneKernel } from "../../array/kernel.js";
import { stencilKernel, type StencilParams } from "../../array/stencil.js";
import { convert, elementwise, mapLanes } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { valuesNow } from "../../labels/in-memory.js";
import { unionOfDims, Variable } from "../../labels/variable.js";

/** Labels as plain numbers: times count milliseconds. */
export function numbersOf(op: string, name: string, labels: Variable): Float64Array {
  if (!isReal(labels.dtype) && !isTime(labels.dtype)) {
    const message = `${op}: ${show(name)} is ${labels.dtype}, but must be real numbers or times.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Relabel it with assignCoords.`);
  }
  const dense = valuesNow(op, show(name), labels.array);
  const array = isTime(labels.dtype) ? dense : convert(dense, "float64");
  return labels.with({ array }).data as Float64Array;
}

/** Numbers laid out like a variable's. */
export function shapedLike(
  { dims, shape }: Pick<Variable, "dims" | "shape">,
  values: Float64Array,
): Variable {
  return new Variable(dims, new DenseArray("float64", shape, values));
}

/** The sum of the terms times their coefficients, as `stencilKernel` takes it. */
export function combine(
  terms: readonly Variable[],
  coefficients: readonly Variable[],
  params: StencilParams,
): Variable {
  const inputs = terms.flatMap((term, k) => [term, coefficients[k]]);
  const dims = unionOfDims(inputs);
  const arrays = inputs.map((input) => input.arrayOver(dims));
  return terms[0].computed(dims, elementwise({ kernel: stencilKernel, params }, arrays));
}

/** Lists as arrays that lie along one of some dimensions, and stretch along the rest. */
export function sharedByLanes(
  lists: readonly Float64Array[],
  dims: readonly string[],
  dim: string,
): DenseArray[] {
  const shapeOf = ({ length }: Float64Array): number[] =>
    dims.map((each) => (each === dim ? length : 1));
  return lists.map((list) => new DenseArray("float64", shapeOf(list), list));
}

/** Runs a kernel along a dimension, on the variable as floats and on lists that all lanes share. */
export function alongLanes(
  call: Call<LaneKernel>,
  { array, dims, dtype }: Variable,
  dim: string,
  lists: readonly Float64Array[],
): NDArray {
  const samples = isReal(dtype) && !isFloat(dtype) ? convert(array, "float64") : array;
  return mapLanes(call, [samples, ...sharedByLanes(lists, dims, dim)], dims.indexOf(dim));
}

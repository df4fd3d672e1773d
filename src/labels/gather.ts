import { DenseArray } from "../array/dense.js";
import { whereKernel } from "../array/logic.js";
import { rowMajorStrides, sizeOf } from "../array/shape.js";
import { elementwise, index, reshape } from "../backend/primitives.js";
import { positionsAlong } from "./find-variable.js";
import { promote } from "./promote.js";
import { Variable } from "./variable.js";

export type Sizes = ReadonlyMap<string, number>;

/** A choice of elements: for each point of the dimensions `to`, a row-major position in `from`. */
export interface Gather {
  readonly from: Sizes;
  readonly to: Sizes;
  readonly positions: ArrayLike<number>;
}

/** The variable, which has all the dimensions `from`, with those of `to` in their place. */
export function gather(variable: Variable, { from, to, positions }: Gather): Variable {
  const first = variable.dims.findIndex((dim) => from.has(dim));
  const axis = Math.max(first, 0);
  const others = variable.dims.filter((dim) => !from.has(dim));
  const around = <T>(items: readonly T[], middle: Iterable<T>): T[] => [
    ...items.slice(0, axis),
    ...middle,
    ...items.slice(axis),
  ];
  const shape = others.map((dim) => variable.shape[variable.dims.indexOf(dim)]);
  const ordered = variable.arrayOver(around(others, from.keys()));
  const flat = reshape(ordered, around(shape, [sizeOf([...from.values()])]));
  const taken = index(
    flat,
    flat.shape.map((_, each) => (each === axis ? positions : undefined)),
  );
  return variable.with({
    dims: around(others, to.keys()),
    array: reshape(taken, around(shape, to.values())),
  });
}

/** The reverse of `gather`: the variable with values at the chosen elements. The last repeat wins. */
export function scatter(op: string, variable: Variable, choice: Gather, given: Variable): Variable {
  const { from, to, positions } = choice;
  if (positions.length === 0) return variable;
  const [old, values] = promote(op, [variable, given]);
  const chosen = new DenseArray("bool", [...from.values()]);
  const sources = new Int32Array(chosen.size);
  for (let i = 0; i < positions.length; i++) {
    chosen.storage[positions[i]] = 1;
    sources[positions[i]] = i;
  }
  const varies = values.dims.some((dim) => to.has(dim));
  const stretched = values.stretch([...new Set([...values.dims, ...to.keys()])], to);
  const spread = varies ? gather(stretched, { from: to, to: from, positions: sources }) : values;
  const operands = [new Variable([...from.keys()], chosen), spread, old];
  const arrays = operands.map((operand) => operand.arrayOver(variable.dims));
  return old.computed(variable.dims, elementwise({ kernel: whereKernel, params: null }, arrays));
}

/**
 * What arrays of positions choose from a variable, point by point. A dimension that the variable
 * shares with them is paired with theirs.
 */
export function choosePoints(variable: Variable, points: ReadonlyMap<string, Variable>): Gather {
  const to = new Map<string, number>();
  for (const dim of variable.dims) {
    const indexer = points.get(dim);
    indexer?.dims.forEach((each, axis) => to.set(each, indexer.shape[axis]));
  }
  const sizes = variable.dims.map((dim, axis) => [dim, variable.shape[axis]] as const);
  const from = new Map(sizes.filter(([dim]) => points.has(dim) || to.has(dim)));
  const positions = new Float64Array(sizeOf([...to.values()]));
  const strides = rowMajorStrides([...from.values()]);
  [...from].forEach(([dim, size], axis) => {
    const indexer = points.get(dim) ?? positionsAlong(dim, size);
    const along = indexer.stretch([...to.keys()], to).data as ArrayLike<number>;
    for (let i = 0; i < positions.length; i++) positions[i] += along[i] * strides[axis];
  });
  return { from, to, positions };
}

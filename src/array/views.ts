import { flatten, take } from "./copy.js";
import { DenseArray, strideAlong } from "./dense.js";
import { sameItems, type Shape } from "./shape.js";
import { coalesce } from "./walk.js";

/** Evenly stepped positions. The step may be negative. */
export interface Range {
  readonly start: number;
  readonly step: number;
  readonly length: number;
}

/** What to take along one axis, already in bounds. A number drops the axis; `undefined` is all. */
export type AxisIndex = number | Range | ArrayLike<number> | undefined;

export function isRange(index: AxisIndex): index is Range {
  return typeof index === "object" && "step" in index;
}

/** The shape that is left by indexing each axis on its own. */
export function indexedShape(shape: Shape, indexes: readonly AxisIndex[]): number[] {
  return shape.flatMap((length, axis) => {
    const index = indexes[axis];
    return typeof index === "number" ? [] : [index?.length ?? length];
  });
}

/** Indexes each axis on its own. Numbers and ranges give a view; only lists copy. */
export function indexDense(a: DenseArray, indexes: readonly AxisIndex[]): DenseArray {
  const shape: number[] = [];
  const strides: number[] = [];
  const lists: [axis: number, positions: ArrayLike<number>][] = [];
  let offset = a.offset;
  a.strides.forEach((stride, axis) => {
    const index = indexes[axis];
    if (typeof index === "number") offset += index * stride;
    else if (isRange(index)) {
      offset += index.start * stride;
      shape.push(index.length);
      strides.push(index.step * stride);
    } else {
      if (index) lists.push([shape.length, index]);
      shape.push(a.shape[axis]);
      strides.push(stride);
    }
  });
  const view = a.view(shape, strides, offset);
  return lists.reduce((part, [axis, positions]) => take(part, axis, positions), view);
}

export function permuteDense(a: DenseArray, axes: readonly number[]): DenseArray {
  return a.view(
    axes.map((axis) => a.shape[axis]),
    axes.map((axis) => a.strides[axis]),
  );
}

export function broadcastDense(a: DenseArray, shape: Shape): DenseArray {
  if (sameItems(a.shape, shape)) return a;
  return a.view(
    shape,
    shape.map((_, axis) => strideAlong(a, axis)),
  );
}

/** The same elements in another shape: a view, unless a new axis spans unevenly strided ones. */
export function reshapeDense(a: DenseArray, shape: Shape): DenseArray {
  const runs = coalesce(a.shape.map((size, axis) => ({ size, strides: [a.strides[axis]] })));
  const strides = shape.map(() => 0);
  let left = 1;
  let stride = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis] === 1) continue;
    const run = left === 1 ? runs.pop() : undefined;
    if (run) {
      left = run.size;
      stride = run.strides[0];
    }
    if (a.size === 0 || left % shape[axis] !== 0) return new DenseArray(a.dtype, shape, flatten(a));
    strides[axis] = stride;
    stride *= shape[axis];
    left /= shape[axis];
  }
  return a.view(shape, strides);
}

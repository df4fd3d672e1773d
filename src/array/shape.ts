import { DimwiseError } from "../errors/error.js";

export type Shape = readonly number[];

/** The most dimensions that an array may have, as in NumPy. */
export const MAX_DIMS = 64;

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function rowMajorStrides(shape: Shape): number[] {
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
    strides[axis] = stride;
  }
  return strides;
}

/** Whether two lists hold the same items in the same order. */
export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** The shape that holds all of these, which have one rank and may stretch where their length is 1. */
export function broadcastShapes(shapes: readonly Shape[]): number[] {
  const result = shapes[0].slice();
  for (let k = 1; k < shapes.length; k++) {
    const shape = shapes[k];
    const fits = shape.every((length, axis) => {
      if (result[axis] === 1) result[axis] = length;
      return length === 1 || length === result[axis];
    });
    if (!fits || shape.length !== result.length) {
      const given = shapes.map((each) => `[${each.join(", ")}]`).join(" and ");
      throw new DimwiseError("SHAPE_MISMATCH", `The shapes ${given} do not broadcast.`);
    }
  }
  return result;
}

/** The shape with one axis replaced by any number of others. */
export function replaceAxis<T>(items: readonly T[], axis: number, ...by: T[]): T[] {
  return [...items.slice(0, axis), ...by, ...items.slice(axis + 1)];
}

/** The index along each axis of the element at a row-major position. */
export function unravel(position: number, shape: Shape): number[] {
  return rowMajorStrides(shape).map((stride, axis) => Math.floor(position / stride) % shape[axis]);
}

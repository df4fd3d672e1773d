import { DimwiseError } from "../errors/error.js";
import { allocate, type DType, type Scalar, type Storage, widthOf } from "./dtype.js";
import { getScalar, scalarConverter, setScalar } from "./scalar.js";
import { rowMajorStrides, type Shape, sizeOf } from "./shape.js";

/** What the core knows of any array: dense, chunked, or a third party's. */
export interface NDArray {
  readonly dtype: DType;
  readonly shape: Shape;
}

/**
 * A strided view of flat storage. Strides and the offset count elements, so they are doubled to
 * find a complex number's slots. A stride may be negative, or 0 along a stretched axis.
 *
 * @example
 * new DenseArray("float64", [2, 2], Float64Array.of(1, 2, 3, 4)).at(2); // 3
 */
export class DenseArray implements NDArray {
  readonly size: number;
  readonly storage: Storage;
  readonly strides: readonly number[];

  /** Adopts the storage, or allocates zeros. Without strides it must fit the shape exactly. */
  constructor(
    readonly dtype: DType,
    readonly shape: Shape,
    storage?: Storage,
    strides?: readonly number[],
    readonly offset = 0,
  ) {
    this.size = sizeOf(shape);
    this.storage = storage ?? allocate(dtype, this.size);
    this.strides = strides ?? rowMajorStrides(shape);
    if (!strides && this.storage.length !== this.size * widthOf(dtype)) {
      throw new DimwiseError(
        "SHAPE_MISMATCH",
        `The shape [${shape.join(", ")}] holds ${this.size} values, but the data has ` +
          `${this.storage.length / widthOf(dtype)}. Correct the shape.`,
      );
    }
  }

  /** An array of the given values, each of which the dtype must be able to hold. */
  static of(dtype: DType, values: ArrayLike<Scalar>, shape: Shape = [values.length]): DenseArray {
    const storage = allocate(dtype, values.length);
    const convert = scalarConverter(dtype);
    for (let i = 0; i < values.length; i++) setScalar(storage, dtype, i, convert(values[i]));
    return new DenseArray(dtype, shape, storage);
  }

  /** Whether the elements lie side by side in row-major order. */
  get contiguous(): boolean {
    const { shape, strides } = this;
    for (let axis = shape.length - 1, run = 1; axis >= 0; run *= shape[axis--]) {
      if (shape[axis] > 1 && strides[axis] !== run) return this.size === 0;
    }
    return true;
  }

  /** The element at a row-major position. */
  at(position: number): Scalar {
    let at = this.offset;
    for (let axis = this.shape.length - 1; axis >= 0; axis--) {
      const index = position % this.shape[axis];
      at += index * this.strides[axis];
      position = (position - index) / this.shape[axis];
    }
    return getScalar(this.storage, this.dtype, at);
  }

  /** Another view of the same storage. */
  view(shape: Shape, strides: readonly number[], offset = this.offset): DenseArray {
    return new DenseArray(this.dtype, shape, this.storage, strides, offset);
  }
}

/** The array slot by slot: a complex array gains a last axis of its two parts. */
export function slotsOf(a: DenseArray): DenseArray {
  if (a.dtype !== "complex128") return a;
  const strides = [...a.strides.map((stride) => 2 * stride), 1];
  return new DenseArray("float64", [...a.shape, 2], a.storage, strides, 2 * a.offset);
}

/** The array's stride along an axis, or 0 where it stretches. */
export function strideAlong(a: DenseArray, axis: number): number {
  return a.shape[axis] === 1 ? 0 : a.strides[axis];
}

import { DenseArray, type NDArray, type Shape } from "dimwise";

/** A float64 array that lists its entries, each once, by their coordinates. All else is 0. */
export class SparseArray implements NDArray {
  readonly dtype = "float64";

  constructor(
    readonly shape: Shape,
    /** For each axis, the position of each entry along it. */
    readonly coordinates: readonly ArrayLike<number>[],
    readonly values: Float64Array,
  ) {}

  /** An array of the entries that `fill` adds, each at its row-major position. Repeats are summed. */
  static build(
    shape: Shape,
    fill: (add: (position: number, value: number) => void) => void,
  ): SparseArray {
    const entries = new Map<number, number>();
    fill((position, value) => entries.set(position, (entries.get(position) ?? 0) + value));
    const positions = Float64Array.from(entries.keys());
    const coordinates = stridesOf(shape).map((stride, axis) =>
      positions.map((at) => Math.floor(at / stride) % shape[axis]),
    );
    return new SparseArray(shape, coordinates, Float64Array.from(entries.values()));
  }

  static fromDense(a: DenseArray): SparseArray {
    return SparseArray.build(a.shape, (add) => {
      for (let at = 0; at < a.size; at++) if (a.at(at) !== 0) add(at, Number(a.at(at)));
    });
  }

  /** Each entry's row-major position in an array of this shape, which stretches where it is 1. */
  positionsIn(shape: Shape): Float64Array {
    const positions = new Float64Array(this.values.length);
    stridesOf(shape).forEach((stride, axis) => {
      const along = this.coordinates[axis];
      if (shape[axis] > 1)
        for (let i = 0; i < positions.length; i++) positions[i] += stride * along[i];
    });
    return positions;
  }

  /** The elements of a dense operand that meet the entries. */
  gather(a: DenseArray): DenseArray {
    const met = this.positionsIn(a.shape).map((at) => Number(a.at(at)));
    return new DenseArray("float64", [met.length], met);
  }

  toDense(): DenseArray {
    const dense = new DenseArray("float64", this.shape);
    this.positionsIn(this.shape).forEach((at, i) => (dense.storage[at] = this.values[i]));
    return dense;
  }

  /** What a printed DataArray shows in place of the values. */
  toString(): string {
    return `<sparse, ${this.values.length} entries>`;
  }
}

export function stridesOf(shape: Shape): number[] {
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((size, length) => size * length, 1));
}

import { flatten } from "../array/copy.js";
import type { DenseArray, NDArray } from "../array/dense.js";
import type { DType, Scalar, Storage } from "../array/dtype.js";
import { getScalar } from "../array/scalar.js";
import { MAX_DIMS, sameItems, type Shape, sizeOf } from "../array/shape.js";
import type { AxisIndex } from "../array/views.js";
import { toDense } from "../backend/dispatch.js";
import { broadcastTo, index, permute, reshape } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { showNames } from "../errors/show.js";
import { type Calendar, DEFAULT_CALENDAR } from "../time/calendar.js";
import { type Attrs, NO_ATTRS, toAttrs } from "./attrs.js";
import { type ElementType, type Nested, toValue, type Value } from "./value.js";

export interface VariableOptions {
  readonly attrs?: Attrs | undefined;
  /** How a file stored the values. Selection keeps it; computing new values does not. */
  readonly encoding?: Attrs | undefined;
  /** The calendar of datetimes, by default the proleptic Gregorian. */
  readonly calendar?: Calendar | undefined;
}

/**
 * An array with named dimensions and attrs, but with no name or coordinates of its own.
 *
 * @example
 * new Variable(["x"], DenseArray.of("float64", [1, 2]), { attrs: { units: "m" } });
 */
export class Variable {
  readonly attrs: Attrs;
  readonly encoding: Attrs;
  readonly calendar: Calendar | undefined;
  #data: Storage | undefined;

  constructor(
    readonly dims: readonly string[],
    /** The values, in whichever backend holds them. */
    readonly array: NDArray,
    { attrs, encoding, calendar }: VariableOptions = {},
  ) {
    checkDims(dims, array.shape);
    this.attrs = attrs ? toAttrs(attrs) : NO_ATTRS;
    this.encoding = encoding ? toAttrs(encoding) : NO_ATTRS;
    this.calendar = array.dtype === "datetime" ? (calendar ?? DEFAULT_CALENDAR) : undefined;
  }

  get dtype(): DType {
    return this.array.dtype;
  }

  get shape(): Shape {
    return this.array.shape;
  }

  get size(): number {
    return sizeOf(this.array.shape);
  }

  /** The values as a strided array in memory. */
  get dense(): DenseArray {
    return toDense(this.array);
  }

  /** The values as they are stored, flat and row-major. Read-only by contract. */
  get data(): Storage {
    return (this.#data ??= flatten(this.dense));
  }

  /** The values as nested arrays of native values. */
  get values(): Nested<Value> {
    return this.nest(toValue);
  }

  /** A function of each stored element, as nested arrays. */
  nest<T>(fn: (scalar: Scalar, type: ElementType) => T): Nested<T> {
    const { data, shape, dtype } = this;
    let next = 0;
    const visit = (axis: number): Nested<T> =>
      axis === shape.length
        ? fn(getScalar(data, dtype, next++), this)
        : Array.from({ length: shape[axis] }, () => visit(axis + 1));
    return visit(0);
  }

  /** A copy with some parts replaced. */
  with(changes: VariableOptions & { dims?: readonly string[]; array?: NDArray }): Variable {
    return new Variable(changes.dims ?? this.dims, changes.array ?? this.array, {
      attrs: changes.attrs ?? this.attrs,
      encoding: changes.encoding ?? this.encoding,
      calendar: changes.calendar ?? this.calendar,
    });
  }

  /** A variable of newly computed values: it has this one's calendar, but no encoding. */
  computed(dims: readonly string[], array: NDArray, attrs = this.attrs): Variable {
    return new Variable(dims, array, { attrs, calendar: this.calendar });
  }

  /** Indexes whichever of the dimensions it has, each on its own. */
  index(indexes: ReadonlyMap<string, AxisIndex>): Variable {
    const byAxis = this.dims.map((dim) => indexes.get(dim));
    if (byAxis.every((each) => each === undefined)) return this;
    const dims = this.dims.filter((_, axis) => typeof byAxis[axis] !== "number");
    return this.with({ dims, array: index(this.array, byAxis) });
  }

  /** The array with its axes in the order of `dims`, and length 1 along those that it lacks. */
  arrayOver(dims: readonly string[]): NDArray {
    if (sameItems(dims, this.dims)) return this.array;
    const axes = dims.map((dim) => this.dims.indexOf(dim));
    const present = axes.filter((axis) => axis >= 0);
    const shape = axes.map((axis) => (axis < 0 ? 1 : this.shape[axis]));
    return reshape(permute(this.array, present), shape);
  }

  /** A view with exactly these dimensions, which include its own, stretched along the new ones. */
  stretch(dims: readonly string[], sizes: ReadonlyMap<string, number>): Variable {
    if (sameItems(dims, this.dims)) return this;
    const array = this.arrayOver(dims);
    const shape = dims.map((dim, axis) => sizes.get(dim) ?? array.shape[axis]);
    return this.with({ dims, array: broadcastTo(array, shape) });
  }
}

function checkDims(dims: readonly string[], shape: Shape): void {
  if (dims.length !== shape.length) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `Data of shape [${shape.join(", ")}] needs ${shape.length} dimension names, but got ` +
        `${showNames(dims)}. Give one name to each axis, or a shape for flat data.`,
    );
  }
  if (dims.length > MAX_DIMS) {
    const message = `An array has at most ${MAX_DIMS} dimensions, but got ${dims.length}.`;
    throw new DimwiseError("LIMIT_EXCEEDED", message);
  }
  if (dims.length > 1 && dims.some((dim, axis) => dims.indexOf(dim) !== axis)) {
    const message = `The dimensions ${showNames(dims)} repeat a name. Give each its own.`;
    throw new DimwiseError("NAME_CONFLICT", message);
  }
}

/** The dimensions of all the variables, in order of first appearance. */
export function unionOfDims(variables: readonly Variable[]): readonly string[] {
  const { dims } = variables[0];
  if (variables.every((v) => v.dims.every((dim) => dims.includes(dim)))) return dims;
  const union: string[] = [];
  for (const { dims } of variables)
    for (const dim of dims) if (!union.includes(dim)) union.push(dim);
  return union;
}

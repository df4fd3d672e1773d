import type { Matrix } from "ml-matrix";
import { DTYPES, type DType, type StorageOf } from "../array/dtype.js";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { defineOptions } from "../errors/options.js";
import { type Attrs, toAttrs } from "../labels/attrs.js";
import { toNames } from "../labels/container.js";
import { requireArray } from "../labels/find-variable.js";
import { Frame } from "../labels/frame.js";
import { assignToFrame } from "../labels/assign.js";
import type { CoordInputs, DataInput, DTypeOfData } from "../labels/input.js";
import { parseData } from "../labels/parse-data.js";
import type { Many } from "../labels/types.js";
import { type Nested, toValue, type ValueOf } from "../labels/value.js";
import { Variable } from "../labels/variable.js";
import { type Calendar, CALENDARS } from "../time/calendar.js";
import { toMatrix } from "../verbs/matrix.js";
import { parseJson } from "./dict/json.js";
import type { DataArrayDict, ToDictOptions } from "./dict/layout.js";
import { arrayFromDict } from "./dict/read.js";
import { arrayToDict } from "./dict/write.js";
import { constructors, topFrame } from "./labelled.js";
import { ArrayMethods } from "./methods/array.js";

/** One immutable array with named dimensions `D`, the dtype `T`, coordinates and attrs. */
export class DataArray<
  out D extends string = string,
  out T extends DType = DType,
> extends ArrayMethods {
  get kind(): "DataArray" {
    return "DataArray";
  }

  get name(): string | undefined {
    return topFrame(this).name;
  }

  /** The dimensions, values and attrs, without the name and coordinates. */
  get variable(): Variable {
    return topFrame(this).variable;
  }

  get dims(): readonly D[] {
    return this.variable.dims.slice() as D[];
  }

  get shape(): readonly number[] {
    return this.variable.shape.slice();
  }

  get ndim(): number {
    return this.variable.dims.length;
  }

  get size(): number {
    return this.variable.size;
  }

  get dtype(): T {
    return this.variable.dtype as T;
  }

  /** The calendar of datetimes. */
  get calendar(): Calendar | undefined {
    return this.variable.calendar;
  }

  /** The values as they are stored, flat and row-major. They may be shared: never write to them. */
  get data(): StorageOf[T] {
    return this.variable.data as StorageOf[T];
  }

  /** The values as nested arrays of numbers, booleans, Dates and so on. */
  get values(): Nested<ValueOf[T]> {
    return this.variable.values as Nested<ValueOf[T]>;
  }

  /** The value of an array that has only one. */
  item(): ValueOf[T] {
    const { variable } = this;
    if (variable.size === 1) return toValue(variable.dense.at(0), variable) as ValueOf[T];
    const message = `item: expected one value, but the array has ${variable.size}. Select one, or read values.`;
    throw new DimwiseError("SHAPE_MISMATCH", message);
  }

  /** A coordinate, or one derived from a time such as `"time.month"`. */
  get(name: string): DataArray<D> {
    return constructors.array(requireArray("get", topFrame(this), name)) as DataArray<D>;
  }

  /** A copy as an ml-matrix `Matrix`, with the first dimension down the rows. */
  toMatrix(): Matrix {
    return toMatrix(this);
  }

  /** Reads what `toDict` or xarray's `to_dict` writes. A fault is reported with its path. */
  static fromDict(dict: unknown): DataArray {
    return constructors.array(arrayFromDict("DataArray.fromDict", dict)) as DataArray;
  }

  /** Reads a dict from JSON text, which may hold the bare `NaN` and `Infinity` that Python writes. */
  static fromJSON(text: string): DataArray {
    return DataArray.fromDict(parseJson("DataArray.fromJSON", text));
  }

  toDict(options?: ToDictOptions): DataArrayDict {
    return arrayToDict(topFrame(this), options);
  }
}

constructors.array = (frame) => new DataArray(new Map().set("/", frame));

export interface DataArrayOptions<D extends string = string, T extends DType = DType> {
  /** A name for each axis. A single value needs none. */
  readonly dims?: Many<D>;
  /** The shape of flat data. */
  readonly shape?: readonly number[];
  readonly coords?: CoordInputs;
  readonly name?: string | undefined;
  readonly attrs?: Attrs;
  /** By default that of the data. With `"datetime"`, text is read as ISO 8601. */
  readonly dtype?: T;
  /** The calendar of datetimes, by default the proleptic Gregorian. */
  readonly calendar?: Calendar | undefined;
  /** How a file is to store the values. */
  readonly encoding?: Attrs;
}

const readOptions = defineOptions(() => ({
  dims: is.unknown().default([]),
  shape: is.array(is.int().min(0)).optional(),
  coords: is.unknown().optional(),
  name: is.string().optional(),
  attrs: is.unknown().optional(),
  dtype: is.oneOf(DTYPES).optional(),
  calendar: is.oneOf(CALENDARS).optional(),
  encoding: is.unknown().optional(),
}));

/**
 * Builds a DataArray from a single value, nested lists or a flat typed array, which is not copied.
 *
 * @example
 * dataArray([[1, 2, 3], [4, 5, 6]], { dims: ["y", "x"], coords: { x: [10, 20, 30] } });
 */
export function dataArray<
  Data extends DataInput,
  const D extends string = never,
  T extends DType = DTypeOfData<Data>,
>(data: Data, options?: DataArrayOptions<D, T>): DataArray<NoInfer<D>, NoInfer<T>> {
  const op = "dataArray";
  const { dims, shape, coords, name, attrs, encoding, calendar, ...rest } = readOptions(
    op,
    options,
  );
  const dtype = rest.dtype ?? (calendar && "datetime");
  const variable = new Variable(
    [...toNames(`${op}: dims`, dims)],
    parseData(op, data, { shape, dtype, calendar }),
    {
      attrs: toAttrs(attrs),
      encoding: toAttrs(encoding),
      calendar,
    },
  );
  const frame = Frame.ofArray(name, variable);
  return constructors.array(
    coords === undefined ? frame : assignToFrame(op, frame, { coords }),
  ) as DataArray<D, T>;
}

import { clone } from "../../array/copy.js";
import { type DType, DTYPES, isNumeric } from "../../array/dtype.js";
import { sameItems } from "../../array/shape.js";
import { isDense } from "../../backend/dispatch.js";
import { concatenate, elementwise } from "../../backend/primitives.js";
import type { DataArray } from "../../containers/data-array.js";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions, validate } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { astypeKernel } from "../../labels/astype.js";
import { withUnits } from "../../labels/attrs.js";
import { type Container, frameOf, mapFrames, requireDims, WRAP } from "../../labels/container.js";
import { positionsAlong } from "../../labels/find-variable.js";
import { Frame, mapVariables, without } from "../../labels/frame.js";
import type { DataInput, DTypeOfData } from "../../labels/input.js";
import { requireKind } from "../../labels/names.js";
import { parseData } from "../../labels/parse-data.js";
import { promote } from "../../labels/promote.js";
import { showScalar } from "../../labels/show-scalar.js";
import type { DimsOf, DTypeOf, Reshaped } from "../../labels/types.js";
import { unionOfDims, Variable } from "../../labels/variable.js";
import { type Calendar, CALENDARS, DEFAULT_CALENDAR } from "../../time/calendar.js";

export interface AstypeOptions {
  /** The calendar in which text or numbers become datetimes. */
  readonly calendar?: Calendar;
}

export interface CopyOptions<Data extends DataInput = DataInput> {
  /** Other values for a DataArray, nested in its shape or flat. */
  readonly data?: Data;
}

export interface ToDatasetOptions<D extends string = string, K extends string = string> {
  /** The name of the variable, by default the array's. */
  readonly name?: K;
  /** A dimension to split, giving a variable for each of its labels. */
  readonly dim?: D;
}

export interface ToDataArrayOptions {
  readonly name?: string;
}

/** X with the values Data, if there are any. */
export type Copied<X, Data> = [Data] extends [never]
  ? X
  : Reshaped<X, never, never, Extract<DTypeOfData<Data>, DType>>;

/** The Dataset of the array X, with the variables K. */
export type DatasetOf<X, K extends string> = Dataset<
  Readonly<Record<K, DataArray<DimsOf<X>, DTypeOf<X>>>>,
  DimsOf<X>
>;

const readAstype = defineOptions(() => ({ calendar: is.oneOf(CALENDARS).optional() }));
const readCopy = defineOptions(() => ({ data: is.unknown().optional() }));
const readName = defineOptions(() => ({ name: is.string().optional() }));
const readToDataset = defineOptions(() => ({
  name: is.string().min(1).optional(),
  dim: is.string().optional(),
}));

/**
 * Converts the values. A float is truncated to an integer, but one that does not fit is an error.
 * Text is parsed, and a time counts as milliseconds. A Dataset keeps the variables that are numeric
 * when the dtype is a time, and those that are not when it is numeric.
 *
 * @example
 * x.astype("float32");
 */
export function astype<X extends Container, T extends DType>(
  x: X,
  dtype: T,
  options?: AstypeOptions,
): Reshaped<X, never, never, T> {
  const op = "astype";
  const given = readAstype(op, options).calendar;
  if (!DTYPES.includes(dtype)) validate(op, is.oneOf(DTYPES), dtype);
  return mapFrames(op, x, (frame) => {
    const dataVars = mapVariables(frame.dataVars, (v) => {
      const foreign =
        !frame.isArray && dtype !== "string" && isNumeric(dtype) !== isNumeric(v.dtype);
      if (v.dtype === dtype || foreign) return v;
      const calendar = v.calendar ?? given ?? DEFAULT_CALENDAR;
      const array = elementwise({ kernel: astypeKernel, params: { dtype, calendar } }, [v.array]);
      const attrs = dtype === "bool" ? withUnits(v.attrs, undefined) : v.attrs;
      return new Variable(v.dims, array, { attrs, calendar });
    });
    return frame.with({ dataVars });
  });
}

/**
 * A copy that shares no memory with the original, so that a small view can let go of a large buffer.
 * With `data`, a DataArray of other values on the same coordinates.
 *
 * @example
 * x.copy({ data: new Float64Array(x.size) });
 */
export function copy<X extends Container, Data extends DataInput = never>(
  x: X,
  options?: CopyOptions<Data>,
): Copied<X, Data> {
  const op = "copy";
  const { data } = readCopy(op, options);
  if (data === undefined) {
    const own = (v: Variable): Variable =>
      isDense(v.array) ? v.with({ array: clone(v.array) }) : v;
    return mapFrames(op, x, (frame) => frame.map(own));
  }
  requireKind(op, x, ["DataArray"]);
  return mapFrames(op, x, ({ name, variable, coords }) => {
    const { dims, shape } = variable;
    const given = parseData(op, data, { calendar: variable.calendar });
    if (given.shape.length > 1 && !sameItems(given.shape, shape)) {
      const message = `${op}: the data has the shape ${show(given.shape)}, but the array ${show(shape)}.`;
      throw new DimwiseError("SHAPE_MISMATCH", `${message} Give it in that shape, or flat.`);
    }
    return Frame.ofArray(name, variable.computed(dims, parseData(op, given, { shape })), coords);
  });
}

/**
 * A Dataset of a DataArray: one variable, or with `dim` one for each label of that dimension.
 *
 * @example
 * x.toDataset({ name: "temperature" });
 */
export function toDataset<X extends Container, const K extends string = string>(
  x: X,
  options?: ToDatasetOptions<DimsOf<X>, K>,
): DatasetOf<X, K> {
  const op = "toDataset";
  const { name, dim } = readToDataset(op, options);
  const frame = frameOf(op, x);
  const wrap = (result: Frame): DatasetOf<X, K> => x[WRAP](result) as DatasetOf<X, K>;
  if (options !== undefined) requireKind(op, x, ["DataArray"]);
  if (!frame.isArray) return wrap(frame);
  const { variable, coords } = frame;
  if (dim === undefined) {
    const key = name ?? frame.name;
    if (key !== undefined)
      return wrap(new Frame({ dataVars: new Map().set(key, variable), coords }));
    throw new DimwiseError("INVALID_ARGUMENT", `${op}: the array has no name. Pass { name: "v" }.`);
  }
  requireDims(op, dim, x);
  if (name !== undefined) {
    throw new DimwiseError(
      "INVALID_OPTION",
      `${op}: the labels of dim give the names. Leave out name.`,
    );
  }
  const labels = frame.labelsOf(dim) ?? positionsAlong(dim, frame.sizeOf(dim));
  const dataVars = new Map<string, Variable>();
  for (let at = 0; at < labels.size; at++) {
    const label = labels.dense.at(at);
    const key = typeof label === "string" ? label : showScalar(label, labels);
    if (dataVars.has(key)) {
      const message = `${op}: ${show(dim)} repeats the label ${show(key)}, which can name only one variable.`;
      throw new DimwiseError("DUPLICATE_LABELS", `${message} Relabel it with assignCoords.`);
    }
    dataVars.set(key, variable.index(new Map([[dim, at]])));
  }
  return wrap(new Frame({ dataVars, coords: without(coords, [dim]), attrs: variable.attrs }));
}

/**
 * The data variables of a Dataset in one array, along a new first dimension labelled by their names.
 *
 * @example
 * ds.toDataArray("variable");
 */
export function toDataArray<X extends Container, const D extends string = "variable">(
  x: X,
  dim: D = "variable" as D,
  options?: ToDataArrayOptions,
): DataArray<DimsOf<X> | D> {
  const op = "toDataArray";
  const { name } = readName(op, options);
  validate(`${op}: dim`, is.string(), dim);
  requireKind(op, x, ["Dataset"]);
  const frame = frameOf(op, x);
  if (frame.dataVars.size === 0 || frame.sizes.has(dim) || frame.coords.has(dim)) {
    const fault = frame.dataVars.size === 0 ? "has no data variables" : `already has ${show(dim)}`;
    const message = `${op}: the Dataset ${fault}, but it needs variables, and a new name for their dimension.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const variables = promote(op, [...frame.dataVars.values()]);
  const dims = [dim, ...unionOfDims(variables)];
  const arrays = variables.map((variable) => variable.stretch(dims, frame.sizes).array);
  const labels = new Variable([dim], parseData(op, [...frame.dataVars.keys()]));
  const variable = variables[0].computed(dims, concatenate(arrays, 0), frame.attrs);
  const result = Frame.ofArray(name, variable, new Map(frame.coords).set(dim, labels));
  return x[WRAP](result) as DataArray<DimsOf<X> | D>;
}

/**
 * The position of a dimension among a DataArray's.
 *
 * @example
 * x.getAxisNum("time"); // 0
 */
export function getAxisNum<X extends Container>(x: X, dim: DimsOf<X>): number {
  const op = "getAxisNum";
  requireKind(op, x, ["DataArray"]);
  return frameOf(op, x).variable.dims.indexOf(requireDims(op, [dim], x)[0]);
}

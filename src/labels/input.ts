import type { NDArray } from "../array/dense.js";
import type { DType, Storage } from "../array/dtype.js";
import type { DataArray } from "../containers/data-array.js";
import { DimwiseError } from "../errors/error.js";
import { isList, isPlainObject, show, showNames } from "../errors/show.js";
import { type Attrs, toAttrs } from "./attrs.js";
import { frameOf, isContainer, toNames } from "./container.js";
import { Frame } from "./frame.js";
import { isNDArray, parseData } from "./parse-data.js";
import type { Many } from "./types.js";
import type { Value } from "./value.js";
import { Variable } from "./variable.js";

type NestedInput = Value | Storage | readonly NestedInput[];

/** A single value, nested lists, a flat typed array, or an array of some backend. */
export type DataInput = NestedInput | NDArray;

/** A DataArray, a single value, or `[dims, data, attrs?]`. */
export type VariableInput =
  DataArray | Variable | Value | readonly [dims: Many<string>, data: DataInput, attrs?: Attrs];

/** As a variable, or a bare list of labels for the dimension of the coordinate's name. */
export type CoordInput = VariableInput | Storage | readonly Value[];

export type VariableInputs = Readonly<Record<string, VariableInput>>;
export type CoordInputs = Readonly<Record<string, CoordInput>>;

/** The dtype that some data has unless told otherwise. */
export type DTypeOfData<Data> = Data extends { readonly dtype: infer T extends DType }
  ? T
  : Data extends { readonly [Symbol.toStringTag]: infer Tag }
    ? Tag extends `${"Big" | ""}${infer Name}Array`
      ? Extract<DType, Lowercase<Name>>
      : DType
    : DTypeOfLeaf<Leaf<Data>>;

type Leaf<Data, Depth extends unknown[] = []> = Depth["length"] extends 8
  ? unknown
  : Data extends readonly (infer Item)[]
    ? Leaf<Item, [...Depth, 0]>
    : Data;

type DTypeOfLeaf<L> = [L] extends [number | null]
  ? "float64"
  : [L] extends [boolean]
    ? "bool"
    : [L] extends [string | null]
      ? "string"
      : [L] extends [Date | null]
        ? "datetime"
        : [L] extends [bigint]
          ? "int64" | "uint64"
          : DType;

/** The dimensions of a variable that is given under the name K. */
export type DimsOfInput<Input, K = never> = Input extends { readonly dims: readonly (infer D)[] }
  ? D & string
  : Input extends readonly [
        infer Dims extends Many<string>,
        (ArrayLike<unknown> & object) | NDArray,
        unknown?,
      ]
    ? Dims extends readonly (infer D extends string)[]
      ? D
      : Dims
    : Input extends ArrayLike<unknown> & object
      ? K & string
      : never;

/** The DataArray that an input becomes. */
export type ArrayOfInput<Input> = DataArray<
  DimsOfInput<Input> & string,
  DTypeOfData<Input extends readonly [unknown, infer Data, unknown?] ? Data : Input>
>;

/** The dimensions of some variables or coordinates. */
export type DimsOfInputs<Inputs> = {
  [K in keyof Inputs]: DimsOfInput<Inputs[K], K>;
}[keyof Inputs] &
  string;

/**
 * The dimensions that some coordinates bring. One whose dimensions are not known stands for that of its
 * own name, since `string` would swallow the names of the others.
 */
export type DimsOfCoords<Inputs> = {
  [K in keyof Inputs]: string extends DimsOfInput<Inputs[K], K> ? K : DimsOfInput<Inputs[K], K>;
}[keyof Inputs] &
  string;

/** Whether a list is `[dims, data, attrs?]`, which no list of labels can be taken for. */
function isTuple(input: unknown): input is [unknown, unknown, unknown?] {
  if (!Array.isArray(input) || input.length < 2 || input.length > 3) return false;
  const [dims, data] = input as unknown[];
  if (Array.isArray(dims)) return dims.every((dim) => typeof dim === "string");
  return typeof dims === "string" && (isList(data) || isNDArray(data));
}

/** An input as an array's frame, with any coordinates that it brings along. */
export function parseVariable(op: string, name: string, input: unknown, isCoord: boolean): Frame {
  const subject = `${op}: ${show(name)}`;
  if (input instanceof Variable) return Frame.ofArray(name, input);
  const given = isContainer(input) && input.kind === "DataArray" ? frameOf(op, input) : input;
  if (given instanceof Frame) return Frame.ofArray(name, given.variable, given.coords);
  if (isTuple(input)) {
    const [dims, data, attrs] = [[...toNames(subject, input[0])], input[1], toAttrs(input[2])];
    const array = parseData(subject, data);
    if (dims.length === array.shape.length) {
      return Frame.ofArray(name, new Variable(dims, array, { attrs }));
    }
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${subject} has the dimensions ${showNames(dims)}, but data of shape [${array.shape.join(", ")}]. ` +
        `Nest the data once for each, or use dataArray(flat, { dims, shape }).`,
    );
  }
  const array = parseData(subject, input);
  if (array.shape.length > Number(isCoord)) {
    const message = `${subject} is a list whose dimensions have no names. Give it as [dims, data].`;
    throw new DimwiseError("INVALID_DATA", message);
  }
  return Frame.ofArray(name, new Variable(array.shape.length > 0 ? [name] : [], array));
}

/** The entries of an object of names, which is what the verb must have been given. */
export function entriesOf(op: string, given: unknown): [string, unknown][] {
  if (isPlainObject(given)) return Object.entries(given);
  const message = `${op}: expected an object with names as its keys, but got ${show(given)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

import type { NDArray } from "../array/dense.js";
import type { DType, Storage } from "../array/dtype.js";
import type { DataArray } from "../containers/data-array.js";
import { DimwiseError } from "../errors/error.js";
import { isList, isPlainObject, show, showNames } from "../errors/show.js";
import { alignFrames, type JoinOptions } from "./align.js";
import { type Attrs, toAttrs } from "./attrs.js";
import { frameOf, isContainer, toNames } from "./container.js";
import { Frame, mapVariables } from "./frame.js";
import { isNDArray, parseData } from "./parse-data.js";
import type { Many } from "./types.js";
import type { Value } from "./value.js";
import { Variable } from "./variable.js";
import { mergeCoords } from "./zip.js";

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
  if (isContainer(input) && input.kind === "DataArray") {
    const { variable, coords } = frameOf(op, input);
    return Frame.ofArray(name, variable, coords);
  }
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

/**
 * The frame with data variables and coordinates added or replaced. Those given as DataArrays are
 * aligned with it and bring their coordinates; the frame's own win where they differ.
 */
export function assignToFrame(
  op: string,
  base: Frame,
  { dataVars = {}, coords = {} }: { dataVars?: unknown; coords?: unknown },
  options?: JoinOptions,
): Frame {
  const added = [
    ...entriesOf(op, coords).map(([name, input]) => ({ name, input, asCoord: true })),
    ...entriesOf(op, dataVars).map(([name, input]) => ({ name, input, asCoord: false })),
  ];
  const replaced = new Set<string>();
  const frames = added.map(({ name, input, asCoord }) => {
    if (replaced.has(name)) {
      const message = `${op}: ${show(name)} is both a data variable and a coordinate. Rename one.`;
      throw new DimwiseError("NAME_CONFLICT", message);
    }
    replaced.add(name);
    const frame = parseVariable(op, name, input, asCoord || base.coords.has(name));
    const { variable } = frame;
    if (!asCoord && !base.coords.has(name) && !variable.dims.includes(name)) return frame;
    if (base.isArray && variable.dims.some((dim) => !base.sizes.has(dim))) {
      throw new DimwiseError(
        "UNKNOWN_DIMENSION",
        `${op}: the coordinate ${show(name)} lies along ${showNames(variable.dims)}, but the array's ` +
          `dimensions are ${showNames(base.sizes.keys())}. Give it as [dims, data] along those.`,
      );
    }
    // Labels that replace the frame's own stand for themselves, whatever they were derived from.
    const brought = mapVariables(frame.coords, (coord, key) => (key === name ? undefined : coord));
    return new Frame({ coords: brought.set(name, variable) });
  });
  const drop = (v: Variable, name: string): Variable | undefined =>
    replaced.has(name) ? undefined : v;
  const rest = base.isArray
    ? base.with({ coords: mapVariables(base.coords, drop) })
    : base.map(drop);
  const [kept, ...aligned] = alignFrames(op, [rest, ...frames], options);

  const ownNames = (name: string): boolean => replaced.has(name) || kept.coords.has(name);
  const strangers = aligned.map((frame) =>
    frame.with({
      coords: mapVariables(frame.coords, (v, name) => (ownNames(name) ? undefined : v)),
    }),
  );
  const nextVars = new Map([...base.dataVars, ...kept.dataVars]);
  const nextCoords = new Map([...base.coords, ...kept.coords]);
  added.forEach(({ name }, i) => {
    const frame = aligned[i];
    if (frame.isArray) nextVars.set(name, frame.variable);
    else nextCoords.set(name, frame.coords.get(name) as Variable);
    if (!frame.isArray && !base.isArray) nextVars.delete(name);
  });
  for (const [name, coord] of mergeCoords(op, [kept, ...strangers], "error")) {
    if (!nextCoords.has(name) && !nextVars.has(name)) nextCoords.set(name, coord);
  }
  return kept.with({ dataVars: nextVars, coords: nextCoords });
}

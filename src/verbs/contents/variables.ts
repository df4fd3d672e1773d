import type { DataArray } from "../../containers/data-array.js";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Attrs, attrsEqual } from "../../labels/attrs.js";
import { type Container, mapFrames, toNames } from "../../labels/container.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { entriesOf } from "../../labels/input.js";
import { requireKind, requireNames } from "../../labels/names.js";
import type { Many, Named, Vars } from "../../labels/types.js";
import type { Variable } from "../../labels/variable.js";

/** X with only the data variables K. */
export type WithOnly<X, K> =
  X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<{ readonly [P in keyof V as string extends P ? P : P & K]: V[P] }, C>
    : X;

/** X without the data variables K. */
export type Without<X, K> =
  X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<{ readonly [P in keyof V as Exclude<P, K>]: V[P] }, C>
    : X;

/** X as a Dataset whose variables depend on values; a tree stays one. */
export type SomeVars<X> = X extends { readonly kind: "DataTree" } ? X : Dataset;

/** The result of `resetCoords`, in which K are the names and Drop is the option. */
export type Reset<X, K extends string, Drop> = Drop extends true
  ? X
  : X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<V & Readonly<Record<K, DataArray>>, C>
    : SomeVars<X>;

export interface DropOptions {
  /** Whether one that is absent is an error. Default `"raise"`. */
  readonly errors?: "raise" | "ignore";
}

export interface ResetCoordsOptions<Drop extends boolean = boolean> {
  /** Whether to discard the coordinates. Default `false`. */
  readonly drop?: Drop;
}

const readDrop = defineOptions(() => ({ errors: is.oneOf(["raise", "ignore"]).optional() }));
const readReset = defineOptions(() => ({ drop: is.boolean().default(false) }));

type Test = (variable: Variable, name: string) => boolean;

const filter = (variables: Frame["coords"], test: Test): Map<string, Variable> =>
  mapVariables(variables, (variable, name) => (test(variable, name) ? variable : undefined));

/** The chosen variables, with the coordinates that apply to them. */
function keepOnly(frame: Frame, chosen: Test): Frame {
  const dataVars = filter(frame.dataVars, chosen);
  const kept = [...dataVars.values(), ...filter(frame.coords, chosen).values()];
  const dims = new Set(kept.flatMap((variable) => variable.dims));
  const coords = filter(frame.coords, (coord) => coord.dims.every((dim) => dims.has(dim)));
  return frame.with({ dataVars, coords });
}

/** `keepOnly` in each node. One that has children keeps the coordinates that they inherit. */
function keepInNodes(op: string, x: Container, chosen: Test): Container {
  requireKind(op, x, ["Dataset", "DataTree"]);
  return mapFrames(op, x, (frame) =>
    x.kind === "DataTree"
      ? frame.with({ dataVars: filter(frame.dataVars, chosen) })
      : keepOnly(frame, chosen),
  );
}

/**
 * Keeps the named variables, in that order, with the coordinates that apply to them.
 *
 * @example
 * ds.select(["u", "v"]);
 */
export function select<X extends Container, const K extends string>(
  x: X,
  names: Many<K>,
): WithOnly<X, K> {
  const wanted = requireNames("select", names, x);
  const kept = keepInNodes("select", x, (_, name) => wanted.includes(name));
  return mapFrames("select", kept, (frame) => {
    const entries = [...frame.dataVars].sort(([a], [b]) => wanted.indexOf(a) - wanted.indexOf(b));
    return frame.with({ dataVars: new Map(entries) });
  });
}

/**
 * Keeps the variables whose attrs have these values, or pass these tests.
 *
 * @example
 * ds.filterByAttrs({ units: "K", standard_name: (name: unknown) => name !== undefined });
 */
export function filterByAttrs<X extends Container>(x: X, attrs: Attrs): SomeVars<X> {
  const tests = entriesOf("filterByAttrs", attrs);
  const passes = (variable: Variable): boolean =>
    tests.every(([key, test]) => {
      const value = Object.hasOwn(variable.attrs, key) ? variable.attrs[key] : undefined;
      if (typeof test !== "function") return attrsEqual(value, test);
      return (test as (value: unknown) => unknown)(value);
    });
  return keepInNodes("filterByAttrs", x, passes) as SomeVars<X>;
}

/**
 * Removes variables or coordinates.
 *
 * @example
 * ds.dropVars(["flag", "height"]);
 */
export function dropVars<X extends Container, const A extends Many<string>>(
  x: X,
  names: A,
  options?: DropOptions,
): Without<X, Named<A>> {
  const op = "dropVars";
  const ignore = readDrop(op, options).errors === "ignore";
  const dropped = new Set(ignore ? toNames(op, names) : requireNames(op, names, x));
  const stays: Test = (_, name) => !dropped.has(name);
  return mapFrames(op, x, (frame) =>
    frame.with({
      dataVars: frame.isArray ? frame.dataVars : filter(frame.dataVars, stays),
      coords: filter(frame.coords, stays),
    }),
  );
}

/**
 * Turns data variables into coordinates.
 *
 * @example
 * ds.setCoords(["lat", "lon"]);
 */
export function setCoords<X extends Container, const A extends Many<string>>(
  x: X,
  names: A,
): Without<X, Named<A>> {
  const op = "setCoords";
  requireKind(op, x, ["Dataset", "DataTree"]);
  const moved = new Set(requireNames(op, names, x));
  return mapFrames(op, x, (frame) =>
    frame.with({
      dataVars: filter(frame.dataVars, (_, name) => !moved.has(name)),
      coords: new Map([...frame.coords, ...filter(frame.dataVars, (_, name) => moved.has(name))]),
    }),
  );
}

/**
 * Turns coordinates into data variables, or drops them; by default all that label no dimension. A
 * DataArray becomes a Dataset unless they are dropped.
 *
 * @example
 * x.resetCoords("height", { drop: true });
 */
export function resetCoords<
  X extends Container,
  const K extends string = string,
  Drop extends boolean = false,
>(x: X, names?: Many<K>, options?: ResetCoordsOptions<Drop>): Reset<X, K, Drop> {
  const op = "resetCoords";
  const { drop } = readReset(op, options);
  const given = names === undefined ? undefined : requireNames(op, names, x);
  return mapFrames(op, x, (frame) => {
    const labelling = given?.find((name) => frame.labelsOf(name));
    if (labelling !== undefined) {
      const message = `${op}: ${show(labelling)} labels a dimension, so it cannot be a data variable.`;
      throw new DimwiseError("INVALID_ARGUMENT", `${message} Remove it with dropVars.`);
    }
    const moves: Test = (_, name) => given?.includes(name) ?? !frame.labelsOf(name);
    const coords = filter(frame.coords, (coord, name) => !moves(coord, name));
    if (drop) return frame.with({ coords });
    if (frame.isArray && (frame.name === undefined || frame.coords.has(frame.name))) {
      const message = `${op}: the array needs a name of its own to go into a Dataset.`;
      throw new DimwiseError("INVALID_ARGUMENT", `${message} Rename it, or pass { drop: true }.`);
    }
    const dataVars = new Map([...filter(frame.coords, moves), ...frame.dataVars]);
    return frame.with({ dataVars, coords, isArray: false });
  });
}

import type { Dataset } from "../../containers/dataset.js";
import { readJoin, type JoinOptions } from "../../labels/align.js";
import { type Attrs, toAttrs } from "../../labels/attrs.js";
import { assignToFrame } from "../../labels/assign.js";
import { type Container, mapFrames, nodesOf, zipFrames } from "../../labels/container.js";
import { Frame } from "../../labels/frame.js";
import {
  type ArrayOfInput,
  type CoordInput,
  type DimsOfCoords,
  type DimsOfInputs,
  entriesOf,
  parseVariable,
  type VariableInput,
} from "../../labels/input.js";
import { requireKind, requireNames } from "../../labels/names.js";
import { parentPath } from "../../labels/path.js";
import { checkTolerance } from "../../labels/tolerance.js";
import type { Vars } from "../../labels/types.js";

/** Inputs by name, of which any may be a function of the object X. */
export type InputsOn<X, Input> = Readonly<Record<string, Input | ((x: X) => Input)>>;

/** The inputs I once their functions have been called. */
export type Called<I> = { [K in keyof I]: I[K] extends (x: never) => infer R ? R : I[K] };

/**
 * Adds inputs to the object. A function among them gets the object with the inputs before it, and
 * those between functions are added together, so that they can change a dimension's length.
 */
function addInTurn<X extends Container>(
  op: string,
  x: X,
  inputs: unknown,
  add: (y: X, entries: [string, unknown][]) => X,
): X {
  let entries: [string, unknown][] = [];
  let result = x;
  for (const [name, input] of entriesOf(op, inputs)) {
    const lazy = typeof input === "function";
    if (lazy && entries.length > 0) [result, entries] = [add(result, entries), []];
    entries.push([name, lazy ? (input as (y: X) => unknown)(result) : input]);
  }
  return add(result, entries);
}

/** X with the variables I added or replaced. */
export type Assigned<X, I> =
  X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<
        {
          readonly [K in keyof V | keyof I]: K extends keyof I
            ? ArrayOfInput<I[K]>
            : V[K & keyof V];
        },
        C | DimsOfInputs<I>
      >
    : X;

/** X with the data variables of Y added or replaced. */
export type Updated<X, Y> = Y extends { readonly dataVars: infer W } ? Assigned<X, W> : X;

/** X with the coordinates I, which may bring a Dataset new dimensions. */
export type WithCoords<X, I> =
  X extends Dataset<infer V extends Vars, infer C> ? Dataset<V, C | DimsOfCoords<I>> : X;

/**
 * Adds or replaces data variables; in a tree, those of its top node. A function gets the object, with
 * the variables listed before it.
 *
 * @example
 * ds.assign({ speed: (d) => d.get("u").abs(), height: 10 });
 */
export function assign<X extends Container, const I extends InputsOn<X, VariableInput>>(
  x: X,
  dataVars: I,
  options?: JoinOptions,
): Assigned<X, Called<I>> {
  const op = "assign";
  const join = readJoin(op, options);
  requireKind(op, x, ["Dataset", "DataTree"]);
  const result = addInTurn(op, x, dataVars, (y, entries) => {
    const inputs = { dataVars: Object.fromEntries(entries) };
    return mapFrames(op, y, (frame, path) =>
      path === "/" ? assignToFrame(op, frame, inputs, join) : frame,
    );
  });
  checkTolerance(op, join.tolerance, [result]);
  return result as Assigned<X, Called<I>>;
}

/**
 * Adds the variables and coordinates of another Dataset or tree. Its variables replace those of the
 * same name.
 *
 * @example
 * ds.update(corrections);
 */
export function update<X extends Container, Y extends Container>(
  x: X,
  other: Y,
  options?: JoinOptions,
): Updated<X, Y> {
  const op = "update";
  const join = readJoin(op, options);
  requireKind(op, x, ["Dataset", "DataTree"]);
  requireKind(op, other, x.kind === "DataTree" ? ["Dataset", "DataTree"] : ["Dataset"]);
  checkTolerance(op, join.tolerance, [x, other]);
  return zipFrames(op, [x, other], ([frame, added], path) => {
    if (other.kind === "Dataset" && path !== "/") return frame;
    const arrays = (names: Frame["coords"]): unknown =>
      Object.fromEntries([...names].map(([k, v]) => [k, Frame.ofArray(k, v, added.coords)]));
    // Labels that both have are matched, not replaced.
    const coords = new Map([...added.coords].filter(([name]) => !frame.labelsOf(name)));
    const inputs = { dataVars: arrays(added.dataVars), coords: arrays(coords) };
    return assignToFrame(op, frame, inputs, join);
  });
}

/**
 * Adds or replaces coordinates. In a tree, each goes to the highest nodes that have its dimensions.
 * A function gets the object, with the coordinates listed before it.
 *
 * @example
 * x.assignCoords({ x: [10, 20, 30], depth: ["x", [5, 7, 4], { units: "m" }] });
 */
export function assignCoords<X extends Container, const I extends InputsOn<X, CoordInput>>(
  x: X,
  coords: I,
  options?: JoinOptions,
): WithCoords<X, Called<I>> {
  const op = "assignCoords";
  const join = readJoin(op, options);
  const result = addInTurn(op, x, coords, (y, entries) => addCoords(op, y, entries, join));
  checkTolerance(op, join.tolerance, [result]);
  return result as WithCoords<X, Called<I>>;
}

function addCoords<X extends Container>(
  op: string,
  x: X,
  entries: [string, unknown][],
  join: JoinOptions,
): X {
  const nodes = nodesOf(op, x);
  const parsed = entries.map(([name, input]) => {
    const array = parseVariable(op, name, input, true);
    const fits = (at: string): boolean =>
      array.variable.dims.every((dim) => nodes.get(at)?.sizes.has(dim));
    const homeless = ![...nodes.keys()].some(fits);
    const belongs = (at: string): boolean =>
      at === "/" ? homeless || fits(at) : fits(at) && !fits(parentPath(at));
    return { name, array, belongs };
  });
  return mapFrames(op, x, (frame, path) => {
    const here = parsed.filter(({ name, belongs }) => frame.coords.has(name) || belongs(path));
    const inputs = Object.fromEntries(here.map(({ name, array }) => [name, array]));
    return assignToFrame(op, frame, { coords: inputs }, join);
  });
}

const overlay = (op: string, base: Attrs, given: unknown): Attrs =>
  toAttrs(Object.fromEntries([...Object.entries(base), ...entriesOf(op, given)]));

/**
 * Adds or replaces attrs; in a tree, those of its top node. `undefined` removes one.
 *
 * @example
 * x.assignAttrs({ units: "K" });
 */
export function assignAttrs<X extends Container>(x: X, attrs: Attrs): X {
  const op = "assignAttrs";
  return mapFrames(op, x, (frame, path) => {
    if (path !== "/") return frame;
    if (!frame.isArray) return frame.with({ attrs: overlay(op, frame.attrs, attrs) });
    const { name, variable, coords } = frame;
    const changed = variable.with({ attrs: overlay(op, variable.attrs, attrs) });
    return Frame.ofArray(name, changed, coords);
  });
}

/**
 * Adds to the encoding, which says how a file is to store the values. A DataArray takes its own; a
 * Dataset or a tree takes one for each variable or coordinate, by name. `undefined` removes a key.
 *
 * @example
 * x.assignEncoding({ dtype: "int16", scale_factor: 0.01 });
 * ds.assignEncoding({ time: { units: "days since 2000-01-01" } });
 */
export function assignEncoding<X extends Container>(x: X, encoding: Attrs): X {
  const op = "assignEncoding";
  const byName = new Map(entriesOf(op, encoding));
  return mapFrames(op, x, (frame, path) => {
    if (frame.isArray) {
      const { name, variable, coords } = frame;
      const changed = variable.with({ encoding: overlay(op, variable.encoding, encoding) });
      return Frame.ofArray(name, changed, coords);
    }
    if (path === "/") requireNames(op, [...byName.keys()], x);
    return frame.map((v, name) =>
      byName.has(name) ? v.with({ encoding: overlay(op, v.encoding, byName.get(name)) }) : v,
    );
  });
}

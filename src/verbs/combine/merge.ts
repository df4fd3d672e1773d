import { fillKernel } from "../../array/missing.js";
import type { Dataset } from "../../containers/dataset.js";
import type { DataTree } from "../../containers/data-tree.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { requireObjects } from "../../labels/across-nodes.js";
import { copiesAgree, sharedAttrs, toCompare } from "../../labels/agreement.js";
import { type Alignment, alignFrames, joinShape, type JoinOptions } from "../../labels/align.js";
import { type Container, NODES, type Nodes, WRAP, WRAP_TREE } from "../../labels/container.js";
import { combineVariables } from "../../labels/elementwise.js";
import { coordsEqual } from "../../labels/equality.js";
import { Frame, mapVariables } from "../../labels/frame.js";
import { parentPath } from "../../labels/path.js";
import { promote, tryPromote } from "../../labels/promote.js";
import { fillValueSchema } from "../../labels/reindex.js";
import { checkTolerance } from "../../labels/tolerance.js";
import type { DimsOf, Reshaped, Vars } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";
import type { Filled } from "../missing.js";

export interface MergeOptions extends JoinOptions {
  /**
   * How variables of one name must agree: wherever both have a value (`"no_conflicts"`, the
   * default), everywhere (`"equals"`), or not at all, the first being taken (`"override"`).
   */
  readonly compat?: "no_conflicts" | "equals" | "override";
  /** The value at a label that an object lacks; by default a missing one. */
  readonly fillValue?: Value;
}

export type CombineFirstOptions = Pick<JoinOptions, "tolerance">;

type VarsOf<X> = X extends { readonly dataVars: infer V extends Vars } ? V : Vars;
type NamesOf<V> = V extends unknown ? keyof V & string : never;
type VariableIn<V, K> = V extends Vars ? (K extends keyof V ? V[K] : never) : never;

/** The objects X in one: a tree if any is, and else a Dataset of all their variables. */
export type Merged<X> = [Extract<X, { readonly kind: "DataTree" }>] extends [never]
  ? Reshaped<
      Dataset<{ readonly [K in NamesOf<VarsOf<X>>]: VariableIn<VarsOf<X>, K> }, DimsOf<X>>,
      never,
      never,
      "nullable"
    >
  : DataTree;

/** X with its gaps filled from Y. */
export type CombinedFirst<X, Y> = X | Y extends { readonly kind: "DataArray" }
  ? Filled<X, Y>
  : Merged<X | Y>;

const readMerge = defineOptions(() => ({
  ...joinShape(),
  compat: is.oneOf(["no_conflicts", "equals", "override"]).default("no_conflicts"),
  fillValue: fillValueSchema(),
}));
const readCombineFirst = defineOptions(() => ({ tolerance: joinShape().tolerance }));

/** One variable from two of the same name. */
type Resolve = (a: Variable, b: Variable, name: string) => Variable;

const firstPresent = (op: string, both: readonly Variable[]): Variable =>
  combineVariables(op, { kernel: fillKernel, params: null }, both, sharedAttrs(both));

function mergeFrames(
  op: string,
  given: readonly Frame[],
  options: Alignment,
  resolve: Resolve,
): Frame {
  if (given.some((frame) => frame.isArray && frame.name === undefined)) {
    const message = `${op}: a DataArray needs a name to go into a Dataset. Give it one with rename.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const frames = alignFrames(op, given, options);
  const dims = new Set(frames.flatMap((frame) => [...frame.sizes.keys()]));
  const [dataVars, coords] = [new Map<string, Variable>(), new Map<string, Variable>()];
  const add = (to: Map<string, Variable>, name: string, variable: Variable): void => {
    const earlier = to.get(name);
    to.set(name, earlier ? resolve(earlier, variable, name) : variable);
  };
  for (const frame of frames) {
    for (const [name, coord] of frame.coords) {
      // A dimension's labels are already aligned, and win over a single value of their name.
      const settled = dims.has(name) && (coords.has(name) || !coord.dims.includes(name));
      if (!settled) add(coords, name, coord);
    }
    for (const [name, variable] of frame.dataVars) {
      // A coordinate that comes as a DataArray is both, and stays a coordinate.
      if (frame.coords.get(name) !== variable) add(dataVars, name, variable);
    }
  }
  const first = frames.find((frame) => !frame.isArray) ?? new Frame({});
  return first.with({ dataVars, coords });
}

/** A node's frame, or for one that the tree lacks, the labels that it would inherit. */
function frameAt(nodes: Nodes, path: string): Frame {
  const own = nodes.get(path);
  if (own) return own;
  const parent = frameAt(nodes, parentPath(path));
  return new Frame({ coords: mapVariables(parent.coords, (_, name) => parent.labelsOf(name)) });
}

/** Merges node by node, over the paths of all the trees. Anything else goes into the top node. */
function mergeObjects<Result>(
  op: string,
  objects: readonly Container[],
  options: Alignment,
  resolve: Resolve,
): Result {
  requireObjects(op, objects);
  checkTolerance(op, options.tolerance, objects);
  const nodes = new Map<string, Frame>();
  for (const path of new Set(objects.flatMap((x) => [...x[NODES].keys()]))) {
    const frames = objects.map((x) => frameAt(x[NODES], path));
    const own = frames.filter((_, k) => objects[k][NODES].has(path));
    const { attrs, encoding } = own.find((frame) => !frame.isArray) ?? own[0];
    nodes.set(path, mergeFrames(op, frames, options, resolve).with({ attrs, encoding }));
  }
  const tree = objects.find((x) => x.kind === "DataTree");
  return (tree ? tree[WRAP_TREE](nodes) : objects[0][WRAP](nodes.get("/") as Frame)) as Result;
}

/**
 * Puts the variables of Datasets and named DataArrays into one Dataset, or those of trees into one
 * tree. Variables of one name must agree.
 *
 * @example
 * merge([temperature, wind], { join: "outer" });
 */
export function merge<Xs extends readonly Container[]>(
  objects: Xs,
  options?: MergeOptions,
): Merged<Xs[number]> {
  const op = "merge";
  const { compat, ...alignment } = readMerge(op, options);
  return mergeObjects(op, objects, alignment, (a, b, name) => {
    if (compat === "override") return a;
    if (copiesAgree(op, name, [a, b])) return a.with({ attrs: sharedAttrs([a, b]) });
    const both =
      compat === "no_conflicts" && tryPromote(op, toCompare(op, name, a), toCompare(op, name, b));
    if (both) {
      // If they conflict nowhere, it does not matter which fills the other's gaps.
      const merged = firstPresent(op, both);
      if (coordsEqual(merged, firstPresent(op, both.reverse()))) return merged;
    }
    throw new DimwiseError(
      "MERGE_CONFLICT",
      `${op}: the inputs have different values for ${show(name)}. Rename or drop it in one, or ` +
        `take the first with { compat: "override" }.`,
    );
  });
}

/**
 * The values of the first object, and where it has none those of the other, on the labels of both.
 *
 * @example
 * observed.combineFirst(modelled);
 */
export function combineFirst<X extends Container, Y extends Container>(
  x: X,
  other: Y,
  options?: CombineFirstOptions,
): CombinedFirst<X, Y> {
  const op = "combineFirst";
  const alignment: Alignment = { ...readCombineFirst(op, options), join: "outer" };
  const resolve = (a: Variable, b: Variable): Variable => firstPresent(op, promote(op, [a, b]));
  requireObjects(op, [x, other]);
  if (x.kind !== "DataArray" || other.kind !== "DataArray") {
    return mergeObjects(op, [x, other], alignment, resolve);
  }
  checkTolerance(op, alignment.tolerance, [x, other]);
  const frames = [x, other].map((each) => each[NODES].get("/") as Frame);
  const [a, b] = alignFrames(op, frames, alignment);
  const [left, right] = [a, b].map(({ coords }) => new Frame({ coords }));
  const { coords } = mergeFrames(op, [left, right], {}, resolve);
  return x[WRAP](Frame.ofArray(a.name, resolve(a.variable, b.variable), coords)) as CombinedFirst<
    X,
    Y
  >;
}

import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { defineOptions, requireFunction } from "../errors/options.js";
import { show } from "../errors/show.js";
import {
  type Container,
  frameOf,
  isContainer,
  mapFrames,
  NODES,
  type Nodes,
} from "../labels/container.js";
import { findArray, namesIn, unknownName } from "../labels/find-variable.js";
import { Frame } from "../labels/frame.js";
import { assignToFrame } from "../labels/assign.js";
import { entriesOf } from "../labels/input.js";
import { baseName, belowPath, parentPath, resolvePath, underPath } from "../labels/path.js";
import { linkNodes, ownNodes } from "../labels/tree.js";
import type { Vars } from "../labels/types.js";
import type { DataArray } from "./data-array.js";
import type { Dataset } from "./dataset.js";
import { parseJson } from "./dict/json.js";
import type { DataTreeDict, ToDictOptions } from "./dict/layout.js";
import { treeFromDict } from "./dict/read.js";
import { treeToDict } from "./dict/write.js";
import { arraysOf, constructors, topFrame } from "./labelled.js";
import { DatasetMethods } from "./methods/dataset.js";
import { treeHtml } from "./print/html.js";
import { printTree } from "./print/text.js";

/** What a path of a tree may be given. `null` is an empty node. */
export type TreeEntry = DataArray | Dataset | DataTree | null;

/**
 * One node of an immutable tree of Datasets, with everything under it. A child inherits the labels of
 * its ancestors' dimensions. A verb works on the node and all below, and gives a tree rooted there.
 */
export class DataTree extends DatasetMethods {
  readonly #parent: DataTree | undefined;
  readonly #name: string | undefined;
  #children: Readonly<Record<string, DataTree>> | undefined;

  /** @internal Use `dataTree`. */
  constructor(nodes: Nodes, name?: string, parent?: DataTree) {
    super(nodes);
    this.#name = name;
    this.#parent = parent;
  }

  get kind(): "DataTree" {
    return "DataTree";
  }

  get name(): string | undefined {
    return this.#name;
  }

  get parent(): DataTree | undefined {
    return this.#parent;
  }

  get root(): DataTree {
    return this.#parent?.root ?? this;
  }

  /** The absolute path of this node. */
  get path(): string {
    return this.#parent ? underPath(this.#parent.path, `/${String(this.#name)}`) : "/";
  }

  /** The nodes directly under this one, by name. */
  get children(): Readonly<Record<string, DataTree>> {
    if (this.#children) return this.#children;
    const subtrees = new Map<string, Map<string, Frame>>();
    for (const [path, frame] of this[NODES]) {
      if (path === "/") continue;
      const [, name, ...rest] = path.split("/");
      const nodes = subtrees.get(name) ?? new Map<string, Frame>();
      subtrees.set(name, nodes.set(`/${rest.join("/")}`, frame));
    }
    const entries = [...subtrees].map(
      ([name, nodes]) => [name, new DataTree(nodes, name, this)] as const,
    );
    return (this.#children = Object.freeze(Object.fromEntries(entries)));
  }

  /** This node's data variables, by name. */
  get dataVars(): Vars {
    return arraysOf(this, topFrame(this).dataVars);
  }

  /** The node or the array at an absolute or relative path. */
  get(path: string): DataTree | DataArray {
    const found = this.#find("get", path);
    if (found) return found;
    const { root } = this;
    const known = [...root[NODES]].flatMap(([at, frame]) => [
      at,
      ...namesIn(frame).map((n) => underPath(at, `/${n}`)),
    ]);
    throw unknownName("get", resolvePath("get", this.path, path), known);
  }

  /** The node at a path, which must be one. */
  getNode(path: string): DataTree {
    return this.#expect("getNode", path, "DataTree") as DataTree;
  }

  /** The variable or coordinate at a path, which must be one. */
  getArray(path: string): DataArray {
    return this.#expect("getArray", path, "DataArray") as DataArray;
  }

  /** Whether there is a node or an array at a path. */
  has(path: string): boolean {
    return this.#find("has", path) !== undefined;
  }

  /**
   * This node in a new tree that has the value at a path. An array becomes a variable, a Dataset the
   * node's contents, and a tree the node with all under it. Missing groups are created.
   */
  set(path: string, value: TreeEntry): DataTree {
    const { root } = this;
    const nodes = new Map(ownNodes(root[NODES]));
    place("set", nodes, resolvePath("set", this.path, path), value);
    return new DataTree(linkNodes(nodes), root.name).getNode(this.path);
  }

  /** This node's variables, with the coordinates that it inherits. */
  toDataset(): Dataset {
    return constructors.dataset(topFrame(this)) as Dataset;
  }

  /** The Dataset of this node and of each below it, by path from here. `dataTree` takes it back. */
  toPaths(): Record<string, Dataset> {
    const entries = [...this[NODES]].map(([path, frame]) => [path, constructors.dataset(frame)]);
    return Object.fromEntries(entries) as Record<string, Dataset>;
  }

  /** Calls a function on the Dataset of each node. Groups that hold nothing of their own are skipped. */
  mapDatasets<Args extends unknown[]>(
    fn: (dataset: Dataset, ...args: Args) => Dataset,
    ...args: Args
  ): DataTree {
    requireFunction("mapDatasets", fn);
    const own = ownNodes(this[NODES]);
    return mapFrames("mapDatasets", this, (frame, path) => {
      if (frame.dataVars.size === 0 && own.get(path)?.coords.size === 0)
        return own.get(path) as Frame;
      const result: unknown = fn(constructors.dataset(frame) as Dataset, ...args);
      if (isContainer(result) && result.kind === "Dataset") return topFrame(result);
      const message = `mapDatasets: the function must give a Dataset, but gave ${show(result)}.`;
      throw new DimwiseError("INVALID_ARGUMENT", message);
    });
  }

  /** Reads what `toDict` or xarray's `to_dict` writes. A fault is reported with its path. */
  static fromDict(dict: unknown): DataTree {
    return new DataTree(...treeFromDict("DataTree.fromDict", dict));
  }

  /** Reads a dict from JSON text, which may hold the bare `NaN` and `Infinity` that Python writes. */
  static fromJSON(text: string): DataTree {
    return DataTree.fromDict(parseJson("DataTree.fromJSON", text));
  }

  toDict(options?: ToDictOptions): DataTreeDict {
    return treeToDict(this[NODES], this.name, options);
  }

  override toString(): string {
    return printTree(this[NODES], this.path, this.name);
  }

  override toHTML(): string {
    return treeHtml(this[NODES], this.#name);
  }

  #find(op: string, path: string): DataTree | DataArray | undefined {
    const absolute = resolvePath(op, this.path, path);
    const { root } = this;
    if (root[NODES].has(absolute)) {
      return absolute.split("/").reduce((node, name) => (name ? node.children[name] : node), root);
    }
    const frame = root[NODES].get(parentPath(absolute));
    const array = frame && findArray(frame, baseName(absolute));
    return array && (constructors.array(array) as DataArray);
  }

  #expect(op: string, path: string, kind: Container["kind"]): Container {
    const found = this.get(path);
    if (found.kind === kind) return found;
    const message = `${op}: ${show(path)} is a ${found.kind}, not a ${kind}. Use get for either.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
}

constructors.tree = (nodes, like) =>
  new DataTree(linkNodes(nodes), like instanceof DataTree ? like.name : undefined);

function place(op: string, nodes: Map<string, Frame>, path: string, value: unknown): void {
  if (value === null) nodes.set(path, new Frame({}));
  else if (value instanceof DataTree) {
    for (const old of nodes.keys()) if (old !== path && belowPath(path, old)) nodes.delete(old);
    for (const [below, frame] of value[NODES]) nodes.set(underPath(path, below), frame);
  } else if (!frameOf(`${op}: ${show(path)}`, value).isArray) nodes.set(path, frameOf(op, value));
  else if (path === "/") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: an array needs a name. Give it a path such as "/v".`,
    );
  } else {
    const node = nodes.get(parentPath(path)) ?? new Frame({});
    nodes.set(parentPath(path), assignToFrame(op, node, { dataVars: { [baseName(path)]: value } }));
  }
}

export interface DataTreeOptions {
  /** The name of the root. */
  readonly name?: string | undefined;
}

const readOptions = defineOptions(() => ({ name: is.string().optional() }));

/**
 * Builds a DataTree from its root Dataset, or from Datasets, trees and arrays by path.
 *
 * @example
 * dataTree({ "/": ds, "weather/temperature": ds2, "a/b/v": array });
 */
export function dataTree(
  contents: Dataset | Readonly<Record<string, TreeEntry>> = {},
  options?: DataTreeOptions,
): DataTree {
  const op = "dataTree";
  const { name } = readOptions(op, options);
  const given = isContainer(contents) ? [["/", contents] as const] : entriesOf(op, contents);
  const entries = given.map(([path, value]) => ({ path: resolvePath(op, "/", path), value }));
  const isArray = (value: unknown): boolean => isContainer(value) && value.kind === "DataArray";
  // The paths fix the order of the nodes. Subtrees go in from the top and arrays last, so that no
  // entry overwrites another whatever their order.
  const order = entries.map(({ path, value }) => (isArray(value) ? parentPath(path) : path));
  const rank = ({ path, value }: (typeof entries)[number]): number =>
    isArray(value) ? 2 ** 31 : path.length;
  const nodes = new Map<string, Frame>();
  for (const { path, value } of entries.sort((a, b) => rank(a) - rank(b))) {
    const holder = isArray(value) ? nodes.get(parentPath(path)) : undefined;
    if (holder ? namesIn(holder).includes(baseName(path)) : !isArray(value) && nodes.has(path)) {
      throw new DimwiseError("NAME_CONFLICT", `${op}: ${show(path)} is given twice. Give it once.`);
    }
    place(op, nodes, path, value);
  }
  const ordered = new Map([
    ...order.map((path) => [path, nodes.get(path) as Frame] as const),
    ...nodes,
  ]);
  return new DataTree(linkNodes(ordered), name);
}

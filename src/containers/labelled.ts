import { DimwiseError } from "../errors/error.js";
import { requireFunction } from "../errors/options.js";
import type { Attrs } from "../labels/attrs.js";
import {
  type Container,
  frameOf,
  NODES,
  type Nodes,
  WRAP,
  WRAP_TREE,
} from "../labels/container.js";
import { Frame, type Variables } from "../labels/frame.js";
import { type Applied, apply, type VariableOf } from "../verbs/apply.js";
import { allClose, type AllCloseOptions, equals, identical } from "../verbs/equality.js";
import type { DataArray } from "./data-array.js";
import type { ToDictOptions } from "./dict/layout.js";
import { ChunkMethods } from "./methods/chunk.js";
import { frameHtml } from "./print/html.js";
import { printFrame } from "./print/text.js";

/** The hook through which `console.log` prints in Node, Deno and Bun. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** The hook through which the Jupyter kernel of Deno shows an object. */
const DISPLAY = Symbol.for("Jupyter.display");

/** The three classes extend `Labelled`, so each enters its constructor here once it is defined. */
export const constructors = {} as {
  array: (frame: Frame) => Container;
  dataset: (frame: Frame) => Container;
  tree: (nodes: Nodes, like: Container) => Container;
};

/**
 * What a DataArray, a Dataset and a DataTree share: every verb, as a method. Use it as the type of
 * "any of the three", and augment it to type an accessor that serves them all.
 */
export abstract class Labelled extends ChunkMethods {
  readonly #nodes: Nodes;
  #coords: Readonly<Record<string, DataArray>> | undefined;

  /** @internal Use `dataArray`, `dataset` or `dataTree`. */
  constructor(nodes: Nodes) {
    super();
    if (!(nodes instanceof Map)) {
      const message = "Containers are not built with new. Call dataArray, dataset or dataTree.";
      throw new DimwiseError("INVALID_ARGUMENT", message);
    }
    this.#nodes = nodes;
  }

  get [NODES](): Nodes {
    return this.#nodes;
  }

  [WRAP](frame: Frame): Container {
    return frame.isArray ? constructors.array(frame) : constructors.dataset(frame);
  }

  [WRAP_TREE](nodes: Nodes): Container {
    return constructors.tree(nodes, this);
  }

  /** The length of each dimension. */
  get sizes(): Readonly<Record<string, number>> {
    return Object.freeze(Object.fromEntries(topFrame(this).sizes));
  }

  /** The coordinates, by name. */
  get coords(): Readonly<Record<string, DataArray>> {
    return (this.#coords ??= arraysOf(this, topFrame(this).coords));
  }

  /** Free metadata, such as `units`. */
  get attrs(): Attrs {
    const frame = topFrame(this);
    return frame.isArray ? frame.variable.attrs : frame.attrs;
  }

  /** How a file stored the object, which saving it follows. */
  get encoding(): Attrs {
    const frame = topFrame(this);
    return frame.isArray ? frame.variable.encoding : frame.encoding;
  }

  /**
   * Calls a function on the whole object, so that it can stand in a chain.
   *
   * @example
   * ds.pipe(lowpass, 0.2).mean("x");
   */
  pipe<X extends Container, Args extends unknown[], R>(
    this: X,
    fn: (x: X, ...args: Args) => R,
    ...args: Args
  ): R {
    requireFunction("pipe", fn);
    return fn(this, ...args);
  }

  /** Calls a function on each variable, or on the whole object if it is marked as taking one. */
  apply<X extends Container, Args extends unknown[], R>(
    this: X,
    fn: (variable: VariableOf<X>, ...args: Args) => R,
    ...args: Args
  ): Applied<X, R> {
    return apply(this, fn, ...args);
  }

  /** Whether the other has the same dimensions, coordinates and values. */
  equals(other: unknown): boolean {
    return equals(this, other);
  }

  /** Whether the other is equal, and also has the same names, dtypes and attrs. */
  identical(other: unknown): boolean {
    return identical(this, other);
  }

  /** Whether the other is equal, with numbers allowed to differ a little. */
  allClose(other: unknown, options?: AllCloseOptions): boolean {
    return allClose(this, other, options);
  }

  /** The object as plain JSON in xarray's layout, from which `fromDict` brings it back whole. */
  abstract toDict(options?: ToDictOptions): object;

  /** What `JSON.stringify` writes: the dict. */
  toJSON<Dict>(this: { toDict(): Dict }): Dict {
    return this.toDict();
  }

  /** A summary to read. It shows the edges of the values, and computes nothing. */
  override toString(): string {
    return printFrame(topFrame(this));
  }

  /** The summary as HTML whose parts fold. Notebooks show it without being asked. */
  toHTML(): string {
    return frameHtml(topFrame(this));
  }

  [INSPECT](): string {
    return this.toString();
  }

  [DISPLAY](): Record<string, string> {
    return { "text/html": this.toHTML(), "text/plain": this.toString() };
  }

  /** @internal IJavascript's name for the same hook. */
  _toMime(): Record<string, string> {
    return this[DISPLAY]();
  }
}

export const topFrame = (x: Container): Frame => frameOf(x.kind, x);

/** Some of an object's variables as DataArrays, each with the coordinates that apply to it. */
export function arraysOf(x: Container, variables: Variables): Readonly<Record<string, DataArray>> {
  const { coords } = topFrame(x);
  const entries = [...variables].map(([name, v]) => [
    name,
    x[WRAP](Frame.ofArray(name, v, coords)),
  ]);
  return Object.freeze(Object.fromEntries(entries) as Record<string, DataArray>);
}

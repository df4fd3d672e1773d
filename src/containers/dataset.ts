import { is } from "../errors/is.js";
import { defineOptions } from "../errors/options.js";
import { joinShape, type JoinOptions } from "../labels/align.js";
import { type Attrs, toAttrs } from "../labels/attrs.js";
import { requireArray } from "../labels/find-variable.js";
import { Frame } from "../labels/frame.js";
import { assignToFrame } from "../labels/assign.js";
import type {
  ArrayOfInput,
  CoordInputs,
  DimsOfCoords,
  DimsOfInputs,
  VariableInputs,
} from "../labels/input.js";
import { checkTolerance } from "../labels/tolerance.js";
import type { Vars } from "../labels/types.js";
import type { Variable } from "../labels/variable.js";
import type { DataArray } from "./data-array.js";
import { parseJson } from "./dict/json.js";
import type { DatasetDict, ToDictOptions } from "./dict/layout.js";
import { datasetFromDict } from "./dict/read.js";
import { datasetToDict } from "./dict/write.js";
import { arraysOf, constructors, topFrame } from "./labelled.js";
import { DatasetMethods } from "./methods/dataset.js";

/** Immutable arrays `V`, by name, that share the dimensions `D` and their coordinates. */
export class Dataset<
  out V extends Vars = Vars,
  out D extends string = string,
> extends DatasetMethods {
  #dataVars: Vars | undefined;

  get kind(): "Dataset" {
    return "Dataset";
  }

  get dims(): readonly D[] {
    return [...topFrame(this).sizes.keys()] as D[];
  }

  /** The data variables, by name. */
  get dataVars(): V {
    return (this.#dataVars ??= arraysOf(this, topFrame(this).dataVars)) as V;
  }

  /** The data variables and the coordinates, without their labels. */
  get variables(): Readonly<Record<string, Variable>> {
    const { dataVars, coords } = topFrame(this);
    return Object.freeze(Object.fromEntries([...dataVars, ...coords]));
  }

  /** A data variable, a coordinate, or one derived from a time such as `"time.month"`. */
  get<W extends Vars, const K extends (keyof W & string) | (string & {})>(
    this: { readonly dataVars: W },
    name: K,
  ): K extends keyof W ? NonNullable<W[K]> : DataArray;
  get(name: string): unknown {
    const frame = topFrame(this);
    return frame.dataVars.has(name)
      ? this.dataVars[name]
      : constructors.array(requireArray("get", frame, name));
  }

  /** Whether there is a data variable or a coordinate of this name. */
  has(name: string): boolean {
    const { dataVars, coords } = topFrame(this);
    return dataVars.has(name) || coords.has(name);
  }

  /** The names of the data variables, as in xarray. */
  [Symbol.iterator](): IterableIterator<string> {
    return topFrame(this).dataVars.keys();
  }

  /** Reads what `toDict` or xarray's `to_dict` writes. A fault is reported with its path. */
  static fromDict(dict: unknown): Dataset {
    return constructors.dataset(datasetFromDict("Dataset.fromDict", dict)) as Dataset;
  }

  /** Reads a dict from JSON text, which may hold the bare `NaN` and `Infinity` that Python writes. */
  static fromJSON(text: string): Dataset {
    return Dataset.fromDict(parseJson("Dataset.fromJSON", text));
  }

  toDict(options?: ToDictOptions): DatasetDict {
    return datasetToDict(topFrame(this), options);
  }
}

constructors.dataset = (frame) => new Dataset(new Map().set("/", frame));

export interface DatasetOptions<Coords extends CoordInputs = CoordInputs> extends JoinOptions {
  readonly coords?: Coords;
  readonly attrs?: Attrs;
}

const readOptions = defineOptions(() => ({
  coords: is.unknown().optional(),
  attrs: is.unknown().optional(),
  ...joinShape(),
}));

/**
 * Builds a Dataset. Each variable is a DataArray, a single value, or `[dims, data, attrs?]`.
 *
 * @example
 * dataset({ v: [["time", "x"], rows] }, { coords: { time, x: [10, 20, 30] } });
 */
export function dataset<
  const I extends VariableInputs = Record<never, never>,
  const Coords extends CoordInputs = Record<never, never>,
>(
  dataVars?: I,
  options?: DatasetOptions<Coords>,
): Dataset<{ readonly [K in keyof I]: ArrayOfInput<I[K]> }, DimsOfInputs<I> | DimsOfCoords<Coords>>;
export function dataset(dataVars?: VariableInputs, options?: DatasetOptions): unknown {
  const { coords, attrs, ...join } = readOptions("dataset", options);
  const empty = new Frame({ attrs: toAttrs(attrs) });
  const result = constructors.dataset(assignToFrame("dataset", empty, { dataVars, coords }, join));
  checkTolerance("dataset", join.tolerance, [result]);
  return result;
}

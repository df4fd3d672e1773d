import type { AxisIndex } from "../array/views.js";
import { isDense } from "../backend/dispatch.js";
import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { type Attrs, NO_ATTRS, toAttrs } from "./attrs.js";
import { valuesNow } from "./in-memory.js";
import type { Variable } from "./variable.js";

export type Variables = ReadonlyMap<string, Variable>;

export interface FrameParts {
  readonly dataVars?: Variables;
  readonly coords?: Variables;
  readonly attrs?: Attrs | undefined;
  readonly encoding?: Attrs | undefined;
  readonly isArray?: boolean;
}

// Every call builds frames, so the loops here use `forEach`: until V8 has compiled them, `for...of` over a
// map and destructuring take several times as long.

const NONE: Variables = new Map();

/**
 * Variables that share dimensions and coordinates: the contents of a Dataset, of one node of a tree,
 * or of a DataArray. Verbs are functions from frames to frames.
 */
export class Frame {
  readonly dataVars: Variables;
  readonly coords: Variables;
  readonly attrs: Attrs;
  readonly encoding: Attrs;
  /**
   * Whether this is a DataArray's frame. It then has one data variable, under the array's name or "",
   * which holds the attrs; and coordinates along other dimensions than that variable's are let go.
   */
  readonly isArray: boolean;
  readonly sizes: ReadonlyMap<string, number>;

  constructor({ dataVars = NONE, coords = NONE, attrs, encoding, isArray = false }: FrameParts) {
    this.isArray = isArray;
    this.dataVars = dataVars;
    this.coords = isArray ? coordsWithin(coords, this.variable.dims) : coords;
    this.attrs = attrs ? toAttrs(attrs) : NO_ATTRS;
    this.encoding = encoding ? toAttrs(encoding) : NO_ATTRS;
    this.sizes = measure(dataVars, this.coords);
    checkNames(this);
  }

  static ofArray(name: string | undefined, variable: Variable, coords: Variables = NONE): Frame {
    return new Frame({ dataVars: new Map().set(name ?? "", variable), coords, isArray: true });
  }

  /** A DataArray's one data variable. */
  get variable(): Variable {
    return this.dataVars.values().next().value as Variable;
  }

  /** A DataArray's name. */
  get name(): string | undefined {
    const key = this.dataVars.keys().next().value;
    return key === "" ? undefined : key;
  }

  /** A copy with some parts replaced. */
  with(changes: FrameParts): Frame {
    return new Frame({
      dataVars: changes.dataVars ?? this.dataVars,
      coords: changes.coords ?? this.coords,
      attrs: changes.attrs ?? this.attrs,
      encoding: changes.encoding ?? this.encoding,
      isArray: changes.isArray ?? this.isArray,
    });
  }

  /** The length of a dimension; 0 if the frame lacks it. */
  sizeOf(dim: string): number {
    return this.sizes.get(dim) ?? 0;
  }

  /** The coordinate that labels a dimension: the one of its name that lies along it alone. */
  labelsOf(dim: string): Variable | undefined {
    const coord = this.coords.get(dim);
    return coord?.dims.length === 1 && coord.dims[0] === dim ? coord : undefined;
  }

  /** Changes every data variable and coordinate alike. `undefined` drops one. */
  map(fn: (variable: Variable, name: string) => Variable | undefined): Frame {
    return this.with({
      dataVars: mapVariables(this.dataVars, fn),
      coords: mapVariables(this.coords, fn),
    });
  }

  /** Indexes by position along whichever of the dimensions each variable has. */
  index(indexes: ReadonlyMap<string, AxisIndex>): Frame {
    return this.map((variable) => variable.index(indexes));
  }
}

/** Changes each variable. `undefined` drops one. */
export function mapVariables(
  variables: Variables,
  fn: (variable: Variable, name: string) => Variable | undefined,
): Map<string, Variable> {
  const result = new Map<string, Variable>();
  variables.forEach((variable, name) => {
    const mapped = fn(variable, name);
    if (mapped) result.set(name, mapped);
  });
  return result;
}

/** The variables that lie along none of these dimensions. */
export function without(variables: Variables, dims: readonly string[]): Map<string, Variable> {
  return mapVariables(variables, (v) => (v.dims.some((dim) => dims.includes(dim)) ? undefined : v));
}

function coordsWithin(coords: Variables, dims: readonly string[]): Variables {
  const fits = (coord: Variable): boolean => coord.dims.every((dim) => dims.includes(dim));
  if (coords.size === 0) return coords;
  for (const coord of coords.values()) {
    if (!fits(coord)) return mapVariables(coords, (each) => (fits(each) ? each : undefined));
  }
  return coords;
}

function measure(dataVars: Variables, coords: Variables): Map<string, number> {
  const sizes = new Map<string, number>();
  const note = ({ dims, array: { shape } }: Variable, name: string): void => {
    for (let axis = 0; axis < dims.length; axis++) {
      const known = sizes.get(dims[axis]);
      if (known === undefined) sizes.set(dims[axis], shape[axis]);
      else if (known !== shape[axis])
        throw sizeConflict([dataVars, coords], dims[axis], name, shape[axis]);
    }
  };
  dataVars.forEach(note);
  coords.forEach(note);
  return sizes;
}

function sizeConflict(
  groups: readonly Variables[],
  dim: string,
  name: string,
  size: number,
): Error {
  const [[firstName, first]] = groups
    .flatMap((g) => [...g])
    .filter(([, v]) => v.dims.includes(dim));
  return new DimwiseError(
    "SHAPE_MISMATCH",
    `The dimension ${show(dim)} has length ${first.shape[first.dims.indexOf(dim)]} in ` +
      `${showVariable(firstName)} but ${size} in ${showVariable(name)}. ` +
      `Make them agree, or give the dimensions different names.`,
  );
}

function checkNames({ dataVars, coords, sizes, isArray }: Frame): void {
  coords.forEach(({ dims, array }, name) => {
    if (dims.length === 1 && dims[0] === name && !isDense(array)) {
      valuesNow(`Labelling ${show(name)}`, "its coordinate", array);
    }
    if (!isArray && dataVars.has(name)) {
      const message = `${show(name)} is both a data variable and a coordinate. Rename or drop one.`;
      throw new DimwiseError("NAME_CONFLICT", message);
    }
    if (sizes.has(name) && !dims.includes(name)) {
      throw new DimwiseError(
        "NAME_CONFLICT",
        `The coordinate ${show(name)} has the name of a dimension, so it must lie along it, but its ` +
          `dimensions are ${showNames(dims)}. Rename or drop it.`,
      );
    }
  });
}

/** How a message refers to a variable, which in a DataArray may have no name. */
export function showVariable(name: string): string {
  return name === "" ? "the array" : show(name);
}

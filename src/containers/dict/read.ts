import { DTYPES, type DType } from "../../array/dtype.js";
import { MAX_DIMS, sameItems, sizeOf } from "../../array/shape.js";
import { reshape } from "../../backend/primitives.js";
import { DimwiseError, type Issue, ValidationError } from "../../errors/error.js";
import { type Check, is, type Parsed } from "../../errors/is.js";
import { validate } from "../../errors/options.js";
import { isList, isPlainObject, show } from "../../errors/show.js";
import { suggest } from "../../errors/suggest.js";
import { type Attrs, toAttrs } from "../../labels/attrs.js";
import type { Nodes } from "../../labels/container.js";
import { Frame } from "../../labels/frame.js";
import { assignToFrame } from "../../labels/assign.js";
import { parseData } from "../../labels/parse-data.js";
import { resolvePath } from "../../labels/path.js";
import { linkNodes } from "../../labels/tree.js";
import { Variable } from "../../labels/variable.js";
import { calendarNamed, CALENDARS } from "../../time/calendar.js";
import { attrFromJson } from "./attrs.js";
import { elementFromJson } from "./element.js";

type Path = readonly PropertyKey[];

/** Our dtype for one of NumPy's names. Any other name is left for the schema to refuse. */
function fromNumpy(name: unknown): unknown {
  if (typeof name !== "string") return name;
  if (name === "object") return undefined;
  if (/^([<>|=]?[US]\d*|str)$/.test(name)) return "string";
  return /^(datetime|timedelta)64/.exec(name)?.[1] ?? name.replace(/^complex64$/, "complex128");
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- it is inferred
function makeShapes() {
  // A record of zod's would drop a key called "__proto__".
  const byName = is.custom<Record<string, unknown>>(isPlainObject, "expected an object of names");
  const metadata = {
    attrs: byName.nullable().optional(),
    attrs_types: is.unknown().optional(),
    encoding: byName.nullable().optional(),
    encoding_types: is.unknown().optional(),
  };
  const names = is.array(is.string());
  const variable = {
    dims: is.preprocess((dims) => (typeof dims === "string" ? [dims] : dims), names).optional(),
    data: is.custom((data) => data !== undefined, "the values are missing"),
    shape: is.array(is.int().min(0)).optional(),
    dtype: is.preprocess(fromNumpy, is.oneOf(DTYPES).optional()).optional(),
    calendar: is
      .preprocess((c) => (typeof c === "string" && calendarNamed(c)) || c, is.oneOf(CALENDARS))
      .optional(),
    ...metadata,
  };
  // A saved file starts with the version of its layout.
  const dimwise_format = is.oneOf([1], "this layout is unknown. Update dimwise").optional();
  const dataset = {
    dimwise_format,
    dims: is.union([byName, names], "expected lengths by name, or a list of names").optional(),
    coords: byName.optional(),
    data_vars: byName.optional(),
    ...metadata,
  };
  const name = is.string().nullable().optional();
  const array = { ...variable, dimwise_format, name, coords: byName.optional() };
  return { variable, dataset, array, tree: { ...dataset, name, children: byName.optional() } };
}

type Shapes = ReturnType<typeof makeShapes>;
type Dict<Kind extends keyof Shapes> = Partial<Parsed<Shapes[Kind]>>;
let shapes: Shapes | undefined;
const schemas: Partial<Record<keyof Shapes, Check<unknown>>> = {};

/** Reads one dict, and gathers every fault in it with its path. */
class Reader {
  readonly issues: Issue[] = [];

  /** The step's result, or `undefined` once its fault has been noted. */
  attempt<T>(path: Path, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof DimwiseError)) throw error;
      const found =
        error instanceof ValidationError
          ? error.issues
          : [{ path: [], message: error.message.replace(/^dict: /, "") }];
      for (const issue of found) this.issues.push({ ...issue, path: [...path, ...issue.path] });
      return undefined;
    }
  }

  parse<K extends keyof Shapes>(kind: K, dict: unknown, path: Path): Dict<K> | undefined {
    const shape = (shapes ??= makeShapes())[kind];
    const schema = (schemas[kind] ??= is.object(shape));
    const known = Object.keys(shape);
    const keys = typeof dict === "object" && !isList(dict) ? Object.keys(dict ?? {}) : [];
    const unknown = keys.filter((key) => !known.includes(key));
    for (const key of unknown)
      this.issues.push({ path: [...path, key], message: `unknown key. ${suggest(key, known)}` });
    return unknown.length > 0
      ? undefined
      : this.attempt(path, () => validate("dict", schema, dict) as Dict<K>);
  }

  metadata(
    dict: Partial<Record<"attrs" | "encoding" | `${"attrs" | "encoding"}_types`, unknown>>,
    path: Path,
  ): { attrs?: Attrs; encoding?: Attrs } {
    const [attrs, encoding] = (["attrs", "encoding"] as const).map((key) =>
      this.attempt([...path, key], () =>
        toAttrs(attrFromJson(toAttrs(dict[key] ?? {}), dict[`${key}_types`])),
      ),
    );
    return { attrs, encoding };
  }

  variable(
    dict: Dict<"variable">,
    path: Path,
    sizes: Readonly<Record<string, unknown>>,
    name?: string,
  ): Variable | undefined {
    const { calendar, dtype = calendar ? "datetime" : integerDType(dict.data) } = dict;
    const metadata = this.metadata(dict, path);
    const array = this.attempt([...path, "data"], () => {
      const parsed = parseData("dict", dtype ? revive(dict.data, dtype) : dict.data, {
        dtype,
        calendar,
      });
      // Nested lists cannot show the lengths after a 0.
      const shape =
        dict.shape ??
        (sizeOf(parsed.shape) === 0
          ? dict.dims?.map(
              (dim, axis) =>
                parsed.shape[axis] ??
                (Number.isInteger(sizes[dim]) ? Math.max(0, sizes[dim] as number) : 0),
            )
          : undefined);
      if (!shape || sameItems(shape, parsed.shape)) return parsed;
      const flat = parsed.shape.length === 1 || sizeOf(shape) === 0;
      if (flat && sizeOf(shape) === sizeOf(parsed.shape)) return reshape(parsed, shape);
      throw new DimwiseError(
        "SHAPE_MISMATCH",
        `expected the shape ${show(shape)}, but got ${show(parsed.shape)}.`,
      );
    });
    if (!array) return undefined;
    const dims = dict.dims ?? (name !== undefined && array.shape.length === 1 ? [name] : []);
    return this.attempt(
      [...path, "dims"],
      () => new Variable(dims, array, { ...metadata, calendar }),
    );
  }

  variables(
    dicts: Record<string, unknown> = {},
    path: Path,
    sizes: Record<string, unknown>,
  ): Record<string, Variable> {
    const entries = Object.entries(dicts).flatMap(([name, given]) => {
      const isCoord = path.at(-1) === "coords";
      const dict = this.parse(
        "variable",
        isCoord && !isPlainObject(given) ? { data: given } : given,
        [...path, name],
      );
      const variable =
        dict && this.variable(dict, [...path, name], sizes, isCoord ? name : undefined);
      return variable ? [[name, variable] as const] : [];
    });
    return Object.fromEntries(entries);
  }

  dataset(
    dict: Dict<"dataset">,
    path: Path,
    varsPath: Path = [...path, "data_vars"],
  ): Frame | undefined {
    const sizes = isPlainObject(dict.dims) ? dict.dims : {};
    const coords = this.variables(dict.coords, [...path, "coords"], sizes);
    const dataVars = this.variables(dict.data_vars, varsPath, sizes);
    const empty = new Frame(this.metadata(dict, path));
    const frame = this.attempt(path, () => assignToFrame("dict", empty, { dataVars, coords }));
    for (const [dim, size] of Object.entries(sizes)) {
      if (!frame?.sizes.has(dim) || frame.sizeOf(dim) === size) continue;
      const message = `is ${show(size)}, but the variables have the length ${frame.sizeOf(dim)}.`;
      this.issues.push({ path: [...path, "dims", dim], message });
    }
    return frame;
  }

  tree(given: unknown, path: Path, at: string, nodes: Map<string, Frame>): string | undefined {
    const dict = this.parse("tree", given, path);
    const frame = dict && this.dataset(dict, path);
    if (frame) nodes.set(at, frame);
    for (const [name, child] of Object.entries(dict?.children ?? {})) {
      const childPath = [...path, "children", name];
      const below = this.attempt(childPath, () => {
        if (!/^\.{0,2}$|\//.test(name)) return resolvePath("dict", at, name);
        throw new DimwiseError(
          "INVALID_DATA",
          `a child's name cannot be empty, "." or "..", or hold "/".`,
        );
      });
      if (below !== undefined) this.tree(child, childPath, below, nodes);
    }
    return dict?.name ?? undefined;
  }
}

function revive(data: unknown, dtype: DType, depth = 0): unknown {
  if (!Array.isArray(data)) return ArrayBuffer.isView(data) ? data : elementFromJson(data, dtype);
  if (depth === MAX_DIMS)
    throw new DimwiseError("LIMIT_EXCEEDED", `nests more than ${MAX_DIMS} lists deep.`);
  return data.map((item) => revive(item, dtype, depth + 1));
}

/** The dtype of undeclared data that holds integers past 2^53, which only a bigint keeps. */
function integerDType(data: unknown): DType | undefined {
  const found = { big: false, huge: false };
  const visit = (item: unknown, depth: number): boolean => {
    if (Array.isArray(item))
      return depth < MAX_DIMS && item.every((each) => visit(each, depth + 1));
    found.big ||= typeof item === "bigint";
    found.huge ||= typeof item === "bigint" && item >= 2n ** 63n;
    return typeof item === "bigint" || Number.isSafeInteger(item);
  };
  return visit(data, 0) && found.big ? (found.huge ? "uint64" : "int64") : undefined;
}

function read<T>(op: string, step: (reader: Reader) => T | undefined): T {
  const reader = new Reader();
  const result = step(reader);
  if (reader.issues.length === 0) return result as T;
  throw new ValidationError("INVALID_DATA", `${op}: the dict is malformed`, reader.issues);
}

export function arrayFromDict(op: string, given: unknown): Frame {
  return read(op, (reader) => {
    const dict = reader.parse("array", given, []);
    if (!dict) return undefined;
    const coords = reader.variables(dict.coords, ["coords"], {});
    const sizes = Object.values(coords).flatMap((c) =>
      c.dims.map((dim, axis) => [dim, c.shape[axis]] as const),
    );
    const variable = reader.variable(dict, [], Object.fromEntries(sizes));
    return (
      variable &&
      reader.attempt(["coords"], () =>
        assignToFrame("dict", Frame.ofArray(dict.name ?? undefined, variable), { coords }),
      )
    );
  });
}

export function datasetFromDict(op: string, given: unknown): Frame {
  return read(op, (reader) => {
    // As in xarray, a dict typed by hand may be just its variables.
    const bare =
      isPlainObject(given) &&
      !("data_vars" in given || "coords" in given) &&
      Object.values(given).some((v) => isPlainObject(v) && "data" in v);
    if (bare) return reader.dataset({ data_vars: given }, [], []);
    const dict = reader.parse("dataset", given, []);
    return dict && reader.dataset(dict, []);
  });
}

export function treeFromDict(op: string, given: unknown): [nodes: Nodes, name: string | undefined] {
  return read(op, (reader) => {
    const nodes = new Map<string, Frame>();
    const name = reader.tree(given, [], "/", nodes);
    return reader.attempt([], (): [Nodes, string | undefined] => [linkNodes(nodes), name]);
  });
}

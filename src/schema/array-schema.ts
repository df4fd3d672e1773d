import * as z from "zod";
import {
  DTYPES,
  type DType,
  isFloat,
  isInteger,
  isNumeric,
  isReal,
  isTime,
} from "../array/dtype.js";
import { sameItems } from "../array/shape.js";
import { type DataArray, dataArray, type DataArrayOptions } from "../containers/data-array.js";
import { topFrame } from "../containers/labelled.js";
import type { Issue } from "../errors/error.js";
import { defineOptions } from "../errors/options.js";
import { isList, showNames } from "../errors/show.js";
import { type Container, isContainer, WRAP } from "../labels/container.js";
import { Frame } from "../labels/frame.js";
import { type CoordInputs, type DataInput, entriesOf } from "../labels/input.js";
import {
  attrViolations,
  commonShape,
  completeAttrs,
  describeAttrs,
  describeEntries,
  describeSizes,
  type Entries,
  entryViolations,
  readEntries,
  sizeViolations,
  specOf,
} from "./entries.js";
import type { ArrayOf, ArraySpec, CommonSpec, DTypeFamilies, Extended } from "./spec.js";
import { valueChecks, valueFaults } from "./values.js";
import { type ContainerSchema, makeSchema, type Rules } from "./zod-type.js";

export interface ArraySchema<S = ArraySpec> extends ContainerSchema<ArrayOf<S>, S> {
  /** Builds a conforming array. The schema supplies the dimensions, the dtype and default attrs. */
  create(data: DataInput, options?: Omit<DataArrayOptions, "dims">): ArrayOf<S>;
  /** A schema with more in it. Entries of one name are replaced, and both `attrs` schemas apply. */
  extend<const More extends ArraySpec>(more: More): ArraySchema<Extended<S, More>>;
}

const FAMILIES: Record<keyof DTypeFamilies, (dtype: DType) => boolean> = {
  float: isFloat,
  integer: isInteger,
  real: isReal,
  numeric: isNumeric,
  time: isTime,
};

const readSpec = /* @__PURE__ */ defineOptions(() => {
  const dtype = z.enum([...DTYPES, ...Object.keys(FAMILIES)]);
  const bound = z.union(
    [z.number(), z.bigint(), z.string(), z.date()],
    "expected a number or a time",
  );
  return {
    dims: z.array(z.string()).optional(),
    ordered: z.boolean().optional(),
    dtype: z.preprocess((given) => [given].flat(), z.array(dtype).min(1)).optional(),
    min: bound.optional(),
    max: bound.optional(),
    missing: z.boolean().optional(),
    sorted: z.literal([true, false, "ascending", "descending"]).optional(),
    unique: z.boolean().optional(),
    evenlySpaced: z.boolean().optional(),
    checks: z.record(z.string(), z.instanceof(Function)).optional(),
    ...commonShape(),
  };
});

const allowedNames = ({ dtype = [] }: ArraySpec): string[] => [dtype].flat();

function allows(spec: ArraySpec, dtype: DType): boolean {
  const fits = (name: string): boolean =>
    name === dtype || (name in FAMILIES && FAMILIES[name as keyof DTypeFamilies](dtype));
  return spec.dtype === undefined || allowedNames(spec).some(fits);
}

function structureViolations(spec: ArraySpec, frame: Frame): Issue[] {
  const { dims, dtype } = frame.variable;
  const issues = sizeViolations(spec, frame.sizes);
  const order = (names: readonly string[]): readonly string[] =>
    spec.ordered ? names : [...names].sort();
  if (spec.dims && !sameItems(order(spec.dims), order(dims))) {
    const message = `expected ${showNames(spec.dims)}${spec.ordered ? " in that order" : ""}, but got ${showNames(dims)}.`;
    issues.unshift({ path: ["dims"], message });
  }
  if (!allows(spec, dtype)) {
    issues.push({
      path: ["dtype"],
      message: `expected ${allowedNames(spec).join(" or ")}, but got ${dtype}.`,
    });
  }
  return issues;
}

/** The violations of what arrays and Datasets both have: coordinates and attrs. */
export function labelViolations(spec: CommonSpec, x: Container): Issue[] {
  const frame = topFrame(x);
  const find = (name: string): Container | undefined => {
    const coord = frame.coords.get(name);
    return coord && x[WRAP](Frame.ofArray(name, coord, frame.coords));
  };
  return [
    ...entryViolations(arrayRules, "coords", spec.coords, find),
    ...attrViolations(spec, frame.isArray ? frame.variable.attrs : frame.attrs),
  ];
}

/** Inputs for `dataset`, in which bare data takes its dimensions and dtype from its entry. */
export function buildEntries(
  entries: Entries<ArraySpec> = {},
  given: unknown = {},
  coords = false,
): CoordInputs {
  const built = entriesOf("create", given).map(([name, input]) => {
    if (!Object.hasOwn(entries, name) || isContainer(input)) return [name, input];
    const spec = specOf(entries[name]);
    const dims = spec.dims ?? (coords && isList(input) ? [name] : undefined);
    return [name, dims ? arrayRules.build({ ...spec, dims }, input as never) : input];
  });
  return Object.fromEntries(built) as CoordInputs;
}

export const arrayRules: Rules<ArraySpec> = {
  kind: "DataArray",
  read(given) {
    readSpec("arraySchema", given);
    const spec = given as ArraySpec;
    readEntries(arrayRules, spec.coords);
    return { ...spec };
  },
  violations(spec, x) {
    const frame = topFrame(x);
    const issues = structureViolations(spec, frame);
    // A custom check may rely on the declared structure, so it runs only once that holds.
    const checkable = issues.length === 0 ? spec : { ...spec, checks: {} };
    const { dtype } = frame.variable;
    const faults =
      allows(spec, dtype) || isReal(dtype) ? valueFaults(checkable, frame.variable) : [];
    return [
      ...issues,
      ...faults.map((message) => ({ path: ["values"], message })),
      ...labelViolations(spec, x),
    ];
  },
  build(spec, data: DataInput, options: DataArrayOptions = {}) {
    const coords = buildEntries(spec.coords, options.coords, true);
    const all = { dims: spec.dims, ...options, coords, attrs: completeAttrs(spec, options.attrs) };
    const asGiven: DataArray = dataArray(data, all);
    if (allows(spec, asGiven.dtype) || options.dtype) return asGiven;
    const preferred = [...allowedNames(spec), "float64", "int32", "datetime"] as DType[];
    return dataArray(data, {
      ...all,
      dtype: preferred.find((dtype) => DTYPES.includes(dtype) && allows(spec, dtype)),
    });
  },
  describe(spec) {
    const checks = valueChecks(spec).map(({ asks }) => asks);
    const parts = [
      `A DataArray${spec.dtype ? ` of ${allowedNames(spec).join(" or ")}` : ""}`,
      ...(spec.dims
        ? [`with the dimensions (${spec.dims.join(", ")})${spec.ordered ? " in that order" : ""}`]
        : []),
      ...describeSizes(spec),
      ...(checks.length > 0 ? [`values ${checks.join(" and ")}`] : []),
    ];
    return [
      `${parts.join(", ")}.`,
      ...describeEntries(arrayRules, "Coordinates", spec.coords),
      ...describeAttrs(spec),
    ];
  },
  usage: (spec) => `create(data${usageOfOptions(spec)})`,
};

/** The names of the entries that `create` must be given, as an object literal. */
export function usageOfEntries(entries: Entries<CommonSpec> = {}): string {
  const names = Object.keys(entries).filter((name) => !specOf(entries[name]).optional);
  const keys = names.map((name) =>
    /^[a-z_]\w*$/i.test(name) ? name : `${JSON.stringify(name)}: ...`,
  );
  return keys.length > 0 ? `{ ${keys.join(", ")} }` : "{}";
}

export function usageOfOptions({ coords, attrs }: CommonSpec): string {
  const options = [
    ...(coords ? [`coords: ${usageOfEntries(coords)}`] : []),
    ...(attrs ? ["attrs"] : []),
  ];
  return options.length > 0 ? `, { ${options.join(", ")} }` : "";
}

/**
 * A zod schema of a DataArray: its documentation, its static type and its check in one.
 *
 * @example
 * const Probability = arraySchema({ dims: ["sample"], dtype: "float", min: 0, max: 1 });
 * Probability.parse(x).mean("sample");
 */
export function arraySchema<const S extends ArraySpec>(spec: S): ArraySchema<S> {
  return makeSchema(arrayRules, spec);
}

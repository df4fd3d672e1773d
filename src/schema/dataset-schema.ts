import * as z from "zod";
import type { DataArray } from "../containers/data-array.js";
import { type Dataset, dataset, type DatasetOptions } from "../containers/dataset.js";
import { topFrame } from "../containers/labelled.js";
import { defineOptions } from "../errors/options.js";
import { suggest } from "../errors/suggest.js";
import type { Attrs } from "../labels/attrs.js";
import type { CoordInput, DataInput, VariableInputs } from "../labels/input.js";
import {
  arrayRules,
  buildEntries,
  labelViolations,
  usageOfEntries,
  usageOfOptions,
} from "./array-schema.js";
import {
  commonShape,
  completeAttrs,
  describeAttrs,
  describeEntries,
  describeSizes,
  entriesSchema,
  entryViolations,
  readEntries,
  sizeViolations,
} from "./entries.js";
import type { ByEntry, DatasetOf, DatasetSpec, EntriesOf, Extended } from "./spec.js";
import { type ContainerSchema, makeSchema, type Rules } from "./zod-type.js";

type Inputs<E, Input> = ByEntry<E, Record<keyof E, Input>>;

export interface CreateOptions<S> {
  readonly coords?: Inputs<EntriesOf<S, "coords">, DataInput | DataArray> &
    Readonly<Record<string, CoordInput | DataInput>>;
  readonly attrs?: (S extends { readonly attrs: infer A extends z.ZodType }
    ? z.input<A>
    : unknown) &
    Attrs;
}

export interface DatasetSchema<S = DatasetSpec> extends ContainerSchema<DatasetOf<S>, S> {
  /** Builds a conforming Dataset. Bare data takes its dimensions and dtype from the schema. */
  create(
    dataVars: Inputs<EntriesOf<S, "dataVars">, DataInput | DataArray>,
    options?: CreateOptions<S>,
  ): DatasetOf<S>;
  /** A schema with more in it. Entries of one name are replaced, and both `attrs` schemas apply. */
  extend<const More extends DatasetSpec>(more: More): DatasetSchema<Extended<S, More>>;
}

const readSpec = /* @__PURE__ */ defineOptions(() => ({
  dataVars: entriesSchema(),
  strict: z.boolean().optional(),
  ...commonShape(),
}));

export const datasetRules: Rules<DatasetSpec> = {
  kind: "Dataset",
  read(given) {
    readSpec("datasetSchema", given);
    const spec = given as DatasetSpec;
    for (const entries of [spec.dataVars, spec.coords]) readEntries(arrayRules, entries);
    return { ...spec };
  },
  violations(spec, x) {
    const { dataVars, sizes } = topFrame(x);
    const listed = Object.keys(spec.dataVars ?? {});
    const find = (name: string): DataArray | undefined =>
      dataVars.has(name) ? (x as Dataset).dataVars[name] : undefined;
    const extra = spec.strict ? [...dataVars.keys()].filter((name) => !listed.includes(name)) : [];
    return [
      ...entryViolations(arrayRules, "dataVars", spec.dataVars, find),
      ...extra.map((name) => ({
        path: ["dataVars", name],
        message: `not in the schema. ${suggest(name, listed)}`,
      })),
      ...sizeViolations(spec, sizes),
      ...labelViolations(spec, x),
    ];
  },
  build: (spec, dataVars: unknown, options: DatasetOptions = {}) =>
    dataset(buildEntries(spec.dataVars, dataVars) as VariableInputs, {
      ...options,
      coords: buildEntries(spec.coords, options.coords, true),
      attrs: completeAttrs(spec, options.attrs),
    }),
  describe: (spec) => [
    `${["A Dataset", ...describeSizes(spec), ...(spec.strict ? ["with only the data variables listed"] : [])].join(", ")}.`,
    ...describeEntries(arrayRules, "Data variables", spec.dataVars),
    ...describeEntries(arrayRules, "Coordinates", spec.coords),
    ...describeAttrs(spec),
  ],
  usage: (spec) => `create(${usageOfEntries(spec.dataVars)}${usageOfOptions(spec)})`,
};

/**
 * A zod schema of a Dataset: its documentation, its static type and its check in one.
 *
 * @example
 * const Haplo = datasetSchema({
 *   dataVars: { calls: { dims: ["variant", "sample"], dtype: "int8", min: -1, max: 1 } },
 *   attrs: z.object({ build: z.string() }),
 * });
 * Haplo.parse(await openDataset("calls.nc")).get("calls").sum("sample");
 */
export function datasetSchema<const S extends DatasetSpec>(spec: S): DatasetSchema<S> {
  return makeSchema(datasetRules, spec);
}

import { type DataTree, dataTree, type DataTreeOptions } from "../containers/data-tree.js";
import type { Dataset } from "../containers/dataset.js";
import { topFrame } from "../containers/labelled.js";
import { defineOptions } from "../errors/options.js";
import type { Attrs } from "../labels/attrs.js";
import { type Container, mapFrames, NODES, WRAP } from "../labels/container.js";
import { resolvePath } from "../labels/path.js";
import { usageOfEntries } from "./array-schema.js";
import { datasetRules } from "./dataset-schema.js";
import {
  attrsSchema,
  attrViolations,
  completeAttrs,
  describeAttrs,
  describeEntries,
  entriesSchema,
  entryViolations,
  readEntries,
} from "./entries.js";
import type { ByEntry, EntriesOf, Extended, TreeOf, TreeSpec } from "./spec.js";
import { type ContainerSchema, makeSchema, type Rules } from "./zod-type.js";

type TreeOptions = DataTreeOptions & { readonly attrs?: Attrs };

export interface TreeSchema<S = TreeSpec> extends ContainerSchema<TreeOf<S>, S> {
  /** Builds a conforming tree from a Dataset for each path. `attrs` go on the root. */
  create(
    nodes: ByEntry<EntriesOf<S, "nodes">, Record<keyof EntriesOf<S, "nodes">, Dataset | DataTree>>,
    options?: TreeOptions,
  ): TreeOf<S>;
  /** A schema with more in it. Entries of one path are replaced, and both `attrs` schemas apply. */
  extend<const More extends TreeSpec>(more: More): TreeSchema<Extended<S, More>>;
}

const readSpec = /* @__PURE__ */ defineOptions(() => ({
  nodes: entriesSchema(),
  attrs: attrsSchema(),
}));

const treeRules: Rules<TreeSpec> = {
  kind: "DataTree",
  read(given) {
    readSpec("treeSchema", given);
    const spec = given as TreeSpec;
    readEntries(datasetRules, spec.nodes);
    return { ...spec };
  },
  violations(spec, x) {
    const find = (path: string): Container | undefined => {
      const frame = x[NODES].get(resolvePath("treeSchema", "/", path));
      return frame && x[WRAP](frame);
    };
    return [
      ...entryViolations(datasetRules, "nodes", spec.nodes, find),
      ...attrViolations(spec, topFrame(x).attrs),
    ];
  },
  build: (spec, nodes: Record<string, Dataset>, { attrs, ...options }: TreeOptions = {}) =>
    mapFrames("create", dataTree(nodes, options), (frame, path) =>
      path === "/"
        ? frame.with({ attrs: completeAttrs(spec, { ...frame.attrs, ...attrs }) })
        : frame,
    ),
  describe: (spec) => [
    "A DataTree.",
    ...describeEntries(datasetRules, "Nodes", spec.nodes),
    ...describeAttrs(spec),
  ],
  usage: (spec) => `create(${usageOfEntries(spec.nodes)}${spec.attrs ? ", { attrs }" : ""})`,
};

/**
 * A zod schema of a DataTree, from a Dataset's schema for each path.
 *
 * @example
 * const Run = treeSchema({ nodes: { model: Grid, "obs/stations": Stations.optional() } });
 * Run.parse(tree).getNode("model").toDataset().mean("lat");
 */
export function treeSchema<const S extends TreeSpec>(spec: S): TreeSchema<S> {
  return makeSchema(treeRules, spec);
}

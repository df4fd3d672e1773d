import * as z from "zod";
import type { DataTree } from "../containers/data-tree.js";
import { dataTree } from "../containers/data-tree.js";
import { type Dataset, dataset } from "../containers/dataset.js";
import { isContainer, NODES, type Nodes, WRAP, WRAP_TREE } from "../labels/container.js";
import { Frame } from "../labels/frame.js";
import { Variable } from "../labels/variable.js";
import { blaming } from "./file-error.js";
import { readCommon, readOwn } from "./options.js";
import { detectFormat, formatNamed, readerOf } from "./registry.js";
import { networkShape, type NetworkOptions } from "./source/http.js";
import { openSource, type SourceInput } from "./source/source.js";
import { wholeOf } from "./stored.js";

/** The options of `openDataset`. A format adds its own by augmenting this interface. */
export interface OpenOptions extends NetworkOptions {
  /** The format's name. By default the content decides. */
  readonly format?: string;
  readonly signal?: AbortSignal;
}

async function openNodes(op: string, input: unknown, options: unknown): Promise<Nodes> {
  const shape = {
    format: z.string().optional(),
    signal: z.instanceof(AbortSignal).optional(),
    ...networkShape(),
  };
  const { format: name, ...network } = readCommon(op, shape, options);
  const source = await openSource(op, input, network);
  const blame = { file: source.name, code: "CORRUPT_FILE", signal: source.signal };
  try {
    const format =
      name === undefined
        ? await blaming(blame, () => detectFormat(source))
        : formatNamed(op, name, "reader");
    const reader = await readerOf(format);
    const own = readOwn(`${op} (${format.name})`, shape, reader.options?.(), options);
    return await blaming(blame, async () => {
      const found = await reader.read(source, own);
      if (isContainer(found)) return found[NODES];
      const nodes = new Map<string, Frame>();
      for (const [path, group] of found.groups) {
        const [dataVars, coords] = [new Map<string, Variable>(), new Map<string, Variable>()];
        for (const [key, v] of group.variables) {
          const variable = new Variable(v.dims, await v.read(wholeOf(v.shape), source.signal), v);
          (v.isCoord || v.dims.includes(key) ? coords : dataVars).set(key, variable);
        }
        nodes.set(path, new Frame({ dataVars, coords, attrs: group.attrs }));
      }
      return nodes;
    });
  } finally {
    await source.close();
  }
}

/**
 * Opens a file from a path, a URL, bytes or a Blob. Its content decides the format.
 *
 * @example
 * const ds = await openDataset("tas.nc");
 */
export async function openDataset(source: SourceInput, options?: OpenOptions): Promise<Dataset> {
  const nodes = await openNodes("openDataset", source, options);
  return dataset()[WRAP](nodes.get("/") as Frame) as Dataset;
}

/**
 * Opens a file with all its groups.
 *
 * @example
 * const tree = await openDataTree("swath.nc");
 */
export async function openDataTree(source: SourceInput, options?: OpenOptions): Promise<DataTree> {
  return dataTree()[WRAP_TREE](await openNodes("openDataTree", source, options)) as DataTree;
}

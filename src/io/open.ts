import { type DataTree, dataTree } from "../containers/data-tree.js";
import { type Dataset, dataset } from "../containers/dataset.js";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { show, showNames } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import { warn } from "../errors/warnings.js";
import {
  type Container,
  isContainer,
  requireDims,
  NODES,
  type Nodes,
  WRAP,
  WRAP_TREE,
} from "../labels/container.js";
import type { Frame } from "../labels/frame.js";
import { belowPath, resolvePath } from "../labels/path.js";
import { type Chunks, chunksSchema, fromSource, writeOptions } from "../lazy/index.js";
import { chunk } from "../verbs/chunk.js";
import { asDataset } from "./array-name.js";
import { chunkSources } from "./chunk-source.js";
import { blaming } from "./file-error.js";
import { loadGroup, type Loading } from "./load.js";
import { readCommon, readOwn } from "./options.js";
import { detectFormat, formatNamed, readerOf } from "./registry.js";
import { type NetworkOptions, networkShape } from "./source/http.js";
import type { StoredFile } from "./stored.js";
import { openSource, type SourceInput } from "./source/source.js";

/** The options of `openDataset` and `openDataTree`. A format adds its own by augmenting this interface. */
export interface OpenOptions extends NetworkOptions {
  /** The format's name. By default the content decides. */
  readonly format?: string;
  /** The path of the group to open, or of the top of the tree. Default `"/"`. */
  readonly group?: string;
  /** Opens the data lazily, in chunks: `"auto"`, lengths by dimension, or `{}` for those of the file. */
  readonly chunks?: Chunks;
  /** Whether to apply the CF conventions. Default `true`. */
  readonly decodeCf?: boolean;
  /** Whether that includes turning counts of time into datetimes. Default `true`. */
  readonly decodeTimes?: boolean;
  /** Variables to leave unread, where the file has them. */
  readonly dropVariables?: string | readonly string[];
  /** Cancels the opening. */
  readonly signal?: AbortSignal;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the shape is its type
const openShape = () => ({
  format: is.string().optional(),
  group: is.string().default("/"),
  chunks: chunksSchema().optional(),
  decodeCf: is.boolean().optional(),
  decodeTimes: is.boolean().optional(),
  dropVariables: is
    .preprocess((names) => (typeof names === "string" ? [names] : names), is.array(is.string()))
    .default([]),
  signal: writeOptions().signal,
  ...networkShape(),
});

/** The group at a path, and if asked those below it, each with its path in the file and from there. */
function select<T>(
  all: ReadonlyMap<string, T>,
  top: string,
  deep: boolean,
): { path: string; below: string; group: T }[] {
  if (!all.has(top)) {
    throw new DimwiseError(
      "UNKNOWN_NAME",
      `there is no group ${show(top)}. ${suggest(top, all.keys())}`,
    );
  }
  return [...all].flatMap(([path, group]) => {
    const below = belowPath(top, path);
    return below === "/" || (deep && below) ? [{ path, below, group }] : [];
  });
}

function warnIfHollow(file: string, nodes: Nodes, paths: Iterable<string>, top: string): void {
  const children = [...paths].filter((path) => belowPath(top, path)?.match(/^\/[^/]+$/));
  const { dataVars, coords } = nodes.get("/") as Frame;
  if (nodes.size > 1 || children.length === 0 || dataVars.size + coords.size > 0) return;
  warn(
    "EMPTY_GROUP",
    `${file}: ${show(top)} has no variables, only the groups ${showNames(children)}. Use openDataTree, or pass { group }.`,
  );
}

/** The frames of a finished object, such as a table. */
function framesOf(found: Container, top: string, deep: boolean, dropped: readonly string[]): Nodes {
  const keep = (frame: Frame): Frame =>
    asDataset(frame).map((v, name) => (dropped.includes(name) ? undefined : v));
  return new Map(select(found[NODES], top, deep).map(({ below, group }) => [below, keep(group)]));
}

async function open<Result extends Container>(
  op: string,
  input: unknown,
  options: unknown,
  deep: boolean,
  wrap: (nodes: Nodes) => Result,
): Promise<Result> {
  const shape = openShape();
  const {
    format: named,
    group,
    chunks,
    decodeCf,
    decodeTimes,
    dropVariables,
    ...network
  } = readCommon(op, shape, options);
  const top = resolvePath(op, "/", group);
  const source = await openSource(op, input, network);
  const { name: file, signal } = source;
  const blame = { file, code: "CORRUPT_FILE", signal };
  let stored: StoredFile | undefined;
  let readsLater = false;
  try {
    const format =
      named === undefined
        ? await blaming(blame, () => detectFormat(source))
        : formatNamed(op, named, "reader");
    const reader = await readerOf(format);
    const own = readOwn(`${op} (${format.name})`, shape, reader.options?.(), options);
    return await blaming(blame, async () => {
      const found = await reader.read(source, own);
      if (isContainer(found)) {
        const result = wrap(framesOf(found, top, deep, dropVariables));
        return chunks === undefined ? result : (chunk<Container>(result, chunks) as Result);
      }
      stored = found;
      const lender = chunkSources(source, found, { format: format.name, options: own, network });
      const nodes = new Map<string, Frame>();
      for (const { path, below, group } of select(found.groups, top, deep)) {
        const defer: Loading["defer"] =
          chunks === undefined
            ? undefined
            : (name, v) => fromSource(lender.sourceOf(path, name), v.dims, chunks);
        nodes.set(
          below,
          await loadGroup(group, { file, signal, decodeCf, decodeTimes, dropVariables, defer }),
        );
      }
      warnIfHollow(file, nodes, found.groups.keys(), top);
      const result = wrap(nodes);
      if (typeof chunks === "object") requireDims("chunks", Object.keys(chunks), result);
      readsLater = lender.keepOpen();
      return result;
    });
  } finally {
    if (!readsLater) {
      stored?.close?.();
      source.close();
    }
  }
}

/**
 * Opens a file from a path, a URL, bytes or a Blob. Its content decides the format.
 *
 * @example
 * const ds = await openDataset("tas.nc");
 * const lazy = await openDataset("big.zarr", { chunks: "auto" });
 */
export function openDataset(source: SourceInput, options?: OpenOptions): Promise<Dataset> {
  return open(
    "openDataset",
    source,
    options,
    false,
    (nodes) => dataset()[WRAP](nodes.get("/") as Frame) as Dataset,
  );
}

/**
 * Opens a file with all its groups.
 *
 * @example
 * const tree = await openDataTree("swath.nc");
 */
export function openDataTree(source: SourceInput, options?: OpenOptions): Promise<DataTree> {
  return open(
    "openDataTree",
    source,
    options,
    true,
    (nodes) => dataTree()[WRAP_TREE](nodes) as DataTree,
  );
}

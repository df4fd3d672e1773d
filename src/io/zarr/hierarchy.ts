// Finds the groups and arrays of a store, from its consolidated metadata or by listing its folders.
import { parseJson } from "../../containers/dict/json.js";
import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { MAX_TREE_DEPTH } from "../../labels/path.js";
import { decodeText } from "../binary.js";
import { declaredCoords } from "../cf/coordinates.js";
import { concurrently } from "../concurrently.js";
import { blaming, corrupt, FileError } from "../file-error.js";
import type { Node, ZarrFormat } from "./metadata.js";
import { isPlainName, joinKey, partsOf, type Store } from "./store.js";

export interface ZarrReadOptions {
  /** For Zarr: whether to use consolidated metadata, if the store has it. Default `true`. */
  readonly consolidated?: boolean;
  /** For Zarr: the arrays to open where they cannot be listed. Their coordinates come with them. */
  readonly arrays?: readonly string[];
}

export interface Hierarchy {
  readonly zarrFormat: ZarrFormat;
  readonly consolidated: boolean;
  /** By the key of their folder, which is "" for the root. */
  readonly nodes: ReadonlyMap<string, Node>;
}

type Documents = (key: string) => Promise<Attrs | undefined>;

function requireObject(store: Store, key: string, value: unknown): Attrs {
  if (isPlainObject(value)) return value;
  throw corrupt(store.name, `at ${key}`, `expected a JSON object, but found ${show(value)}`);
}

function documentsOf(store: Store, signal: AbortSignal | undefined): Documents {
  return (key) =>
    blaming({ file: store.name, place: `at ${key}`, code: "CORRUPT_FILE", signal }, async () => {
      const text = await store.use(
        key,
        async (file) => decodeText(await file.read(0, file.size)),
        signal,
      );
      try {
        return text === undefined ? text : requireObject(store, key, parseJson("metadata", text));
      } catch (error) {
        throw error instanceof FileError
          ? error
          : corrupt(store.name, `at ${key}`, "it is not valid JSON", error);
      }
    });
}

async function nodeAt(
  store: Store,
  get: Documents,
  zarrFormat: ZarrFormat,
  prefix: string,
): Promise<Node | undefined> {
  if (zarrFormat === 2) {
    const array = await get(joinKey(prefix, ".zarray"));
    const document = array ?? (await get(joinKey(prefix, ".zgroup")));
    return (
      document && {
        isArray: array !== undefined,
        document,
        attrs: (await get(joinKey(prefix, ".zattrs"))) ?? {},
      }
    );
  }
  const key = joinKey(prefix, "zarr.json");
  const document = await get(key);
  if (!document) return undefined;
  if (document.zarr_format !== 3 || !["array", "group"].includes(String(document.node_type))) {
    throw corrupt(store.name, `at ${key}`, "it describes neither an array nor a group of Zarr v3");
  }
  return {
    isArray: document.node_type === "array",
    document,
    attrs: requireObject(store, key, document.attributes ?? {}),
  };
}

async function fromConsolidated(
  store: Store,
  zarrFormat: ZarrFormat,
  documents: Attrs,
): Promise<Map<string, Node>> {
  const get: Documents = async (key) =>
    Object.hasOwn(documents, key) ? requireObject(store, key, documents[key]) : undefined;
  const nodes = new Map<string, Node>();
  for (const key of Object.keys(documents)) {
    const prefix = partsOf(key).slice(0, -1).join("/");
    const node = nodes.get(prefix) ?? (await nodeAt(store, get, zarrFormat, prefix));
    if (node) nodes.set(prefix, node);
  }
  return nodes;
}

type Find = (prefix: string) => Promise<Node | undefined>;

async function byListing(
  store: Store,
  find: Find,
  nodes: Map<string, Node>,
  prefix: string,
): Promise<void> {
  const names = await store.list(prefix);
  if (!names) {
    const problem = `the store has no consolidated metadata, and the server does not list its folders. Name what to open with { arrays: ["name"] }.`;
    throw new FileError("UNSUPPORTED_FILE", store.name, problem);
  }
  if (partsOf(prefix).length >= MAX_TREE_DEPTH) {
    throw new DimwiseError("LIMIT_EXCEEDED", `its groups nest more than ${MAX_TREE_DEPTH} deep.`);
  }
  const keys = names.filter(isPlainName).map((name) => joinKey(prefix, name));
  const found = new Map<string, Node | undefined>();
  await concurrently(keys, async (key) => void found.set(key, await find(key)));
  for (const key of keys) {
    const node = found.get(key);
    if (node) nodes.set(key, node);
    if (node && !node.isArray) await byListing(store, find, nodes, key);
  }
}

async function byName(
  store: Store,
  find: Find,
  nodes: Map<string, Node>,
  arrays: readonly string[],
): Promise<void> {
  const wanted = arrays.map((name) => name.replace(/^\//, ""));
  const queue = new Set(wanted);
  for (const key of queue) {
    const node = await find(key);
    if (!node && wanted.includes(key))
      throw new FileError(
        "UNKNOWN_NAME",
        store.name,
        `there is no array ${show(key)}. Check the name.`,
      );
    if (!node) continue;
    nodes.set(key, node);
    const parent = partsOf(key).slice(0, -1).join("/");
    const dims = [node.document.dimension_names ?? node.attrs._ARRAY_DIMENSIONS ?? []]
      .flat()
      .map(String);
    const related = [...dims, ...declaredCoords([{ dims, attrs: node.attrs }])].filter(isPlainName);
    for (const other of [parent, ...related.map((name) => joinKey(parent, name))]) queue.add(other);
  }
}

export async function readHierarchy(
  store: Store,
  { consolidated = true, arrays }: ZarrReadOptions,
  signal?: AbortSignal,
): Promise<Hierarchy> {
  const get = documentsOf(store, signal);
  let refusal: unknown;
  // A bucket that may not be listed answers 403 for a file that it lacks.
  const ifRefused = (error: unknown): undefined => {
    if (!(error instanceof FileError && /status 403/.test(error.message))) throw error;
    refusal = error;
  };
  const top = await nodeAt(store, get, 3, "").catch(ifRefused);
  const zarrFormat = top ? 3 : 2;
  const summary = !consolidated
    ? undefined
    : top
      ? top.document.consolidated_metadata
      : await get(".zmetadata").catch(ifRefused);
  if (summary) {
    const listed = requireObject(store, "the consolidated metadata", Object(summary).metadata);
    const inV3 = Object.entries(listed).map(([prefix, document]) => [
      `${prefix}/zarr.json`,
      document,
    ]);
    const documents = top
      ? { "zarr.json": top.document, ...(Object.fromEntries(inV3) as Attrs) }
      : listed;
    return {
      zarrFormat,
      consolidated: true,
      nodes: await fromConsolidated(store, zarrFormat, documents),
    };
  }
  const find: Find = (prefix) => nodeAt(store, get, zarrFormat, prefix);
  const root = top ?? (await find(""));
  if (!root) {
    const problem =
      "it has no zarr.json, .zgroup or .zarray, so it is no Zarr store, or one that was never finished. Check the path.";
    throw refusal ?? new FileError("UNKNOWN_FORMAT", store.name, problem);
  }
  const nodes = new Map([["", root]]);
  if (!root.isArray)
    await (arrays ? byName(store, find, nodes, arrays) : byListing(store, find, nodes, ""));
  return { zarrFormat, consolidated: false, nodes };
}

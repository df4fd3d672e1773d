import { DenseArray } from "../../array/dense.js";
import { bytesOf, isFloat, isInteger } from "../../array/dtype.js";
import { sizeOf } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import type { Attrs } from "../../labels/attrs.js";
import { baseName, parentPath } from "../../labels/path.js";
import { omit } from "../cf/attributes.js";
import { gridByDim } from "../cf/encoding.js";
import { blaming, FileError } from "../file-error.js";
import type { Reader } from "../format.js";
import { viewFields } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import type { StoredFile, StoredVariable } from "../stored.js";
import { dimNamer } from "../unnamed-dims.js";
import { ZarrArray } from "./array.js";
import { fromBase64 } from "./element-type.js";
import { FolderStore } from "./folder-store.js";
import { type Hierarchy, readHierarchy, type ZarrReadOptions } from "./hierarchy.js";
import { httpStore } from "./http-store.js";
import { type ArraySpec, type Node, parseArray, type ZarrFormat } from "./metadata.js";
import type { Store } from "./store.js";
import { zipStore } from "./zip-store.js";

/** What xarray and netCDF keep among the attrs for themselves. */
const withoutBooks = (attrs: Attrs): Attrs =>
  omit(
    attrs,
    Object.keys(attrs).filter((key) => /^(_ARRAY_DIMENSIONS$|_nczarr_|_NCProperties$)/i.test(key)),
  );

/**
 * xarray keeps CF's `_FillValue` as the fill value in v2, and in v3 as an attribute, a float's in
 * base 64. Any other fill value only says what unwritten chunks hold, and marks nothing as missing.
 */
function attrsOf(
  { attrs, document }: Node,
  { type, fill, dims }: ArraySpec,
  zarrFormat: ZarrFormat,
): Attrs {
  const own = { ...withoutBooks(attrs), ...type.attrs };
  const { _FillValue: given } = attrs;
  if (isFloat(type.dtype) && typeof given === "string" && /^[\w+/]{11}=$/.test(given)) {
    return { ...own, _FillValue: viewFields(fromBase64(given)).getFloat64(0, true) };
  }
  const numeric = (isFloat(type.dtype) || isInteger(type.dtype)) && !type.attrs;
  const marks = zarrFormat === 2 && numeric && dims && (document.fill_value ?? null) !== null;
  return marks ? { _FillValue: fill.at(0), ...own } : own;
}

function encodingOf(
  { codecs, sharding, files, chunks }: ArraySpec,
  dims: readonly string[],
): Attrs {
  const { name = "none", configuration } =
    codecs.find((each) => /^(zstd|blosc|gzip|zlib|lz4)$/.test(each.name)) ?? {};
  const level = Number(configuration?.level ?? configuration?.clevel);
  return {
    compression: name === "lz4" ? "blosc" : name,
    level: level >= 1 && level <= 9 ? Math.round(level) : undefined,
    chunks: gridByDim(dims, chunks),
    shards: sharding && gridByDim(dims, files),
  };
}

async function storedVariable(
  store: Store,
  array: ZarrArray,
  attrs: Attrs,
  dims: string[],
): Promise<StoredVariable> {
  const { prefix, spec } = array;
  const { shape, chunks, codecs, type } = spec;
  // Otherwise the chunks of a store that has gone would be taken for ones that were never written.
  const checkUnchanged = await store.watch?.(prefix);
  return {
    dims,
    dtype: type.dtype,
    shape,
    attrs,
    chunks,
    encoding: encodingOf(spec, dims),
    scratch: (codecs.length + 1) * sizeOf(chunks) * bytesOf(type.dtype),
    version: async () => store.version?.(prefix),
    async read(region, signal, into = new DenseArray(type.dtype, region.shape)) {
      await array.read(store, region, into, signal).finally(checkUnchanged);
      return into;
    },
  };
}

/** The groups of a store. A store that is one array becomes a group that holds it. */
export async function storedFile(
  store: Store,
  { nodes, zarrFormat }: Hierarchy,
): Promise<StoredFile> {
  const groups = new Map<string, { variables: Map<string, StoredVariable>; attrs?: Attrs }>();
  const groupAt = (path: string): Map<string, StoredVariable> => {
    if (!groups.has(path)) {
      if (path !== "/") groupAt(parentPath(path));
      const node = nodes.get(path.slice(1));
      groups.set(path, {
        variables: new Map(),
        attrs: node && !node.isArray ? withoutBooks(node.attrs) : {},
      });
    }
    return groups.get(path)?.variables as Map<string, StoredVariable>;
  };
  const nameDims = dimNamer();
  groupAt("/");
  for (const [prefix, node] of nodes) {
    const path = `/${prefix}`;
    if (!node.isArray) groupAt(path);
    if (!node.isArray) continue;
    const name =
      baseName(path) || (/([^/\\]+?)(\.zarr|\.zip)*[/\\]*$/.exec(store.name)?.[1] ?? "data");
    const blame = { file: store.name, place: `array ${show(name)}`, code: "CORRUPT_FILE" };
    try {
      await blaming(blame, async () => {
        const spec = parseArray(node, zarrFormat);
        const dims = nameDims(spec.dims ?? [], spec.shape);
        const variable = await storedVariable(
          store,
          new ZarrArray(prefix, spec),
          attrsOf(node, spec, zarrFormat),
          dims,
        );
        groupAt(parentPath(path)).set(name, variable);
      });
    } catch (error) {
      if (!(error instanceof FileError && error.code === "UNSUPPORTED_FILE") || nodes.size === 1)
        throw error;
      warn("NOT_READ", `${error.message.replace(/\. Rewrite.*/, "")}, so the array is left out.`);
    }
  }
  return { groups };
}

async function openStore(source: Source): Promise<Store> {
  const { kind, name, location = "" } = source;
  if (kind === "folder") return new FolderStore(name, location);
  if (kind !== "url") return zipStore(source);
  const head = await source.open().then(
    (bytes) => bytes.read(0, Math.min(2, bytes.size)),
    (error: unknown) =>
      error instanceof DimwiseError && error.cause === undefined ? [] : Promise.reject(error),
  );
  return String.fromCharCode(...head) === "PK" ? zipStore(source) : httpStore(source, location);
}

export const reader: Reader<ZarrReadOptions> = {
  options: () => ({
    consolidated: is.boolean().optional(),
    arrays: is.array(is.string()).optional(),
  }),
  async read(source, options) {
    const store = await openStore(source);
    return storedFile(store, await readHierarchy(store, options, source.signal));
  },
};

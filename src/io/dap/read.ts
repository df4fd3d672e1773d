import { clone } from "../../array/copy.js";
import type { DenseArray } from "../../array/dense.js";
import { sameItems } from "../../array/shape.js";
import { show, showNames } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { decodeText } from "../binary.js";
import { FileError } from "../file-error.js";
import type { Reader } from "../format.js";
import { viewOf } from "../grid.js";
import { fileSystem, ifAbsent } from "../node.js";
import { viewBytes } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import type { Region, StoredGroup, StoredVariable } from "../stored.js";
import { dimNamer } from "../unnamed-dims.js";
import { type AttributeTable, emptyTable, flatEntries, parseDas } from "./das.js";
import { type Atomic, type Declaration, parseDds } from "./dds.js";
import { parseDods } from "./dods.js";
import { getDocument, SUFFIX } from "./service.js";

/** An array, with the grid and the structures that it lies in. */
interface Leaf {
  readonly array: Atomic;
  readonly path: readonly Declaration[];
  readonly dims: readonly (string | undefined)[];
}

type Fetch = (leaf: Leaf, region: Region, signal?: AbortSignal) => Promise<DenseArray>;

const keyOf = ({ path }: Leaf): string => path.map(({ name }) => name).join(".");

/** The arrays by name. A grid gives its array under its own name, and its maps as coordinates. */
function findLeaves(declarations: readonly Declaration[], skipped: string[]): Map<string, Leaf> {
  const [leaves, maps] = [new Map<string, Leaf>(), new Map<string, Leaf>()];
  const visit = (each: Declaration, parents: readonly Declaration[]): void => {
    const path = [...parents, each];
    const name = path.map((part) => part.name).join(".");
    if (each.kind === "atomic")
      return void leaves.set(name, { array: each, path, dims: each.dims });
    if (each.kind === "structure" && each.shape.length === 0) {
      // Asked for part of a grid, a server sends a structure that holds an array of the same name.
      const [only] = each.members;
      if (only?.kind === "atomic" && only.name === each.name && each.members.length === 1) {
        return void leaves.set(name, { array: only, path: [...path, only], dims: only.dims });
      }
      return each.members.forEach((member) => visit(member, path));
    }
    if (each.kind !== "grid" || !each.members.every((member) => member.kind === "atomic"))
      return void skipped.push(name);
    const [array, ...own] = each.members;
    const dims = array.dims.map((dim, axis) => dim ?? own.at(axis)?.name);
    leaves.set(name, { array, path: [...path, array], dims });
    own.forEach((map, axis) => {
      const over = map.dims.map((dim) => dim ?? dims[axis]);
      if (!maps.has(map.name)) maps.set(map.name, { array: map, path: [...path, map], dims: over });
    });
  };
  for (const each of declarations) visit(each, []);
  for (const [name, map] of maps) if (!leaves.has(name)) leaves.set(name, map);
  return leaves;
}

function tableAt(das: AttributeTable, names: readonly string[]): AttributeTable | undefined {
  const nested = names.reduce<AttributeTable | undefined>(
    (table, name) => table?.children.get(name),
    das,
  );
  return nested ?? das.children.get(names.join("."));
}

function groupOf(
  file: string,
  declarations: readonly Declaration[],
  das: AttributeTable,
  fetch: Fetch,
): StoredGroup {
  const skipped: string[] = [];
  const leaves = findLeaves(declarations, skipped);
  if (skipped.length > 0) {
    const problem = `${showNames(skipped)} cannot be read, since only arrays and grids are, not sequences or arrays of structures.`;
    if (leaves.size === 0)
      throw new FileError("UNKNOWN_FORMAT", file, `${problem} Ask the server for CSV.`);
    warn("NOT_READ", `${file}: ${problem}`);
  }
  const nameDims = dimNamer();
  const variables = new Map<string, StoredVariable>();
  for (const [name, leaf] of leaves) {
    const { dtype, shape } = leaf.array;
    const names = leaf.path.map((part) => part.name);
    const found = [tableAt(das, names), tableAt(das, name.split(".")), das.children.get(name)];
    const tables = found.filter((table) => table !== undefined);
    // A grid's table may hold one for each member, which belongs to that member.
    const own = tables.flatMap((table) =>
      flatEntries({
        ...table,
        children: new Map([...table.children].filter(([key]) => !leaves.has(key))),
      }),
    );
    const selfNamed =
      shape.length === 1 &&
      leaf.dims[0] === undefined &&
      [...leaves.values()].some(({ dims }) => dims.includes(name));
    variables.set(name, {
      dims: nameDims(selfNamed ? [name] : leaf.dims, shape),
      dtype,
      shape,
      attrs: Object.fromEntries(own),
      attrDtypes: new Map(tables.flatMap((table) => [...table.dtypes])),
      read: (region, signal) => fetch(leaf, region, signal),
    });
  }
  const taken = new Set([...leaves.keys(), ...declarations.map(({ name }) => name)]);
  const rest = [...das.children].filter(
    ([name]) => !taken.has(name) && !taken.has(name.split(".")[0]) && name !== "DODS_EXTRA",
  );
  const globals = rest.flatMap(([name, table]) =>
    flatEntries(table, /(^|_)global$/i.test(name) ? "" : `${name}.`),
  );
  return { variables, attrs: Object.fromEntries([...das.values, ...globals]) };
}

/** A data response that is at hand whole. */
function storedGroup(file: string, bytes: Uint8Array, das: AttributeTable): StoredGroup {
  const { declarations, arrays } = parseDods(file, bytes);
  return groupOf(file, declarations, das, async (leaf, region) =>
    clone(viewOf(arrays.get(keyOf(leaf)) as DenseArray, region)),
  );
}

async function fetchRegion(
  source: Source,
  leaf: Leaf,
  region: Region,
  signal?: AbortSignal,
): Promise<DenseArray> {
  const { start, shape } = region;
  const ranges = shape.map((length, axis) => `[${start[axis]}:1:${start[axis] + length - 1}]`);
  const constraint = leaf.path.map(({ id }) => id).join(".") + ranges.join("");
  // An escape in a name is already as the query needs it.
  const query = encodeURIComponent(constraint)
    .replace(/%25(?=[\da-f]{2})/gi, "%")
    .replaceAll("%3A", ":");
  const { arrays } = parseDods(source.name, await getDocument(source, ".dods", query, signal));
  const sent = arrays.get(keyOf(leaf)) ?? arrays.get(leaf.array.name);
  if (sent?.dtype === leaf.array.dtype && sameItems(sent.shape, shape)) return sent;
  // A plain web server that holds saved responses ignores the constraint.
  if (sent?.dtype === leaf.array.dtype && sameItems(sent.shape, leaf.array.shape))
    return clone(viewOf(sent, region));
  const got = sent ? `${sent.dtype} of shape ${show(sent.shape)}` : "something else";
  throw new FileError(
    "CORRUPT_FILE",
    source.name,
    `asked for ${constraint}, but the server sent ${got}. Open the dataset again.`,
  );
}

async function remoteGroup(source: Source): Promise<StoredGroup> {
  const { name, signal } = source;
  // What the user's own constraint selects is fetched at once, since two cannot be combined.
  const constrained = new URL(source.location ?? "").search !== "";
  const first = await getDocument(source, constrained ? ".dods" : ".dds", undefined, signal);
  const das = parseDas(name, decodeText(await getDocument(source, ".das", undefined, signal)));
  if (constrained) return storedGroup(name, first, das);
  return groupOf(name, parseDds(name, decodeText(first)), das, (...request) =>
    fetchRegion(source, ...request),
  );
}

/** A saved response, with the attributes that lie beside it. */
async function savedGroup(source: Source): Promise<StoredGroup> {
  const { name, kind, location = "" } = source;
  const beside = async (suffix: string): Promise<Uint8Array | undefined> => {
    if (kind !== "file") return undefined;
    const bytes = await (
      await fileSystem()
    )
      .readFile(location.replace(SUFFIX, "") + suffix)
      .catch(ifAbsent);
    return bytes && viewBytes(bytes);
  };
  const isDescription = /\.d[ad]s$/.test(location);
  const data = isDescription ? await beside(".dods") : await source.readAll();
  if (!data)
    throw new FileError(
      "FILE_NOT_FOUND",
      name,
      "this only describes a dataset. Put its .dods file beside it.",
    );
  const das = await beside(".das");
  return storedGroup(name, data, das ? parseDas(name, decodeText(das)) : emptyTable());
}

export const reader: Reader = {
  async read(source) {
    const group = await (source.location?.startsWith("http")
      ? remoteGroup(source)
      : savedGroup(source));
    return { groups: new Map([["/", group]]) };
  },
};

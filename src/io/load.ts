// From stored variables to frames: reading, decoding, and telling coordinates from data.
import { DenseArray, type NDArray } from "../array/dense.js";
import { bytesOf } from "../array/dtype.js";
import { sizeOf } from "../array/shape.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { warn } from "../errors/warnings.js";
import { Frame } from "../labels/frame.js";
import { Variable } from "../labels/variable.js";
import { omit } from "./cf/attributes.js";
import { boundsOf, declaredCoords } from "./cf/coordinates.js";
import { decodeVariable, readDecoded } from "./cf/decode.js";
import { concurrently } from "./concurrently.js";
import { blaming } from "./file-error.js";
import { inNode, loadInNode } from "./node.js";
import { type StoredGroup, type StoredVariable, wholeOf } from "./stored.js";

export interface Loading {
  readonly file: string;
  readonly signal?: AbortSignal | undefined;
  readonly decodeCf?: boolean | undefined;
  readonly decodeTimes?: boolean | undefined;
  readonly dropVariables?: readonly string[] | undefined;
  /** Gives a lazy array for a variable. Without it, everything is read now. */
  readonly defer?: ((name: string, stored: StoredVariable) => NDArray) | undefined;
}

/** Coordinates up to this size are read at once even when the data is not, since verbs compare them. */
const SMALL_COORD = 1 << 23;
/** A browser does not tell its memory. */
const BROWSER_MEMORY = 2 ** 32;

export const sizeInBytes = ({ dtype, shape }: NDArray): number => sizeOf(shape) * bytesOf(dtype);

export async function readRegion(
  v: StoredVariable,
  region = wholeOf(v.shape),
  signal?: AbortSignal,
): Promise<DenseArray> {
  return region.shape.includes(0) ? new DenseArray(v.dtype, region.shape) : v.read(region, signal);
}

/** A compressed or sparse file can claim any size, so the claim is checked before it is believed. */
async function requireRoom(bytes: number): Promise<void> {
  const installed = inNode() ? (await loadInNode("node:os")).totalmem() : BROWSER_MEMORY;
  const memory = Math.min(installed, (inNode() && process.constrainedMemory?.()) || Infinity);
  if (bytes <= memory / 2) return;
  const [needed, present] = [bytes, memory].map((n) => +(n / 1e9).toPrecision(3));
  throw new DimwiseError(
    "LIMIT_EXCEEDED",
    `its values take ${needed} GB, over half of the ${present} GB of memory here. Open it with { chunks: "auto" }, or leave some out with dropVariables.`,
  );
}

/** A matrix such as a covariance may use one dimension twice, which a Variable cannot. */
function withDistinctDims(file: string, name: string, v: StoredVariable): StoredVariable {
  if (new Set(v.dims).size === v.dims.length) return v;
  const dims = v.dims.map((dim, axis) => {
    const earlier = v.dims.slice(0, axis).filter((other) => other === dim).length;
    return earlier === 0 ? dim : `${dim}_${earlier + 1}`;
  });
  warn(
    "DIMENSION_RENAMED",
    `${file}: ${show(name)} repeats a dimension, so it opens along ${show(dims)}.`,
  );
  return { ...v, dims };
}

export async function loadGroup(group: StoredGroup, loading: Loading): Promise<Frame> {
  const { file, signal, decodeCf = true, decodeTimes = true, dropVariables = [], defer } = loading;
  const kept = [...group.variables].filter(([name]) => !dropVariables.includes(name));
  const stored = new Map(kept.map(([name, v]) => [name, withDistinctDims(file, name, v)]));
  const dims = new Set([...stored.values()].flatMap((v) => v.dims));
  const declared = decodeCf ? declaredCoords(group.variables.values(), group.attrs) : new Set();
  const isCoord = (name: string, v: StoredVariable): boolean =>
    dims.has(name) ? v.dims.includes(name) : (v.isCoord ?? declared.has(name));
  const readsNow = (name: string, v: StoredVariable): boolean =>
    !defer ||
    sizeOf(v.shape) === 0 ||
    v.dims.length === 0 ||
    (isCoord(name, v) && (v.dims.length === 1 || sizeInBytes(v) <= SMALL_COORD));
  const parents = new Map(
    [...group.variables.values()].flatMap(({ attrs }) =>
      boundsOf(attrs).map((name) => [name, attrs]),
    ),
  );
  await requireRoom(
    [...stored].reduce((sum, [name, v]) => sum + (readsNow(name, v) ? sizeInBytes(v) : 0), 0),
  );

  const loaded = new Map<string, Variable>();
  const load = async (name: string, v: StoredVariable): Promise<Variable> => {
    const decoding = {
      file,
      name,
      decodeTimes,
      attrDtypes: v.attrDtypes,
      parent: parents.get(name),
    };
    const deferred = readsNow(name, v) ? undefined : defer?.(name, v);
    const decoded = decodeCf && !deferred && (await readDecoded(v, decoding, signal));
    if (decoded) return decoded;
    const array = deferred ?? (await readRegion(v, undefined, signal));
    const raw = new Variable(v.dims, array, { attrs: v.attrs, encoding: v.encoding });
    return decodeCf ? decodeVariable(raw, decoding) : raw;
  };
  await concurrently(
    stored,
    ([name, v]) =>
      blaming({ file, place: `variable ${show(name)}`, code: "CORRUPT_FILE", signal }, async () => {
        loaded.set(name, await load(name, v));
      }),
    signal,
  );

  const [dataVars, coords] = [new Map<string, Variable>(), new Map<string, Variable>()];
  for (const [name, v] of stored)
    (isCoord(name, v) ? coords : dataVars).set(name, loaded.get(name) as Variable);
  const { attrs = {}, encoding } = group;
  const listsCoords =
    decodeCf &&
    typeof attrs.coordinates === "string" &&
    attrs.coordinates.split(/\s+/).some((name) => group.variables.has(name));
  return new Frame({
    dataVars,
    coords,
    attrs: listsCoords ? omit(attrs, ["coordinates"]) : attrs,
    encoding,
  });
}

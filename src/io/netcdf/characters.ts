// netCDF's oldest way to hold text: an array of bytes whose last dimension runs along each string.
import { flatten } from "../../array/copy.js";
import { DenseArray } from "../../array/dense.js";
import { sizeOf } from "../../array/shape.js";
import { toDense } from "../../backend/dispatch.js";
import { show } from "../../errors/show.js";
import { bytesIn, decodeFields, encodeText } from "../binary.js";
import { omit } from "../cf/attributes.js";
import type { PreparedVariable } from "../cf/prepare.js";
import { unstorable } from "../file-error.js";
import type { StoredVariable } from "../stored.js";

function asText(chars: StoredVariable, joined: boolean): StoredVariable {
  const rank = chars.dims.length - Number(joined);
  const [width = 1] = chars.shape.slice(rank);
  return {
    dims: chars.dims.slice(0, rank),
    dtype: "string",
    shape: chars.shape.slice(0, rank),
    // A string's fill value would be a character, which is its padding and not a missing string.
    attrs: omit(chars.attrs ?? {}, joined ? ["_Encoding", "_FillValue"] : ["_Encoding"]),
    chunks: chars.chunks?.slice(0, rank),
    async read({ start, shape }, signal) {
      const region = joined ? { start: [...start, 0], shape: [...shape, width] } : { start, shape };
      const bytes = width === 0 ? new Uint8Array() : bytesIn(await chars.read(region, signal));
      return new DenseArray("string", shape, decodeFields(bytes, sizeOf(shape), width));
    },
  };
}

/**
 * Turns the named arrays of bytes into text. The last dimension runs along the strings unless it
 * has another use, and then each character is a string.
 */
export function joinCharacters(
  variables: ReadonlyMap<string, StoredVariable>,
  characters: ReadonlySet<string>,
): Map<string, StoredVariable> {
  const used = new Set(variables.keys());
  for (const [name, { dims }] of variables) {
    for (const dim of characters.has(name) ? dims.slice(0, -1) : dims) used.add(dim);
  }
  const convert = (v: StoredVariable): StoredVariable =>
    asText(v, v.dims.length > 0 && !used.has(v.dims[v.dims.length - 1]));
  return new Map([...variables].map(([name, v]) => [name, characters.has(name) ? convert(v) : v]));
}

/** The strings of a variable, none of which may hold the NUL with which netCDF ends them. */
export function textsOf(name: string, { array }: PreparedVariable): string[] {
  const texts = flatten(toDense(array)) as string[];
  const cut = texts.find((text) => text.includes("\0"));
  if (cut === undefined) return texts;
  throw unstorable(
    `${show(name)} holds ${show(cut)}, but in netCDF a NUL ends a text. Remove it, or use Zarr.`,
  );
}

/** Text as bytes, along a new dimension whose name is not yet taken. */
export function splitCharacters(
  name: string,
  variable: PreparedVariable,
  taken: (dim: string) => boolean,
): PreparedVariable {
  const encoded = textsOf(name, variable).map(encodeText);
  const width = encoded.reduce((longest, { length }) => Math.max(longest, length), 1);
  const array = new DenseArray("uint8", [...variable.array.shape, width]);
  encoded.forEach((bytes, i) => (array.storage as Uint8Array).set(bytes, i * width));
  let dim = `string${width}`;
  while (taken(dim)) dim += "_";
  return {
    ...variable,
    array,
    dims: [...variable.dims, dim],
    attrs: { ...variable.attrs, _Encoding: "utf-8" },
  };
}

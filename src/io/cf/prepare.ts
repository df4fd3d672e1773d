import type { NDArray } from "../../array/dense.js";
import { type DType, isTime } from "../../array/dtype.js";
import { isDense } from "../../backend/dispatch.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { suggest } from "../../errors/suggest.js";
import type { Attrs } from "../../labels/attrs.js";
import { type Container, NODES, type Nodes } from "../../labels/container.js";
import type { Frame } from "../../labels/frame.js";
import { underPath } from "../../labels/path.js";
import { ownNodes } from "../../labels/tree.js";
import type { Variable } from "../../labels/variable.js";
import { asDataset } from "../array-name.js";
import type { Target } from "../target.js";
import { boundsOf, listCoords } from "./coordinates.js";
import { type Abilities, encodeVariable } from "./encode.js";
import { type Encoding, type EncodingOptions, readEncoding } from "./encoding.js";
import { chooseTimeUnits } from "./time-units.js";

/** A variable that is ready to be written. */
export interface PreparedVariable {
  readonly dims: readonly string[];
  readonly array: NDArray;
  readonly attrs: Attrs;
  readonly encoding: Encoding;
  /** The dtype before encoding. */
  readonly original: DType;
}

export interface PreparedGroup {
  readonly variables: ReadonlyMap<string, PreparedVariable>;
  readonly sizes: ReadonlyMap<string, number>;
  readonly attrs: Attrs;
  readonly encoding: Attrs;
}

export const variablesOf = (frame: Frame): Map<string, Variable> =>
  new Map([...frame.coords, ...frame.dataVars]);

/** The frames that a file will hold, with any lazy text computed: its length must be known. */
export async function framesToStore(x: Container, target: Target): Promise<Nodes> {
  const frames = new Map<string, Frame>();
  for (const [path, frame] of ownNodes(x[NODES])) {
    const texts = [...variablesOf(frame).values()].filter((v) => v.dtype === "string");
    const arrays = await target.compute(texts.map((v) => v.array));
    const computed = new Map(texts.map((v, k) => [v, v.with({ array: arrays[k] })]));
    frames.set(path, asDataset(frame.map((v) => computed.get(v) ?? v)));
  }
  return frames;
}

/** Gives units to the times that have none. A variable and its bounds get the same, as CF asks. */
function settleTimeUnits(
  variables: ReadonlyMap<string, Variable>,
  encodings: Map<string, Encoding>,
  { grows }: Abilities,
): void {
  const owners = [...variables].sort(
    ([, a], [, b]) => boundsOf(b.attrs).length - boundsOf(a.attrs).length,
  );
  for (const [name, { dtype, attrs, calendar }] of owners) {
    if (!isTime(dtype)) continue;
    const family = [
      name,
      ...boundsOf(attrs).filter((other) => variables.get(other)?.dtype === dtype),
    ];
    const members = family.map((member) => variables.get(member) as Variable);
    const known = !grows && members.every((v) => isDense(v.array));
    const inherited = encodings.get(name)?.units;
    const units =
      inherited ??
      chooseTimeUnits(known ? members.map((v) => v.data as Float64Array) : undefined, calendar);
    for (const member of family) {
      // Units that were chosen for the variable alone may count its bounds in fractions.
      const fractions = inherited !== undefined && !encodings.get(member)?.units;
      encodings.set(member, {
        units,
        ...(fractions && { dtype: "float64" }),
        ...encodings.get(member),
      });
    }
  }
}

export function prepareGroup(
  frame: Frame,
  encodings: Map<string, Encoding>,
  format: Abilities,
): PreparedGroup {
  const all = variablesOf(frame);
  const lists = listCoords(frame);
  settleTimeUnits(all, encodings, format);
  const variables = new Map<string, PreparedVariable>();
  for (const [name, v] of all) {
    const encoding = encodings.get(name) ?? {};
    const { array, attrs } = encodeVariable(v, name, encoding, format);
    const listed = { ...attrs, ...lists.get(name) };
    variables.set(name, { dims: v.dims, array, attrs: listed, encoding, original: v.dtype });
  }
  const attrs = { ...frame.attrs, ...lists.get(undefined) };
  return { variables, sizes: frame.sizes, attrs, encoding: frame.encoding };
}

/** The groups of an object, by path, encoded after the CF conventions for a format. */
export async function prepare(
  x: Container,
  target: Target,
  { encoding = {}, compression }: EncodingOptions,
  format: Abilities,
): Promise<Map<string, PreparedGroup>> {
  const given = new Map(Object.entries(encoding));
  const groups = new Map<string, PreparedGroup>();
  const known = new Set<string>();
  for (const [path, frame] of await framesToStore(x, target)) {
    const encodings = new Map<string, Encoding>();
    for (const [name, v] of variablesOf(frame)) {
      const full = underPath(path, `/${name}`);
      const keys = [full, full.slice(1), name];
      keys.forEach((key) => known.add(key));
      const replacement = keys.map((key) => given.get(key)).find((each) => each !== undefined);
      const own = readEncoding(name, replacement, v.encoding);
      const overruled = compression !== undefined && replacement?.compression === undefined;
      encodings.set(name, overruled ? { ...own, compression } : own);
    }
    groups.set(path, prepareGroup(frame, encodings, format));
  }
  const unknown = [...given.keys()].find((key) => !known.has(key));
  if (unknown === undefined) return groups;
  const names = [...known].filter((key) => !key.startsWith("/"));
  const message = `there is an encoding for ${show(unknown)}, but no such variable. ${suggest(unknown, names)}`;
  throw new DimwiseError("INVALID_OPTION", message);
}

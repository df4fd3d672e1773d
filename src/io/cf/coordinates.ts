import { show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Frame } from "../../labels/frame.js";
import { unstorable } from "../file-error.js";

interface Described {
  readonly dims: readonly string[];
  readonly attrs?: Attrs | undefined;
}

const wordsOf = (text: unknown): string[] =>
  typeof text === "string" ? text.split(/\s+/).filter(Boolean) : [];

/** The variables that hold the edges of a variable's cells. */
export const boundsOf = (attrs: Attrs = {}): string[] =>
  [attrs.bounds, attrs.climatology].flatMap(wordsOf);

/** Bounds and grid mappings. The long form of the latter reads "crs: x y". */
const companionsOf = ({ attrs = {} }: Described): string[] => [
  ...boundsOf(attrs),
  ...wordsOf(attrs.grid_mapping).map((word) => word.replace(/:$/, "")),
];

/** The names that CF attributes declare to be coordinates. */
export function declaredCoords(variables: Iterable<Described>, attrs: Attrs = {}): Set<string> {
  const named = [...variables].flatMap((v) => [
    ...wordsOf(v.attrs?.coordinates),
    ...companionsOf(v),
  ]);
  return new Set([...named, ...wordsOf(attrs.coordinates)]);
}

/**
 * The `coordinates` attribute of each data variable, and under `undefined` that of the group, which
 * is where xarray lists the coordinates that belong to no variable.
 */
export function listCoords(frame: Frame): Map<string | undefined, Attrs> {
  const implied = new Set(
    [...frame.dataVars.values(), ...frame.coords.values()].flatMap(companionsOf),
  );
  const names = [...frame.coords.keys()].filter((name) => !frame.labelsOf(name));
  const spaced = names.find((name) => /\s/.test(name));
  if (spaced !== undefined) {
    throw unstorable(
      `a file lists coordinates with spaces between them, so none can be named ${show(spaced)}. Rename it, or make it a data variable.`,
    );
  }
  const lists = new Map<string | undefined, Attrs>();
  const listed = new Set<string>();
  const list = (owner: string | undefined, attrs: Attrs, own: readonly string[]): void => {
    if (own.length === 0) return;
    own.forEach((name) => listed.add(name));
    lists.set(owner, {
      coordinates: [...new Set([...wordsOf(attrs.coordinates), ...own])].join(" "),
    });
  };
  for (const [owner, { dims, attrs, encoding }] of frame.dataVars) {
    const wanted = (name: string): boolean =>
      (!implied.has(name) || wordsOf(encoding.coordinates).includes(name)) &&
      (frame.coords.get(name)?.dims ?? []).every((dim) => dims.includes(dim));
    list(owner, attrs, names.filter(wanted));
  }
  list(
    undefined,
    frame.attrs,
    names.filter((name) => !listed.has(name) && !implied.has(name)),
  );
  return lists;
}

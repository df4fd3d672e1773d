import { DimwiseError } from "../errors/error.js";
import { isList, isPlainObject, show } from "../errors/show.js";

/** Free metadata, such as `units`. */
export type Attrs = Readonly<Record<string, unknown>>;

export const NO_ATTRS: Attrs = Object.freeze({});

/** How deep the lists and objects in an attribute may nest. */
export const MAX_ATTR_DEPTH = 64;

function frozenCopy(value: unknown, depth: number): unknown {
  if (depth > MAX_ATTR_DEPTH) {
    const message = `attrs nest more than ${MAX_ATTR_DEPTH} deep, or hold themselves. Flatten them.`;
    throw new DimwiseError("LIMIT_EXCEEDED", message);
  }
  if (value instanceof Date) return new Date(value);
  if (Array.isArray(value)) return Object.freeze(value.map((item) => frozenCopy(item, depth + 1)));
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.freeze(Object.fromEntries(entries.map(([k, v]) => [k, frozenCopy(v, depth + 1)])));
}

const owned = new WeakSet<Attrs>();

/** Attrs that nobody else can change: a deeply frozen copy, less any `undefined` values. */
export function toAttrs(given: unknown = NO_ATTRS): Attrs {
  if (given === NO_ATTRS) return NO_ATTRS;
  if (!isPlainObject(given)) {
    const message = `attrs must be a plain object, such as { units: "K" }, but got ${show(given)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  if (owned.has(given)) return given;
  const attrs = frozenCopy(given, 0) as Attrs;
  owned.add(attrs);
  return attrs;
}

/**
 * The attrs with other units, or with none where an operation has made them false.
 *
 * @example
 * withUnits({ units: "K", source: "model" }, undefined); // { source: "model" }
 */
export function withUnits(attrs: Attrs, units: unknown): Attrs {
  return attrs.units === units ? attrs : toAttrs({ ...attrs, units });
}

/** Deep equality of attribute values. NaN equals NaN, and a list a typed array of its values. */
export function attrsEqual(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b);
  if (isList(a) && isList(b)) {
    return a.length === b.length && Array.from(a).every((item, i) => attrsEqual(item, b[i]));
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && attrsEqual(a[key], b[key]))
  );
}

import { isFromAnotherCopy, ONE_COPY_ADVICE } from "./copies.js";

const MAX_ITEMS = 8;
const MAX_TEXT = 60;

/**
 * A short rendering of any value, for a message.
 *
 * @example
 * show([1, "a"]); // '[1, "a"]'
 */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}...` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Date) return Number.isNaN(+value) ? "an invalid Date" : value.toISOString();
  if (isFromAnotherCopy(value))
    return `an object from another copy of dimwise (${ONE_COPY_ADVICE})`;
  if (depth > 1) return "...";
  if (isList(value)) return `[${abridge(value.length, (i) => show(value[i], depth + 1))}]`;
  if (!isPlainObject(value)) {
    const name = (value as { constructor?: { name?: string } }).constructor?.name ?? "object";
    return `${/^[AEIO]/i.test(name) ? "an" : "a"} ${name}`;
  }
  const keys = Object.keys(value);
  return `{ ${abridge(keys.length, (i) => `${keys[i]}: ${show(value[keys[i]], depth + 1)}`)} }`;
}

/** Joins `length` items with commas, leaving out the middle of a long list. */
export function abridge(length: number, item: (i: number) => string, most = MAX_ITEMS): string {
  const run = (start: number, n: number): string[] =>
    Array.from({ length: n }, (_, i) => item(start + i));
  if (length <= most) return run(0, length).join(", ");
  const half = most >> 1;
  return [...run(0, half), "...", ...run(length - half, half)].join(", ");
}

/**
 * Names in quotes, for a message.
 *
 * @example
 * showNames(["x", "y"]); // '"x", "y"'
 */
export function showNames(names: Iterable<string>): string {
  const all = [...names];
  return all.length === 0 ? "none" : abridge(all.length, (i) => JSON.stringify(all[i]), 24);
}

/** Whether the value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether the value is an object literal, from any realm, rather than an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

import { requireFunction } from "../errors/options.js";

const MARK = Symbol.for("dimwise.takesContainers");

/**
 * Marks a function as taking a whole Dataset or DataTree, so that `apply` hands it the object and
 * not each variable in turn. It can then choose its dimension once. Returns the function.
 *
 * @example
 * export const zscore = takesContainers((x: Labelled) => x.subtract(x.mean()).divide(x.std()));
 */
export function takesContainers<Fn extends (...args: never[]) => unknown>(fn: Fn): Fn {
  requireFunction("takesContainers", fn);
  return Object.defineProperty(fn, MARK, { value: true });
}

export const isMarked = (fn: object): boolean => MARK in fn;

/** Marks each of a module's functions. */
export function markAll(module: object): void {
  for (const fn of Object.values(module)) {
    if (typeof fn === "function") takesContainers(fn as () => unknown);
  }
}

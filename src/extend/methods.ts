import { requireFunction } from "../errors/options.js";
import { DimwiseError } from "../errors/error.js";
import { entriesOf } from "../labels/input.js";
import type { Methods } from "./gate.js";

/**
 * An accessor made of plain functions, each of which gets the object as its first argument.
 *
 * @example
 * registerAccessor("stats", methods({ zscore, spread }));
 */
export function methods<
  F extends Readonly<Record<string, (x: never, ...args: never[]) => unknown>>,
>(functions: F): <X>(owner: X) => Methods<X, F> {
  const entries = entriesOf("methods", functions) as [string, (...args: unknown[]) => unknown][];
  for (const [name, fn] of entries) {
    requireFunction(`methods: ${name}`, fn);
    if (name !== "owner") continue;
    throw new DimwiseError(
      "NAME_CONFLICT",
      `methods: "owner" holds the object itself. Rename that function.`,
    );
  }
  return <X>(owner: X) => {
    const bound = entries.map(([name, fn]) => [name, (...args: unknown[]) => fn(owner, ...args)]);
    return Object.freeze(Object.fromEntries([["owner", owner], ...bound])) as Methods<X, F>;
  };
}

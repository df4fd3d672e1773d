import { requireFunction } from "../errors/options.js";
import { DimwiseError } from "../errors/error.js";
import { entriesOf } from "../labels/input.js";

/**
 * Plain functions F as the methods of an accessor on X. Each compiles only where X fits its first
 * parameter. Type parameters are erased, so generic functions need an interface of their own.
 */
export type Methods<X, F> = { readonly owner: X } & {
  readonly [K in keyof F]: F[K] extends (x: infer Need, ...args: infer Args) => infer R
    ? (this: { readonly owner: Need }, ...args: Args) => R
    : never;
};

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

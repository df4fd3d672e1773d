import { DimwiseError } from "../errors/error.js";
import { showNames } from "../errors/show.js";
import { type Container, dimsOf, mapFrames, requireDims, toNames } from "../labels/container.js";
import type { DimsOf } from "../labels/types.js";

/**
 * Reorders the dimensions, as a view. `"..."` stands for those not named; with none given, the order
 * is reversed.
 *
 * @example
 * x.transpose(["time", "..."]);
 */
export function transpose<X extends Container>(x: X, dims?: readonly (DimsOf<X> | "...")[]): X {
  const order = dims && toNames("transpose", dims);
  const named = order?.filter((dim) => dim !== "...") ?? [];
  const rest = dimsOf("transpose", x).filter((dim) => !named.includes(dim));
  requireDims("transpose", named, x);
  if (order && !order.includes("...") && rest.length > 0) {
    const message = `transpose: the order leaves out ${showNames(rest)}. List all, or add "..." for the rest.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  return mapFrames("transpose", x, (frame) =>
    frame.map((variable) => {
      const own = variable.dims;
      const others = own.filter((dim) => !named.includes(dim));
      const next =
        order?.flatMap((dim) => (dim === "..." ? others : own.includes(dim) ? dim : [])) ??
        [...own].reverse();
      return own.length < 2
        ? variable
        : variable.with({ dims: next, array: variable.arrayOver(next) });
    }),
  );
}

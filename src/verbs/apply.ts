import type { DataArray } from "../containers/data-array.js";
import type { Dataset } from "../containers/dataset.js";
import { requireFunction } from "../errors/options.js";
import { type Container, mapFrames, type Nodes, WRAP } from "../labels/container.js";
import { coordsEqual } from "../labels/equality.js";
import { Frame, without } from "../labels/frame.js";
import { assignToFrame } from "../labels/assign.js";
import type { ArrayOfInput } from "../labels/input.js";
import { isBelow } from "../labels/path.js";
import { isMarked } from "../labels/takes-containers.js";
import type { Vars } from "../labels/types.js";

/** The arrays that `apply` hands to a function. */
export type VariableOf<X> = X extends { readonly kind: "DataArray" }
  ? X
  : X extends { readonly kind: "Dataset"; readonly dataVars: infer V extends Vars }
    ? V[keyof V]
    : DataArray;

/** X with each variable replaced by a function's result R. */
export type Applied<X, R> = X extends { readonly kind: "DataArray" }
  ? R
  : X extends { readonly kind: "Dataset"; readonly dataVars: infer V }
    ? Dataset<{ readonly [K in keyof V]: ArrayOfInput<R> }>
    : X;

/**
 * Calls a function on each variable. One marked with `takesContainers`, as all of dimwise's are, gets
 * the whole object instead, so that `apply`, `pipe` and the accessors agree.
 *
 * @example
 * ds.apply((v) => v.subtract(v.mean()));
 * ds.apply(lowpass, 0.2);
 */
export function apply<X extends Container, Args extends unknown[], R>(
  x: X,
  fn: (variable: VariableOf<X>, ...args: Args) => R,
  ...args: Args
): Applied<X, R> {
  requireFunction("apply", fn);
  const call = (input: Container): unknown => fn(input as VariableOf<X>, ...args);
  if (x.kind === "DataArray" || isMarked(fn)) return call(x) as Applied<X, R>;
  const applyTo = (frame: Frame): Frame => {
    const dataVars = Object.fromEntries(
      [...frame.dataVars].map(([name, v]) => [
        name,
        call(x[WRAP](Frame.ofArray(name, v, frame.coords))),
      ]),
    );
    const result = assignToFrame("apply", new Frame({ attrs: frame.attrs }), { dataVars });
    // A coordinate that no variable lies along, such as the bounds of one, never reached the function.
    const seen = [...frame.dataVars.values()].map((v) => v.dims);
    const unseen = [...frame.coords].filter(
      ([, c]) => !seen.some((d) => c.dims.every((dim) => d.includes(dim))),
    );
    const changed = seen
      .flat()
      .filter(
        (dim) =>
          result.sizes.get(dim) !== frame.sizes.get(dim) ||
          result.labelsOf(dim)?.array !== frame.labelsOf(dim)?.array,
      );
    return result.with({
      coords: new Map([...without(new Map(unseen), changed), ...result.coords]),
    });
  };
  // The nodes need not agree with each other until the labels that the function replaced are gone.
  const results = new Map<string, Frame>();
  mapFrames("apply", x, (frame, path) => (results.set(path, applyTo(frame)), frame));
  return mapFrames("apply", x, (_, path) => withoutReplacedLabels(results, path));
}

/** A node without the labels that it held only for its children, where they now have others. */
function withoutReplacedLabels(nodes: Nodes, path: string): Frame {
  const frame = nodes.get(path) as Frame;
  const used = [...frame.dataVars.values()].flatMap((v) => v.dims);
  const replaced = [...frame.sizes.keys()].filter((dim) => {
    const labels = frame.labelsOf(dim);
    if (!labels || used.includes(dim)) return false;
    return [...nodes].some(([at, node]) => {
      if (!isBelow(at, path) || !node.sizes.has(dim)) return false;
      const own = node.labelsOf(dim);
      return own ? !coordsEqual(own, labels) : node.sizeOf(dim) !== labels.size;
    });
  });
  return frame.with({ coords: without(frame.coords, replaced) });
}

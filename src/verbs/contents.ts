import type { Dataset } from "../containers/dataset.js";
import { defineOptions } from "../errors/options.js";
import { joinShape, type JoinOptions } from "../labels/align.js";
import { type Container, mapFrames } from "../labels/container.js";
import {
  type ArrayOfInput,
  assignToFrame,
  type DimsOfInputs,
  type VariableInputs,
} from "../labels/input.js";
import type { Vars } from "../labels/types.js";

const readJoin = defineOptions(joinShape);

/** X with the variables I added or replaced. */
export type Assigned<X, I> =
  X extends Dataset<infer V extends Vars, infer C>
    ? Dataset<
        {
          readonly [K in keyof V | keyof I]: K extends keyof I
            ? ArrayOfInput<I[K]>
            : V[K & keyof V];
        },
        C | DimsOfInputs<I>
      >
    : X;

/**
 * Adds or replaces data variables.
 *
 * @example
 * ds.assign({ speed: ds.get("u").abs() });
 */
export function assign<X extends Container, const I extends VariableInputs>(
  x: X,
  dataVars: I,
  options?: JoinOptions,
): Assigned<X, I> {
  const join = readJoin("assign", options);
  return mapFrames("assign", x, (frame, path) =>
    path === "/" ? assignToFrame("assign", frame, { dataVars }, join) : frame,
  );
}

import { sameItems } from "../array/shape.js";
import { showVariable } from "./frame.js";
import { withUnits, type Attrs } from "./attrs.js";
import { coordsEqual } from "./equality.js";
import { valuesNow } from "./in-memory.js";
import type { Variable } from "./variable.js";

/** The variable in memory, where several inputs have one of its name and they must be compared. */
export function toCompare(op: string, name: string, variable: Variable): Variable {
  const what = `${showVariable(name)} to compare the inputs' copies`;
  const array = valuesNow(
    op,
    what,
    variable.array,
    `, or take the first with { compat: "override" }`,
  );
  return array === variable.array ? variable : variable.with({ array });
}

/** Whether the inputs' copies of a variable are all equal. */
export function copiesAgree(op: string, name: string, copies: readonly Variable[]): boolean {
  const [first] = copies;
  return copies.every(
    (copy) =>
      (copy.array === first.array && sameItems(copy.dims, first.dims)) ||
      coordsEqual(toCompare(op, name, first), toCompare(op, name, copy)),
  );
}

/** The attrs of values that come from several variables: the first's, less units that differ. */
export function sharedAttrs(variables: readonly Variable[]): Attrs {
  const { attrs } = variables[0];
  const differs = (v: Variable): boolean => (v.attrs.units ?? attrs.units) !== attrs.units;
  return variables.some(differs) ? withUnits(attrs, undefined) : attrs;
}

import { isNumeric } from "../array/dtype.js";
import type { Call, ElementwiseKernel } from "../array/kernel.js";
import { elementwise } from "../backend/primitives.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { alignFrames, type JoinOptions } from "./align.js";
import type { Attrs } from "./attrs.js";
import { type Container, isContainer, nodesOf, zipFrames } from "./container.js";
import { type Frame, showVariable } from "./frame.js";
import { requireOneCalendar, scalarBeside } from "./promote.js";
import { checkTolerance } from "./tolerance.js";
import { isValue, type Value } from "./value.js";
import { unionOfDims, Variable } from "./variable.js";
import { zipVariables } from "./zip.js";

/** What may stand beside a container in an elementwise operation. */
export type Operand = Container | Value;

/** Applies a kernel to variables, matching their dimensions by name. */
export function combineVariables(
  op: string,
  call: Call<ElementwiseKernel>,
  variables: readonly Variable[],
  attrs: Attrs = variables[0].attrs,
): Variable {
  requireOneCalendar(op, variables);
  const dims = unionOfDims(variables);
  const arrays = variables.map((variable) => variable.arrayOver(dims));
  const calendar = variables.find((variable) => variable.calendar)?.calendar;
  return new Variable(dims, elementwise(call, arrays), { attrs, calendar });
}

/**
 * Aligns the operands, of which the first is a container, and combines their matching variables.
 * `fn` gives `undefined` for dtypes that it does not take: a Dataset then keeps a variable that is
 * not numeric, and anything else is an error.
 */
export function zipOperands<Result>(
  op: string,
  operands: readonly unknown[],
  fn: (variables: Variable[]) => Variable | undefined,
  options?: JoinOptions,
): Result {
  nodesOf(op, operands[0]);
  for (const operand of operands) {
    if (isContainer(operand) || isValue(operand)) continue;
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: expected a single value or a labelled object, but got ${show(operand)}. ` +
        `Wrap a list with dataArray(list, { dims }), so that its dimension has a name.`,
    );
  }
  const objects = operands.filter(isContainer);
  checkTolerance(op, options?.tolerance, objects);
  return zipFrames(op, objects, (given): Frame => {
    const frames = alignFrames(op, given, options);
    const host = frames.findIndex((frame) => !frame.isArray);
    // A node that only holds coordinates for its children takes none from the other operands.
    const coords = host >= 0 && frames[host].dataVars.size === 0 ? frames[host].coords : undefined;
    const combine = (matched: Variable[], name: string): Variable => {
      let next = 0;
      const variables = operands.map((operand) =>
        isContainer(operand) ? matched[next++] : scalarBeside(operand as Value, matched[0]),
      );
      const result = fn(variables);
      if (result) return result;
      if (host >= 0 && !isNumeric(matched[host].dtype)) return matched[host];
      const dtypes = variables.map((variable) => variable.dtype).join(" and ");
      throw new DimwiseError(
        "WRONG_DTYPE",
        `${op} is not defined for ${dtypes}, in ${showVariable(name)}. ` +
          (dtypes.includes("time")
            ? `Give times a duration, such as "2 days".`
            : `Convert with astype.`),
      );
    };
    return zipVariables(op, frames, combine, coords);
  });
}

/** Applies a kernel to operands of any kind. `attrs` gives the result's; by default the first's. */
export function mapElements<Result>(
  op: string,
  call: Call<ElementwiseKernel>,
  operands: readonly unknown[],
  attrs?: (variables: readonly Variable[]) => Attrs,
  options?: JoinOptions,
): Result {
  const combine = (variables: Variable[]): Variable | undefined => {
    const dtypes = variables.map((variable) => variable.dtype);
    if (!call.kernel.plan(dtypes, call.params)) return undefined;
    return combineVariables(op, call, variables, attrs?.(variables));
  };
  return zipOperands(op, operands, combine, options);
}

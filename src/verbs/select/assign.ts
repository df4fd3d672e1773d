import { commonDType, isNumeric } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { defineOptions } from "../../errors/options.js";
import { show, showNames } from "../../errors/show.js";
import { sharedAttrs } from "../../labels/agreement.js";
import { alignFrames } from "../../labels/align.js";
import {
  type Container,
  frameOf,
  isContainer,
  nodesOf,
  zipFrames,
} from "../../labels/container.js";
import { type Frame, mapVariables, showVariable } from "../../labels/frame.js";
import { type Lookup, lookupShape, resolveIndexers } from "../../labels/indexers.js";
import type { DataInput } from "../../labels/input.js";
import { stackedDimOf } from "../../labels/levels.js";
import { requireKind, requireNames } from "../../labels/names.js";
import { parseData } from "../../labels/parse-data.js";
import { scalarBeside, type Widened } from "../../labels/promote.js";
import { readIndexers } from "../../labels/select.js";
import { selectionWriter, takeSelection } from "../../labels/selection.js";
import type { ByDim, Reshaped } from "../../labels/types.js";
import { isValue } from "../../labels/value.js";
import { Variable } from "../../labels/variable.js";
import type { LabelIndexer, LookupOptions, PositionIndexer } from "./take.js";

/** X with some of its values replaced by Y. */
export type Overwritten<X, Y> = Reshaped<X, never, never, Widened<X, Y>>;

const readLookup = defineOptions(lookupShape);

/** Plain data for the selected part of a variable. As in NumPy, its axes are the last of the part's. */
function plainValues(op: string, data: unknown, part: Variable): Variable {
  if (isValue(data)) return scalarBeside(data, part);
  const type = isNumeric(part.dtype) ? {} : { dtype: part.dtype, calendar: part.calendar };
  const array = parseData(op, data, type);
  const extra = part.dims.length - array.shape.length;
  if (extra >= 0 && array.shape.every((length, axis) => length === part.shape[extra + axis])) {
    return new Variable(part.dims.slice(extra), array, { calendar: part.calendar });
  }
  const message = `${op}: the values have the shape ${show(array.shape)}, but the selection ${show(part.shape)}.`;
  throw new DimwiseError("SHAPE_MISMATCH", `${message} Give one value, or a DataArray.`);
}

function overwrite<Result>(
  op: string,
  x: Container,
  given: unknown,
  value: unknown,
  lookup?: Lookup,
): Result {
  const indexers = readIndexers(op, x, given, lookup);
  const source = isContainer(value) ? [value] : [];
  for (const each of source) {
    requireKind(op, each, x.kind === "DataTree" ? [each.kind] : ["DataArray", x.kind]);
    if (each.kind === "Dataset") requireNames(op, [...frameOf(op, each).dataVars.keys()], x);
  }
  const reaches = (frame: Frame, variable: Variable): boolean =>
    indexers.every(([name]) => variable.dims.includes(stackedDimOf(frame, name) ?? name));
  const isTarget = (frame: Frame): boolean =>
    [...frame.dataVars.values()].some((v) => reaches(frame, v));
  if (![...nodesOf(op, x).values()].some(isTarget)) {
    const message = `${op}: no data variable has all of ${showNames(indexers.map(([name]) => name))}.`;
    throw new DimwiseError("UNKNOWN_DIMENSION", `${message} To change labels, use assignCoords.`);
  }
  return zipFrames(op, [x, ...source], ([frame, ...others]) => {
    if (!isTarget(frame)) return frame;
    const selection = resolveIndexers(op, frame, indexers, lookup);

    const [selected, from] = alignFrames(op, [takeSelection(op, frame, selection), ...others]) as [
      Frame,
      Frame?,
    ];
    const write = selectionWriter(op, frame, selection);
    const dataVars = mapVariables(frame.dataVars, (variable, name) => {
      if (!reaches(frame, variable)) return variable;
      const part = selected.dataVars.get(name) as Variable;
      const values = !from
        ? plainValues(op, value, part)
        : from.isArray
          ? from.variable
          : from.dataVars.get(name);
      const foreign = values && !isNumeric(part.dtype) && !commonDType(part.dtype, values.dtype);
      if (!values || (foreign && !frame.isArray)) return variable;
      if (values.dims.every((dim) => part.dims.includes(dim))) {
        return write(variable, values).with({ attrs: sharedAttrs([variable, values]) });
      }
      throw new DimwiseError(
        "SHAPE_MISMATCH",
        `${op}: the values lie along ${showNames(values.dims)}, but the selection of ` +
          `${showVariable(name)} along ${showNames(part.dims)}. Select from the values too.`,
      );
    });
    return frame.with({ dataVars });
  });
}

/**
 * A copy with other values at some positions. A variable that lacks any of the dimensions is left
 * as it is, and a dtype that cannot hold the values is widened.
 *
 * @example
 * x.assignIsel({ time: 0 }, null);
 */
export function assignIsel<X extends Container, Y extends Container | DataInput>(
  x: X,
  indexers: ByDim<X, PositionIndexer>,
  value: Y,
): Overwritten<X, Y> {
  return overwrite("assignIsel", x, indexers, value);
}

/**
 * A copy with other values at some labels. Labelled values are aligned with the selection.
 *
 * @example
 * x.assignSel({ time: "2010-07", station: "Oslo" }, 0);
 */
export function assignSel<X extends Container, Y extends Container | DataInput>(
  x: X,
  indexers: ByDim<X, LabelIndexer>,
  value: Y,
  options?: LookupOptions,
): Overwritten<X, Y> {
  return overwrite("assignSel", x, indexers, value, readLookup("assignSel", options));
}

import { isTime } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { defineOptions } from "../../errors/options.js";
import { isList, show } from "../../errors/show.js";
import { alignFrames, matchLabels } from "../../labels/align.js";
import { type Container, mapFramesAlong, nodesOf, zipFrames } from "../../labels/container.js";
import { coordsEqual } from "../../labels/equality.js";
import type { Frame } from "../../labels/frame.js";
import { inexactAlong, type Lookup, lookupShape } from "../../labels/indexers.js";
import { type CoordInput, entriesOf, parseVariable } from "../../labels/input.js";
import { requireKind } from "../../labels/names.js";
import { parseData } from "../../labels/parse-data.js";
import { fillValueSchema, reindexFrame } from "../../labels/reindex.js";
import { checkTolerance } from "../../labels/tolerance.js";
import type { ByDim, Reshaped } from "../../labels/types.js";
import { isValue, type Value } from "../../labels/value.js";
import { Variable } from "../../labels/variable.js";
import type { LookupOptions } from "../select.js";

export interface ReindexOptions extends LookupOptions {
  /** The value at a label that the object lacks; by default a missing one. */
  readonly fillValue?: Value;
}

const readReindex = defineOptions(() => ({ ...lookupShape(), fillValue: fillValueSchema() }));

/** New labels for a dimension. A bare list takes the attrs of the old ones, and reads text as they do. */
function readLabels(op: string, dim: string, given: unknown, old: Variable | undefined): Variable {
  if (old && isList(given) && Array.from(given).every(isValue)) {
    const { dtype, calendar, attrs } = old;
    const parsed = given.length === 0 || (isTime(dtype) && typeof given[0] !== "number");
    return new Variable([dim], parseData(op, given, parsed ? { dtype, calendar } : {}), {
      attrs,
      calendar,
    });
  }
  const labels = parseVariable(op, dim, given, true).variable;
  if (labels.dims.length === 1) return labels.with({ dims: [dim] });
  const message = `${op}: ${show(dim)} needs a list of labels, but got ${show(given)}. Use sel for one.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

function conform(
  op: string,
  frame: Frame,
  wanted: Variable,
  options: Lookup & { fillValue?: Value | undefined },
): Frame {
  const [dim] = wanted.dims;
  const labels = frame.labelsOf(dim);
  // With no labels to match by, the new ones are taken as they are, if their number fits.
  if (!labels || coordsEqual(labels, wanted))
    return frame.with({ coords: new Map(frame.coords).set(dim, wanted) });
  const positions = matchLabels(op, labels, wanted, inexactAlong(op, options, labels));
  return reindexFrame(op, frame, wanted, positions, options.fillValue);
}

/**
 * The object on other labels, with missing values at those that it lacks.
 *
 * @example
 * x.reindex({ depth: [0, 10, 20] }, { method: "nearest", tolerance: 2 });
 */
export function reindex<X extends Container>(
  x: X,
  labels: ByDim<X, CoordInput>,
  options?: ReindexOptions,
): Reshaped<X, never, never, "nullable"> {
  const op = "reindex";
  const settings = readReindex(op, options);
  checkTolerance(op, settings.tolerance, [x]);
  const entries = entriesOf(op, labels);
  const move = (frame: Frame, [dim, given]: [string, unknown]): Frame =>
    frame.sizes.has(dim)
      ? conform(op, frame, readLabels(op, dim, given, frame.labelsOf(dim)), settings)
      : frame;
  return mapFramesAlong(
    op,
    x,
    entries.map(([dim]) => dim),
    (frame) => entries.reduce(move, frame),
  );
}

/**
 * The object on the labels of another, along the dimensions that they share.
 *
 * @example
 * observed.reindexLike(model, { method: "nearest" });
 */
export function reindexLike<X extends Container>(
  x: X,
  other: Container,
  options?: ReindexOptions,
): Reshaped<X, never, never, "nullable"> {
  const op = "reindexLike";
  const settings = readReindex(op, options);
  checkTolerance(op, settings.tolerance, [x]);
  nodesOf(op, x);
  if (x.kind !== "DataTree") requireKind(op, other, ["DataArray", "Dataset"]);
  return zipFrames(op, [x, other], ([frame, model]) => {
    const shared = [...frame.sizes.keys()].flatMap((dim) => model.labelsOf(dim) ?? []);
    const moved = shared.reduce((result, wanted) => conform(op, result, wanted, settings), frame);
    // What is left are stacked dimensions, and those that can only be checked for their length.
    return alignFrames(op, [moved, model], { join: "right", fillValue: settings.fillValue })[0];
  });
}

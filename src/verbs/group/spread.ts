import { unravel } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { type JoinOptions, matchLabels } from "../../labels/align.js";
import { type Frame, mapVariables, without } from "../../labels/frame.js";
import { takeOrFill } from "../../labels/reindex.js";
import { showScalar } from "../../labels/show-scalar.js";
import { toleranceAlong } from "../../labels/tolerance.js";
import type { Variable } from "../../labels/variable.js";
import { FLAT, flattened, unflattened } from "./flat.js";
import type { Partition } from "./partition.js";

/**
 * Gives each sample its group's value, from a frame that has one for each group. A sample in no group
 * gets a missing value; with a left join, so does one whose group the frame lacks.
 */
export function spreadOver(
  op: string,
  frame: Frame,
  partition: Partition,
  { join = "exact", tolerance }: JoinOptions,
): Frame {
  const { samples, grid, cells, codes } = partition;
  const matches = partition.labels.map((wanted, k) => {
    const labels = frame.labelsOf(grid.dims[k]);
    if (!labels) {
      const message = `${op}: expected a value for each group, labelled by ${show(grid.dims[k])}, but the other has no such labels.`;
      throw new DimwiseError("MISALIGNED", `${message} Give a reduction of the same grouping.`);
    }
    return matchLabels(op, labels, wanted, { tolerance: toleranceAlong(op, tolerance, labels) });
  });
  const span = { dims: grid.dims, shape: grid.dims.map((dim) => frame.sizeOf(dim)) };
  const places = cells.map((cell) =>
    unravel(cell, grid.shape).reduce((place, at, k) => {
      if (matches[k][at] >= 0) return place < 0 ? -1 : place * span.shape[k] + matches[k][at];
      if (join === "left") return -1;
      const labels = partition.labels[k];
      const message = `${op}: the other has no value for the group ${grid.dims[k]} = ${showScalar(labels.dense.at(at), labels)}.`;
      throw new DimwiseError(
        "MISALIGNED",
        `${message} To get missing values there, give { join: "left" }.`,
      );
    }, 0),
  );
  const positions = codes.map((code) => (code < 0 ? -1 : places[code]));
  const spread = (v: Variable): Variable => {
    const flat = flattened(v, span);
    const twice = flat.dims.find((dim) => samples.dims.includes(dim));
    if (twice === undefined || flat === v)
      return unflattened(takeOrFill(op, flat, FLAT, positions), samples);
    const message = `${op}: the other lies along both the groups and ${show(twice)}. Reduce it over that first.`;
    throw new DimwiseError("MISALIGNED", message);
  };
  // As in xarray, the result says which group each sample was in.
  const coords = without(frame.coords, grid.dims);
  for (const name of grid.dims)
    if (!samples.dims.includes(name)) coords.set(name, spread(frame.labelsOf(name) as Variable));
  return frame.with({ dataVars: mapVariables(frame.dataVars, spread), coords });
}

import { summariseGroups } from "../../backend/groups.js";
import { summarise } from "../../backend/summarise.js";
import { mapVariables, type Frame, type Variables, without } from "../../labels/frame.js";
import { operandsOf, resultOf, type Statistic, summariseFrames } from "../../labels/reduction.js";
import { takeOrFill } from "../../labels/reindex.js";
import type { Variable } from "../../labels/variable.js";
import { mergeCoords } from "../../labels/zip.js";
import { FLAT, flattened, unflattened } from "./flat.js";
import type { Partition } from "./partition.js";

/** Lays one result for each group, along `FLAT`, on the grid of labels. An empty group's is missing. */
export function onGrid(
  op: string,
  variable: Variable,
  { grid, groupAt, cells }: Partition,
): Variable {
  return unflattened(
    cells.length < groupAt.length ? takeOrFill(op, variable, FLAT, groupAt) : variable,
    grid,
  );
}

export function withLabels(coords: Variables, { labels }: Partition): Variables {
  return new Map([...coords, ...labels.map((v): [string, Variable] => [v.dims[0], v])]);
}

/** The frame less any data variable that is a key, and so turns into the groups' labels. */
export function withoutKeys(frame: Frame, { grid }: Partition): Frame {
  if (frame.isArray || !grid.dims.some((name) => frame.dataVars.has(name))) return frame;
  return frame.with({
    dataVars: mapVariables(frame.dataVars, (v, name) => (grid.dims.includes(name) ? undefined : v)),
  });
}

/** A statistic of each group of aligned frames, over `dims`, which include the grouped ones. */
export function summarisePartition(
  statistic: Statistic,
  given: readonly Frame[],
  partition: Partition,
  dims: readonly string[],
): Frame {
  const { samples, codes, cells } = partition;
  const frames = given.map((frame) => withoutKeys(frame, partition));
  const coords = withLabels(without(mergeCoords(statistic.op, frames), dims), partition);
  return summariseFrames(statistic, frames, { dims, coords }, (matched) => {
    const variables = matched.map((v) => flattened(v, samples));
    const { all, arrays, axes } = operandsOf(variables, [FLAT, ...dims]);
    const [call, axis] = [statistic.call(variables[0].dtype), all.indexOf(FLAT)];
    const array =
      axis < 0
        ? summarise(call, arrays, axes)
        : summariseGroups(call, arrays, axes, { axis, codes, count: cells.length });
    const kept = all.filter((dim) => !dims.includes(dim));
    return onGrid(statistic.op, resultOf(statistic, variables, kept, array), partition);
  });
}

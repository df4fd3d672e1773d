import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { coordsEqual } from "./equality.js";
import { Frame, type Variables } from "./frame.js";
import type { Variable } from "./variable.js";

/**
 * The coordinates of aligned frames together. A dimension's labels win over anything else of their
 * name; other coordinates that disagree are dropped, as in xarray, or refused.
 */
export function mergeCoords(
  op: string,
  frames: readonly Frame[],
  conflicts: "drop" | "error" = "drop",
): Variables {
  if (frames.length === 1) return frames[0].coords;
  const coords = new Map<string, Variable>();
  const dropped = new Set<string>();
  frames.forEach((frame) => {
    frame.coords.forEach((coord, name) => {
      const earlier = coords.get(name);
      if (earlier === coord) return;
      const stray = !coord.dims.includes(name) && frames.some((each) => each.sizes.has(name));
      if (stray || dropped.has(name)) return;
      if (!earlier) coords.set(name, coord);
      else if (!frame.labelsOf(name) && !coordsEqual(earlier, coord)) {
        if (conflicts === "error") {
          const message = `${op}: the inputs disagree on the coordinate ${show(name)}.`;
          throw new DimwiseError("MERGE_CONFLICT", `${message} Drop it from one with dropVars.`);
        }
        coords.delete(name);
        dropped.add(name);
      }
    });
  });
  return coords;
}

/** The names that all the Datasets among the frames have. */
function sharedNames(op: string, datasets: readonly Frame[]): string[] {
  const [first, ...others] = datasets.map((frame) => [...frame.dataVars.keys()]);
  const shared = first.filter((name) => datasets.every((frame) => frame.dataVars.has(name)));
  if (shared.length > 0 || [first, ...others].every((names) => names.length === 0)) return shared;
  const lists = [first, ...others].map(showNames).join(" against ");
  const message = `${op}: the datasets share no variable: ${lists}. Rename them to match.`;
  throw new DimwiseError("MISALIGNED", message);
}

/**
 * One frame from the matching variables of aligned frames. Datasets match by name, and a DataArray
 * meets each of their variables. The result is an array's frame only if all the inputs are.
 */
export function zipVariables(
  op: string,
  frames: readonly Frame[],
  fn: (variables: Variable[], name: string) => Variable | undefined,
  coords: Variables = mergeCoords(op, frames),
): Frame {
  const datasets = frames.filter((frame) => !frame.isArray);
  const dataVars = new Map<string, Variable>();
  (datasets.length > 0 ? sharedNames(op, datasets) : [frames[0].name ?? ""]).forEach((name) => {
    const variables = frames.map((f) => (f.isArray ? f.variable : f.dataVars.get(name)));
    const result = fn(variables as Variable[], name);
    if (result) dataVars.set(name, result);
  });
  if (datasets.length === 0) return new Frame({ dataVars, coords, isArray: true });
  return datasets[0].with({ dataVars, coords });
}

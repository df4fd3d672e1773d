import { applyAlong, type DataArray, dataArray, DimwiseError } from "dimwise/core";
import { type Node, show, showNames } from "dimwise/kit";
import { inDegrees } from "./axes.js";
import { lookUp } from "./weights.js";

const RADIANS = Math.PI / 180;

/** The way from one longitude to another, the short way round. */
const eastward = (from: number, to: number): number =>
  to - from - 360 * Math.round((to - from) / 360);

/** Bounds halfway between the centres, with the outer cells as wide on both sides. */
function midpoints(op: string, centres: DataArray, step: typeof eastward): DataArray {
  const at = inDegrees(centres).data as Float64Array;
  const steps = at.subarray(1).map((next, i) => step(at[i], next));
  if (steps.length === 0 || !(steps.every((each) => each > 0) || steps.every((each) => each < 0))) {
    throw new DimwiseError(
      "UNSORTED_LABELS",
      `${op}: ${show(centres.name)} has no bounds, and guessing them needs two or more labels that ` +
        `rise or fall. Sort them, or give the bounds.`,
    );
  }
  const bounds = Array.from(at, (centre, i) => [
    centre - steps[Math.max(0, i - 1)] / 2,
    centre + steps[Math.min(steps.length - 1, i)] / 2,
  ]);
  return dataArray(bounds, { dims: [centres.dims[0], `${centres.dims[0]} bounds`] });
}

/** How the cells along one axis of the sphere are measured, in degrees. */
export interface Measure {
  step(from: number, to: number): number;
  extent(low: number, high: number, centre: number): number;
}

const sine = (latitude: number): number =>
  Math.sin(Math.max(-90, Math.min(90, latitude)) * RADIANS);

/** The area of a band of latitude on the unit sphere, to a radian of longitude. */
export const BANDS: Measure = {
  step: (from, to) => to - from,
  extent: (low, high) => sine(high) - sine(low),
};

/** Radians of longitude. Bounds such as [359, 1] go the way round that holds the centre. */
export const SECTORS: Measure = {
  step: eastward,
  extent(low, high, centre) {
    const width = high - low;
    const into = (((centre - low) % 360) + 360) % 360;
    const wraps = width > 180 && width < 360 && !(into > 0 && into < width);
    return (wraps ? 360 - width : width) * RADIANS;
  },
};

/** The extent of each cell along an axis: from the given bounds, those that CF links, or midpoints. */
export function extents(
  op: string,
  node: Node,
  centres: DataArray,
  given: DataArray | string | undefined,
  measure: Measure,
): DataArray {
  const [dim] = centres.dims;
  if (centres.ndim !== 1) {
    const message = `${op}: ${show(centres.name)} lies along ${showNames(centres.dims)}, but must have one dimension.`;
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${message} Other grids come with areas of their own.`,
    );
  }
  const link = centres.attrs.bounds ?? centres.encoding.bounds;
  const linked = typeof link === "string" && node.kind === "Dataset" && node.has(link);
  const source = given ?? (linked ? link : undefined);
  const stated = typeof source === "string" ? lookUp(node, source) : source;
  const bounds = stated
    ? inDegrees(stated, { ...centres.attrs, ...stated.attrs })
    : midpoints(op, centres, measure.step);
  const vertex = bounds.dims.find((each) => each !== dim);
  if (bounds.ndim !== 2 || !bounds.dims.includes(dim) || !vertex || bounds.sizes[vertex] !== 2) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${op}: the bounds of ${show(dim)} need that dimension and one of length 2, but have ` +
        `${show(bounds.sizes)}. Select one pair to a cell.`,
    );
  }
  return applyAlong(
    bounds,
    vertex,
    ([a, b], [centre]) => measure.extent(Math.min(a, b), Math.max(a, b), centre),
    { with: [inDegrees(centres)], outputSizes: {} },
  );
}

import { isFloat, isNumeric, isTime } from "../../array/dtype.js";
import { curvatureKernel, splineKernel } from "../../array/spline.js";
import { isDense } from "../../backend/dispatch.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { alignFrames } from "../../labels/align.js";
import { positionsAlong } from "../../labels/find-variable.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { choosePoints, gather } from "../../labels/gather.js";
import { requireOneCalendar } from "../../labels/promote.js";
import { showScalar } from "../../labels/show-scalar.js";
import type { Variable } from "../../labels/variable.js";
import { mergeCoords } from "../../labels/zip.js";
import { alongLanes, combine, numbersOf } from "./combination.js";
import { type InterpMethod, type Stencil, stencilOf } from "./stencil.js";

export interface Interpolation {
  readonly op: string;
  readonly method: InterpMethod;
  readonly fillValue?: number | "extrapolate" | undefined;
}

interface Axis extends Stencil {
  readonly dim: string;
  readonly knots: Float64Array;
}

export const labelsAlong = (frame: Frame, dim: string): Variable =>
  frame.labelsOf(dim) ?? positionsAlong(dim, frame.sizeOf(dim));

/** The frame with its labels along a dimension rising, which they must be able to do. */
function rising({ op, method }: Interpolation, frame: Frame, dim: string): Frame {
  const labels = labelsAlong(frame, dim);
  const x = numbersOf(op, dim, labels);
  const least = method === "cubic" ? 4 : 1;
  if (x.length < least || !x.every(Number.isFinite)) {
    const given = x.length < least ? `has ${x.length}` : "has one that is missing or infinite";
    const message = `${op}: ${method} interpolation needs ${least} or more finite labels, but ${show(dim)} ${given}.`;
    throw new DimwiseError("INVALID_DATA", `${message} Select other samples, or another method.`);
  }
  if (x.every((each, i) => i === 0 || each > x[i - 1])) return frame;
  if (x.every((each, i) => i === 0 || each < x[i - 1])) {
    return frame.index(new Map([[dim, { start: x.length - 1, step: -1, length: x.length }]]));
  }
  const order = [...x.keys()].sort((i, j) => x[i] - x[j]);
  const repeat = order.find((at, i) => x[at] === x[order[i - 1]]);
  if (repeat === undefined) return frame.index(new Map([[dim, order]]));
  const message = `${op}: ${show(dim)} repeats the label ${showScalar(labels.dense.at(repeat), labels)}.`;
  throw new DimwiseError("DUPLICATE_LABELS", `${message} Average the repeats with groupby.`);
}

function axisOf(
  { op, method, fillValue }: Interpolation,
  frame: Frame,
  dim: string,
  target: Variable,
): Axis {
  const labels = labelsAlong(frame, dim);
  if (target.dtype !== labels.dtype && (isTime(target.dtype) || isTime(labels.dtype))) {
    const message = `${op}: the labels of ${show(dim)} are ${labels.dtype}, but the targets ${target.dtype}.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Give targets like the labels.`);
  }
  requireOneCalendar(op, [labels, target]);
  const knots = numbersOf(op, dim, labels);
  const stencil = stencilOf(knots, numbersOf(op, `the targets of ${dim}`, target), target, {
    method,
    extrapolate: fillValue === "extrapolate",
    narrow: labels.dtype === "float32" || target.dtype === "float32",
  });
  return { ...stencil, dim, knots };
}

function curvature(variable: Variable, { dim, knots }: Axis): Variable {
  const call = { kernel: curvatureKernel, params: null };
  return variable.computed(variable.dims, alongLanes(call, variable, dim, [knots]));
}

/**
 * Whether one axis of targets just takes the place of its dimension, in numbers that are in memory.
 * Chunks are better served by `evaluate`, which reads only those that hold a wanted sample.
 */
function staysInLanes({ array, dtype }: Variable, axes: readonly Axis[]): boolean {
  const [{ dim, positions }] = axes;
  const replaces = positions[0].dims.length === 1 && positions[0].dims[0] === dim;
  return axes.length === 1 && replaces && isDense(array) && isFloat(dtype);
}

/** `evaluate` for such an axis, in one pass that copies nothing. */
function evaluateLanes(variable: Variable, axis: Axis, fill: number | null): Variable {
  const { dim, knots, positions, coefficients } = axis;
  const lists = [positions[0], ...coefficients].map((each) => each.data as Float64Array);
  const call = { kernel: splineKernel, params: { fill } };
  return variable.computed(variable.dims, alongLanes(call, variable, dim, [knots, ...lists]));
}

/** The tensor product of the axes' stencils: each combines what the rest give at its positions. */
function evaluate(
  sources: Variable,
  axes: readonly Axis[],
  fill: number | null,
  chosen: ReadonlyMap<string, Variable> = new Map(),
): Variable {
  if (axes.length === 0) {
    const taken = gather(sources, choosePoints(sources, chosen));
    const dims = [...new Set(sources.dims.flatMap((dim) => chosen.get(dim)?.dims ?? dim))];
    return taken.with({ dims, array: taken.arrayOver(dims) });
  }
  const [axis, ...rest] = axes;
  const cubic = axis.coefficients.length > axis.positions.length;
  const terms = (cubic ? [sources, curvature(sources, axis)] : [sources]).flatMap((source, k) =>
    axis.positions.map((at) =>
      // A fill value is a constant, which has no curvature.
      evaluate(
        source,
        rest,
        k > 0 && fill !== null ? 0 : fill,
        new Map([...chosen, [axis.dim, at]]),
      ),
    ),
  );
  return combine(terms, axis.coefficients, { fill });
}

/** Interpolates along some dimensions at once, pairing targets that share a dimension point by point. */
function interpolateTogether(
  how: Interpolation,
  given: Frame,
  wanted: ReadonlyMap<string, Frame>,
): Frame {
  const { op, fillValue } = how;
  const dims = [...wanted.keys()];
  const sorted = dims.reduce((frame, dim) => rising(how, frame, dim), given);
  const [frame, ...targets] = alignFrames(op, [sorted, ...alignFrames(op, [...wanted.values()])], {
    exclude: dims,
  });
  const axes = dims.map((dim, k) => axisOf(how, frame, dim, targets[k].variable));

  const interpolate = (variable: Variable, fill: unknown): Variable | undefined => {
    const own = axes.filter(({ dim }) => variable.dims.includes(dim));
    if (own.length === 0) return variable;
    if (variable.dtype === "string") return undefined;
    const usable = typeof fill === "number" && !Number.isNaN(fill) && isNumeric(variable.dtype);
    const outside = usable ? fill : null;
    if (staysInLanes(variable, own)) return evaluateLanes(variable, own[0], outside);
    return evaluate(variable, own, outside);
  };
  const dataVars = mapVariables(frame.dataVars, (variable) => interpolate(variable, fillValue));
  if (frame.isArray && dataVars.size === 0) {
    const message = `${op} is not defined for text. To take the nearest, use reindex with { method: "nearest" }.`;
    throw new DimwiseError("WRONG_DTYPE", message);
  }
  const coords = mapVariables(frame.coords, (coord, name) =>
    wanted.has(name) ? coord : interpolate(coord, undefined),
  );
  const brought = mergeCoords(op, targets);
  for (const [name, coord] of brought) {
    const stray = frame.sizes.has(name) && !coord.dims.includes(name);
    if (!stray && !coords.has(name) && (frame.isArray || !dataVars.has(name)))
      coords.set(name, coord);
  }
  dims.forEach((dim, k) => coords.set(dim, targets[k].variable));
  return frame.with({ dataVars, coords });
}

/**
 * Interpolates a frame at the targets of each dimension. Those that are independent of the rest go one
 * after another, which gives the same result with less work.
 */
export function interpolateFrame(
  how: Interpolation,
  frame: Frame,
  targets: ReadonlyMap<string, Frame>,
): Frame {
  const entries = [...targets];
  const alone = ([dim, { variable }]: [string, Frame]): boolean =>
    variable.dims.every((each) => each === dim) &&
    entries.every(([other, target]) => other === dim || !target.sizes.has(dim));
  const growth = ([dim, { variable }]: [string, Frame]): number =>
    variable.size / frame.sizeOf(dim);
  const steps = entries
    .filter(alone)
    .sort((a, b) => growth(a) - growth(b))
    .map((entry) => [entry]);
  const paired = entries.filter((entry) => !alone(entry));
  if (paired.length > 0) steps.push(paired);
  return steps.reduce((result, step) => interpolateTogether(how, result, new Map(step)), frame);
}

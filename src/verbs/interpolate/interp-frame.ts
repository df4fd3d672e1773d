import { isFloat, isNumeric, isTime } from "../../array/dtype.js";
import { runPasses } from "../../array/passes.js";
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
import { alongLanes, combine, numbersOf, sharedByLanes } from "./combination.js";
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
 * Whether an axis of targets just takes the place of its dimension, in numbers that are in memory.
 * Chunks are better served by `evaluate`, which reads only those that hold a wanted sample.
 */
function staysInLanes({ array, dtype }: Variable, { dim, positions }: Axis): boolean {
  const replaces = positions[0].dims.length === 1 && positions[0].dims[0] === dim;
  return replaces && isDense(array) && isFloat(dtype);
}

/** `evaluate` for each of some axes in turn. Those that stay in lanes go together, and copy nothing. */
function evaluateInTurn(variable: Variable, axes: readonly Axis[], fill: number | null): Variable {
  if (axes.length === 0) return variable;
  const count = [...axes, undefined].findIndex((axis) => !axis || !staysInLanes(variable, axis));
  if (count === 0) return evaluateInTurn(evaluate(variable, [axes[0]], fill), axes.slice(1), fill);
  const passes = axes.slice(0, count).map(({ dim, knots, positions, coefficients }) => {
    const lists = [positions[0], ...coefficients].map((each) => each.data as Float64Array);
    const shared = sharedByLanes([knots, ...lists], variable.dims, dim);
    return {
      call: { kernel: splineKernel, params: { fill } },
      axis: variable.dims.indexOf(dim),
      shared,
    };
  });
  const done = variable.computed(variable.dims, runPasses(variable.dense, passes));
  return evaluateInTurn(done, axes.slice(count), fill);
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

/** Interpolates along some dimensions: in turn, or at once with targets `paired` point by point. */
function interpolateAlong(
  how: Interpolation,
  given: Frame,
  wanted: ReadonlyMap<string, Frame>,
  paired: boolean,
): Frame {
  if (wanted.size === 0) return given;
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
    return (paired && own.length > 1 ? evaluate : evaluateInTurn)(variable, own, outside);
  };
  const dataVars = mapVariables(frame.dataVars, (variable) => interpolate(variable, fillValue));
  if (frame.isArray && dataVars.size === 0) {
    const message = `${op} is not defined for text. To take the nearest, use reindex with { method: "nearest" }.`;
    throw new DimwiseError("WRONG_DTYPE", message);
  }
  const coords = mapVariables(frame.coords, (coord, name) =>
    wanted.has(name) ? coord : interpolate(coord, undefined),
  );
  const brought = paired ? mergeCoords(op, targets) : targets.flatMap(({ coords }) => [...coords]);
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
  const independent = entries.filter(alone).sort((a, b) => growth(a) - growth(b));
  const paired = entries.filter((entry) => !alone(entry));
  const partly = interpolateAlong(how, frame, new Map(independent), false);
  return interpolateAlong(how, partly, new Map(paired), true);
}

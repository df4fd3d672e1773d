import { type Container, type DataArray, DimwiseError, type Length } from "dimwise/core";
import { isTime, lengthAlong, mapNodes, type Node, parseDuration } from "dimwise/kit";
import { show, timeScaleOf } from "dimwise/kit";
import { chooseDim, labelsOf, requireLength } from "./dimension.js";
import type { SamplingOptions } from "./options.js";
import { evenStep } from "./spacing.js";

const SECOND = 1000;

/** How fast samples come, and the unit in which frequencies are given. */
export interface Rate {
  /** Samples to the unit: twice the Nyquist frequency. */
  readonly rate: number;
  /** The units of a frequency: "Hz", "1/day", "1/m", "1/sample", or none if the axis has none. */
  readonly units: string | undefined;
  /** The milliseconds in the unit, if it is one of time. */
  readonly timeScale: number | undefined;
}

/** How one node is sampled along a dimension. */
export interface Sampling extends Rate {
  readonly dim: string;
  readonly length: number;
  readonly labels: DataArray | undefined;
  /** From one label to the next, as labels are stored; negative if they fall. Else 1 / rate. */
  readonly step: number;
}

type Unit = Omit<Rate, "rate">;

function unitNamed(name: string, timeScale: number | undefined): Unit {
  if (timeScale === SECOND) return { units: "Hz", timeScale };
  return { units: /^[\p{L}_]+$/u.test(name) ? `1/${name}` : `1/(${name})`, timeScale };
}

/** The unit that frequencies count cycles in. */
export function unitOf(op: string, labels: DataArray | undefined, options: SamplingOptions): Unit {
  const { per, sampleRate } = options;
  const scale = timeScaleOf(labels);
  if (per !== undefined) {
    const timeScale = parseDuration(per, labels?.calendar);
    if (timeScale > 0 && (scale ?? sampleRate) !== undefined) return unitNamed(per, timeScale);
    const reason =
      timeScale > 0
        ? `the axis has no unit of time. Set its units attribute to one such as "s", or pass { sampleRate }`
        : `a unit has a length above zero. Give one such as "day"`;
    throw new DimwiseError("INVALID_OPTION", `${op}: per is ${show(per)}, but ${reason}.`);
  }
  const own = labels?.attrs.units;
  const name = typeof own === "string" ? own.replace(/\s+since\s.*/i, "").trim() : "";
  if (name && scale === undefined) return unitNamed(name, undefined);
  if (sampleRate !== undefined || (labels && isTime(labels.dtype))) return unitNamed("s", SECOND);
  if (name) return unitNamed(name.replace(/(?<=[a-z]{3})s$/, ""), scale);
  return { units: labels ? undefined : "1/sample", timeScale: undefined };
}

/** The rate that the options give without any data. */
export function rateOf(op: string, options: SamplingOptions): Rate {
  return { rate: options.sampleRate ?? 1, ...unitOf(op, undefined, options) };
}

/** Whether the last label is below the first. */
function falls(labels: DataArray | undefined): boolean {
  if (!labels || labels.size < 2 || labels.dtype === "string") return false;
  const { dense } = labels.variable;
  return (dense.at(labels.size - 1) as number) < (dense.at(0) as number);
}

/** The sampling of a node along a dimension that it has. Uneven labels are an error. */
export function samplingOf(
  op: string,
  node: Node,
  dim: string,
  options: SamplingOptions,
): Sampling {
  const axis = { dim, length: node.sizes[dim], labels: labelsOf(node, dim) };
  const { labels } = axis;
  const unit = unitOf(op, labels, options);
  const scale = timeScaleOf(labels);
  const labelsPerUnit = scale && unit.timeScale ? unit.timeScale / scale : 1;
  if (options.sampleRate !== undefined || !labels) {
    const rate = options.sampleRate ?? 1;
    return { ...axis, ...unit, rate, step: ((falls(labels) ? -1 : 1) * labelsPerUnit) / rate };
  }
  requireLength(op, axis, 2, "Select more, or pass { sampleRate }");
  const step = evenStep(op, labels);
  return { ...axis, ...unit, rate: labelsPerUnit / Math.abs(step), step };
}

/** Rebuilds an object from each node that has the chosen dimension, given that node's sampling. */
export function mapSignals<Result = Container>(
  op: string,
  x: Container,
  options: SamplingOptions,
  fn: (node: Node, sampling: Sampling, ...others: Node[]) => Container,
  others?: readonly Container[],
): Result {
  const dim = chooseDim(op, x, options.dim);
  const each = (node: Node, ...rest: Node[]): Container =>
    fn(node, samplingOf(op, node, dim, options), ...rest);
  return mapNodes(op, x, each, { dim, with: others });
}

/** The number of steps, not rounded, in a length along the axis. `subject` is like "welch: seglen". */
export function stepsIn(subject: string, length: Length, sampling: Sampling): number {
  const { labels, timeScale, rate, step } = sampling;
  // With a sample rate, a duration has a meaning even if the labels have no unit of time.
  const steps =
    typeof length === "string" && timeScale !== undefined
      ? (lengthAlong(subject, length, { ...TIMES, calendar: labels?.calendar }) / timeScale) * rate
      : lengthAlong(subject, length, labels?.dtype === "string" ? undefined : labels) /
        Math.abs(step);
  // A length of so many whole steps must not gain or lose one by rounding.
  return Math.abs(steps - Math.round(steps)) <= 1e-9 * steps ? Math.round(steps) : steps;
}

const TIMES = { dtype: "timedelta", attrs: {} } as const;

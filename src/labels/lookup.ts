import { isNumeric, isReal } from "../array/dtype.js";
import type { Range } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { DAY, DEFAULT_CALENDAR } from "../time/calendar.js";
import { parsePeriod, type Period } from "../time/instant.js";
import { compareKeys, type Inexact, type Key, LabelIndex } from "./label-index.js";
import { showLabels, showScalar } from "./show-scalar.js";
import type { Slice } from "./slice.js";
import { dtypeOfValue, isValue, toScalar } from "./value.js";
import type { Variable } from "./variable.js";

/** A label as the coordinate would store it. */
export function keyOf(op: string, labels: Variable, label: unknown): Key {
  const given = dtypeOfValue(label);
  const { dtype } = labels;
  const fits = isNumeric(dtype)
    ? given !== undefined && isReal(given) && (given !== "bool" || dtype === "bool")
    : given === dtype || given === "string" || (dtype === "timedelta" && given === "float64");
  if (label === null) return dtype === "string" ? null : NaN;
  if (fits && isValue(label)) return toScalar(label, labels) as Key;
  throw new DimwiseError(
    "WRONG_DTYPE",
    `${op}: ${show(label)} cannot be a label of ${show(labels.dims[0])}, whose labels are ${dtype}: ` +
      `${showLabels(labels)}. Give one like those, or a position to isel.`,
  );
}

/** The error for a label that is absent, which shows the nearest one. */
export function labelNotFound(op: string, labels: Variable, key: Key, inexact: Inexact): Error {
  const nearest = LabelIndex.of(labels.array).find(key, { method: "nearest" });
  const unlimited = inexact.tolerance === undefined;
  const hint =
    labels.dtype === "string" || nearest < 0
      ? `The labels are ${showLabels(labels)}.`
      : `The nearest is ${showScalar(labels.dense.at(nearest), labels)}. ` +
        (unlimited ? `Take it with { method: "nearest" }.` : "Widen the tolerance.");
  const type = labels.dtype === "float32" ? { dtype: "float64" as const } : labels;
  const message = `${op}: ${show(labels.dims[0])} has no label ${showScalar(key, type)}. ${hint}`;
  return new DimwiseError("LABEL_NOT_FOUND", message);
}

function periodOf(labels: Variable, label: unknown): Period | undefined {
  if (labels.dtype !== "datetime" || typeof label !== "string" || label === "NaT") return undefined;
  return parsePeriod(label, labels.calendar ?? DEFAULT_CALENDAR);
}

const resolutions = new WeakMap<LabelIndex, number>();

/** The coarsest of a day, an hour, a minute and so on down that divides every time. */
function resolutionOf(index: LabelIndex): number {
  let unit = resolutions.get(index);
  if (unit !== undefined) return unit;
  const times = index.keys as Float64Array;
  unit = [DAY, 3_600_000, 60_000, 1000, 1].find((ms) => times.every((t) => !(t % ms))) ?? 0.001;
  resolutions.set(index, unit);
  return unit;
}

/**
 * Where one label lies. That is several positions if the label repeats, or if it is a date less
 * precise than the labels are, such as "2010-07" among days.
 */
export function locateLabel(
  op: string,
  labels: Variable,
  label: unknown,
  inexact: Inexact,
): number | Range | number[] {
  const index = LabelIndex.of(labels.array);
  const key = keyOf(op, labels, label);
  const period = inexact.method ?? inexact.tolerance ?? periodOf(labels, label);
  if (typeof period === "object" && period.end - period.start > 1.5 * resolutionOf(index)) {
    const within = index.between(period.start, period.end, false);
    if (within.length > 0) return within;
  }
  return locateKey(op, labels, key, inexact);
}

/** Where one stored label lies, which is several positions if it repeats. */
export function locateKey(
  op: string,
  labels: Variable,
  key: Key,
  inexact: Inexact,
): number | Range | number[] {
  const index = LabelIndex.of(labels.array);
  const at = index.find(key, inexact);
  if (at < 0) throw labelNotFound(op, labels, key, inexact);
  if (index.unique) return at;
  const repeats = index.repeatsOf(at);
  return repeats.length > 1 ? repeats : at;
}

/** Where each of some labels lies. Each must lie in one place alone. */
export function locateKeys(
  op: string,
  labels: Variable,
  keys: ArrayLike<Key>,
  inexact: Inexact,
  index = LabelIndex.of(labels.array),
): Int32Array {
  return Int32Array.from(keys, (key) => {
    const at = index.find(key, inexact);
    if (at < 0) throw labelNotFound(op, labels, key, inexact);
    if (index.unique || index.repeatsOf(at).length === 1) return at;
    throw new DimwiseError(
      "DUPLICATE_LABELS",
      `${op}: ${show(labels.dims[0])} repeats the label ${showScalar(labels.dense.at(at), labels)}, so ` +
        `in a list it has no one position. Select it alone to get them all, or use a mask.`,
    );
  });
}

/** The labels that one end of a slice stands for. A date runs up to, but not including, `high`. */
interface Bound {
  readonly low: Key;
  readonly high: Key;
  readonly closed: boolean;
}

function boundOf(op: string, labels: Variable, end: unknown): Bound | undefined {
  if (end === undefined) return undefined;
  const [low, period] = [keyOf(op, labels, end), periodOf(labels, end)];
  if (low === low) return { low, high: period?.end ?? low, closed: !period };
  const message = `${op}: a slice cannot end on a missing label. Write null to leave an end open.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/** The positions of the labels whose values lie between two ends, which may come in either order. */
export function locateBetween(
  op: string,
  labels: Variable,
  ends: readonly unknown[],
): Range | number[] {
  let [from, to] = ends.map((end) => boundOf(op, labels, end));
  // Ends that overlap, such as "2010-07" and "2010", are in order as they are.
  if (from && to && compareKeys(to.high, from.low) < Number(!to.closed)) [from, to] = [to, from];
  return LabelIndex.of(labels.array).between(from?.low, to?.high, to?.closed);
}

/** Among labels that are not sorted, the run from where one end lies to where the other does. */
function locateRun(op: string, labels: Variable, ends: readonly unknown[]): Range {
  const index = LabelIndex.of(labels.array);
  const [from, to] = ends.map((end, k) => {
    if (end === undefined) return k * (labels.size - 1);
    const at = index.find(keyOf(op, labels, end));
    if (at >= 0 && locateBetween(op, labels, [end, end]).length === 1) return at;
    throw new DimwiseError(
      "UNSORTED_LABELS",
      `${op}: the labels of ${show(labels.dims[0])} are not sorted, so a slice must end on labels ` +
        `that occur once, and ${show(end)} does not. Call sortby first.`,
    );
  });
  return { start: Math.min(from, to), step: 1, length: Math.abs(to - from) + 1 };
}

/** The positions that a slice of labels covers, both ends included. */
export function locateSlice(op: string, labels: Variable, { start, stop, step }: Slice): Range {
  const { direction } = LabelIndex.of(labels.array);
  // The ends by position, so that an open one lies towards the first or the last label.
  const ends = step > 0 ? [start, stop] : [stop, start];
  const run =
    direction === 0
      ? locateRun(op, labels, ends)
      : (locateBetween(op, labels, direction > 0 ? ends : ends.reverse()) as Range);
  const length = Math.ceil(run.length / Math.abs(step));
  const first = step > 0 ? run.start : run.start + run.length - 1;
  return { start: length === 0 ? 0 : first, step, length };
}

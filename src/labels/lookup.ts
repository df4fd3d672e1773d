import { isNumeric } from "../array/dtype.js";
import { isRange, type Range } from "../array/views.js";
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
    ? given !== undefined && isNumeric(given) && given !== "complex128"
    : given === dtype || given === "string";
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
  const hint =
    labels.dtype === "string" || nearest < 0
      ? `The labels are ${showLabels(labels)}.`
      : `The nearest is ${showScalar(labels.dense.at(nearest), labels)}. ` +
        (inexact.tolerance === undefined
          ? `Take it with { method: "nearest" }.`
          : "Widen the tolerance.");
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
  const at = index.find(key, inexact);
  if (at < 0) throw labelNotFound(op, labels, key, inexact);
  if (index.unique) return at;
  const repeats = index.between(index.keys[at], index.keys[at]);
  return repeats.length > 1 ? repeats : at;
}

/** The positions that a slice of labels covers, both ends included. */
export function locateSlice(op: string, labels: Variable, { start, stop, step }: Slice): Range {
  const index = LabelIndex.of(labels.array);
  let run: Range;
  if (index.direction === 0) {
    const [from, to] = [start, stop].map((end, k) => {
      if (end === undefined) return k * (labels.size - 1);
      const at = index.find(keyOf(op, labels, end));
      if (at >= 0 && index.between(index.keys[at], index.keys[at]).length === 1) return at;
      throw new DimwiseError(
        "UNSORTED_LABELS",
        `${op}: the labels of ${show(labels.dims[0])} are not sorted, so a slice must end on labels ` +
          `that occur once, and ${show(end)} does not. Call sortby first.`,
      );
    });
    run = { start: Math.min(from, to), step: 1, length: Math.abs(to - from) + 1 };
  } else {
    const ends = [start, stop].map((end) => {
      if (end === undefined) return undefined;
      const key = keyOf(op, labels, end);
      // A date stands for its whole period, up to the start of the next.
      return { low: key, high: periodOf(labels, end)?.end ?? key, open: !!periodOf(labels, end) };
    });
    // An open end lies towards the start or the end of the labels, whichever way those run.
    const [a, b] = index.direction * step > 0 ? ends : ends.reverse();
    const low = a && b && compareKeys(b.low, a.low) < 0 ? b : a;
    const high = a && b && compareKeys(a.high, b.high) > 0 ? a : b;
    const found = index.between(low?.low, high?.high, !high?.open);
    run = isRange(found) ? found : { start: 0, step: 1, length: 0 };
  }
  const length = Math.ceil(run.length / Math.abs(step));
  return {
    start: length === 0 ? 0 : step > 0 ? run.start : run.start + run.length - 1,
    step,
    length,
  };
}

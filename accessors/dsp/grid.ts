import {
  type Attrs,
  type Calendar,
  type DataArray,
  dataArray,
  DimwiseError,
  type DType,
} from "dimwise/core";
import { isTime, roundToMicrosecond, show } from "dimwise/kit";
import { requireAtMost } from "./design/design.js";

/** Labels are always in memory, even those of chunked data. */
const MAX_LABELS = 2 ** 29;

/** Refuses integer labels that float64 would round. */
export function requireExact(op: string, { name, dtype, data }: DataArray): void {
  if (dtype !== "int64" && dtype !== "uint64") return;
  if ((data as BigInt64Array).every((label) => Number.isSafeInteger(Number(label)))) return;
  const message = `${op}: the labels of ${show(name)} are integers that float64 would round.`;
  throw new DimwiseError("PRECISION_LOSS", `${message} Subtract the first label from them.`);
}

/** An even axis: where its first sample lies, and how far apart samples are. */
export interface Line {
  readonly dim: string;
  readonly start: number;
  readonly step: number;
  readonly dtype: DType;
  readonly calendar?: Calendar | undefined;
  readonly attrs: Attrs;
}

/** Times are kept to the microsecond, unless at this spacing in ms that would make them uneven. */
const isFinerThanTime = (spacing: number): boolean =>
  spacing < 0.004 && Math.abs(roundToMicrosecond(spacing) - spacing) > 1e-9 * spacing;

/** A loop with a function to itself stays optimised from one call to the next. */
function fillEvenly(
  labels: Float64Array,
  start: number,
  step: number,
  first: number,
  hop: number,
): void {
  for (let k = 0, at = first; k < labels.length; k++, at += hop) labels[k] = start + at * step;
}

/** `count` labels on a line, at sample `first` and then every `hop` samples. */
export function labelsOn(line: Line, first: number, hop: number, count: number): DataArray {
  const { dim, start, step, dtype, calendar, attrs } = line;
  const labels = new Float64Array(count);
  fillEvenly(labels, start, step, first, hop);
  if (isTime(dtype) && !isFinerThanTime(Math.abs(hop * step))) {
    for (let k = 0; k < count; k++) labels[k] = roundToMicrosecond(labels[k]);
  }
  return dataArray(labels, { dims: dim, dtype, calendar, attrs });
}

/** Even labels to take the place of others, with their attrs. Numbers become float64. */
export function gridFrom(
  op: string,
  labels: DataArray,
  first: number,
  step: number,
  length: number,
): DataArray {
  const { dims, dtype, calendar } = labels;
  requireAtMost(
    `${op}: the number of new labels`,
    length,
    MAX_LABELS,
    "Space them wider, or select less",
  );
  requireExact(op, labels);
  // The bounds of the old cells do not go with the new ones.
  const attrs = { ...labels.attrs, bounds: undefined };
  const kind = isTime(dtype) ? dtype : "float64";
  return labelsOn({ dim: dims[0], start: first, step, dtype: kind, calendar, attrs }, 0, 1, length);
}

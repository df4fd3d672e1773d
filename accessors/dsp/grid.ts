import { type DataArray, dataArray, DimwiseError } from "dimwise/core";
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
  const grid = new Float64Array(length);
  for (let i = 0; i < length; i++) grid[i] = first + i * step;
  // Times are kept to the microsecond, unless that would make them uneven.
  if (isTime(dtype) && Math.abs(step) >= 0.004) {
    for (let i = 0; i < length; i++) grid[i] = roundToMicrosecond(grid[i]);
  }
  // The bounds of the old cells do not go with the new ones.
  const attrs = { ...labels.attrs, bounds: undefined };
  return dataArray(grid, { dims, dtype: isTime(dtype) ? dtype : "float64", calendar, attrs });
}

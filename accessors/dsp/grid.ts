import { type DataArray, dataArray, DimwiseError } from "dimwise/core";
import { isTime, show } from "dimwise/kit";
import { requireAtMost } from "./design/design.js";

/** Labels are always in memory, even those of chunked data. */
const MAX_LABELS = 2 ** 30;

/** Even labels that start where these do and have their attrs. Numbers become float64. */
export function gridFrom(op: string, labels: DataArray, step: number, length: number): DataArray {
  const { dims, dtype, calendar, attrs } = labels;
  requireAtMost(
    `${op}: the number of new labels`,
    length,
    MAX_LABELS,
    "Space them wider, or select less",
  );
  const given = labels.variable.dense.at(0);
  const first = Number(given);
  if (typeof given === "bigint" && !Number.isSafeInteger(first)) {
    const message = `${op}: the labels of ${show(dims[0])} start at ${given}, which float64 would round.`;
    throw new DimwiseError("PRECISION_LOSS", `${message} Subtract the first label from them.`);
  }
  const grid = new Float64Array(length);
  for (let i = 0; i < length; i++) grid[i] = first + i * step;
  return dataArray(grid, { dims, dtype: isTime(dtype) ? dtype : "float64", calendar, attrs });
}

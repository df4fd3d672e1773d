// The coordinates that spectra and transforms give their results.
import { type Attrs, type DataArray, dataArray, DimwiseError } from "dimwise/core";
import { isTime, show, withUnits } from "dimwise/kit";
import type { Line } from "../grid.js";
import type { Rate, Sampling } from "../sampling.js";
import { binsOf } from "./fft/fourier.js";
import { periodUnit } from "./units.js";

/** The multiple of the resolution at which bin k of n lies: the second half of a whole DFT is negative. */
export const harmonicOf = (k: number, n: number, onesided: boolean): number =>
  onesided || 2 * k < n ? k : k - n;

/** Signals of one length often come one after another, and then share the frequencies of the last. */
let recent: { readonly key: string; readonly values: Float64Array } | undefined;
const MAX_RECENT = 2 ** 20;

function frequenciesOf(rate: number, n: number, onesided: boolean): Float64Array {
  const key = `${rate} ${n} ${onesided}`;
  if (recent?.key === key) return recent.values;
  const values = new Float64Array(binsOf(n, onesided));
  for (let k = 0; k < values.length; k++) values[k] = (harmonicOf(k, n, onesided) * rate) / n;
  if (values.length <= MAX_RECENT) recent = { key, values };
  return values;
}

/** The frequencies of a transform of n samples, in the order of SciPy's `rfftfreq` or `fftfreq`. */
export function frequencyLabels(
  dim: string,
  { rate, units }: Rate,
  n: number,
  onesided: boolean,
  attrs: Attrs = {},
): DataArray {
  return dataArray(frequenciesOf(rate, n, onesided), { dims: dim, attrs: withUnits(attrs, units) });
}

/** The line of a signal's samples. Without numbers or times for labels, it starts at 0. */
export function lineOf({ dim, labels, step, units }: Sampling): Line {
  if (!labels || labels.dtype === "string") {
    return { dim, start: 0, step, dtype: "float64", attrs: { units: periodUnit(units) } };
  }
  const { dtype, calendar, attrs } = labels;
  const start = labels.size > 0 ? Number(labels.variable.dense.at(0)) : 0;
  return { dim, start, step, dtype: isTime(dtype) ? dtype : "float64", calendar, attrs };
}

/** The same, for labels that are to be computed from it, and so must not start at a rounded place. */
export function exactLineOf(op: string, sampling: Sampling): Line {
  const line = lineOf(sampling);
  if (!sampling.labels?.dtype.endsWith("int64") || Number.isSafeInteger(line.start)) return line;
  const message = `${op}: the labels of ${show(line.dim)} are too large for float64 to hold.`;
  throw new DimwiseError("PRECISION_LOSS", `${message} Count them from a nearer start.`);
}

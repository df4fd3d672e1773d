import { dataArray } from "dimwise";
import { expect } from "vitest";

export const range = (length, item: any = (i) => i): any[] =>
  Array.from({ length }, (_, i) => item(i));
export const line = (values, options = {}): any => dataArray(values, { dims: "t", ...options });

/** Seeded noise in eighths, whose sums are exact, with a tenth missing where the dtype allows. */
export function noise(sizes: Record<string, number>, seed = 1, dtype: any = "float64"): any {
  const shape = Object.values(sizes);
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const float = dtype.startsWith("float");
  const value = () =>
    float && next() < 0.1 ? NaN : Math.floor(next() * 200 - 100) / (float ? 8 : 1);
  const data = Float64Array.from({ length: shape.reduce((a, b) => a * b, 1) }, value);
  return dataArray(data, { dims: Object.keys(sizes), shape }).astype(dtype);
}

const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;
const variance = (values, centre = mean(values)) => mean(values.map((v) => (v - centre) ** 2));

/** Each statistic by its definition, for a list of the samples that are present. */
export const DEFINITIONS = {
  sum: total,
  mean,
  count: (values) => values.length,
  min: (values) => (values.length > 0 ? Math.min(...values) : NaN),
  max: (values) => (values.length > 0 ? Math.max(...values) : NaN),
  var: (values) => variance(values),
  std: (values) => Math.sqrt(variance(values)),
  median(values) {
    const sorted = [...values].sort((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  },
};

export const present = (values) => values.filter((v) => !Number.isNaN(v));

/** The lanes along a dimension, in row-major order of the others. */
export function lanesOf(x, dim): number[][] {
  const { data } = x.transpose([...x.dims.filter((each) => each !== dim), dim]);
  const n = x.sizes[dim];
  return range(data.length / n, (k) => Array.from(data.subarray(k * n, (k + 1) * n)));
}

/** Compares the lanes of a result with the expected ones, to the rounding of its dtype. */
export function expectLanes(result, dim, expected: number[][]) {
  const [got, want] = [lanesOf(result, dim).flat(), expected.flat()];
  const tolerance = result.dtype === "float32" ? 2 ** -23 : 1e-13;
  const wrong = want.findIndex(
    (v, i) => !Object.is(v, got[i]) && !(Math.abs(v - got[i]) <= tolerance * Math.abs(v)),
  );
  expect(got.length).toBe(want.length);
  expect(wrong, `got ${got[wrong]} for ${want[wrong]}`).toBe(-1);
}

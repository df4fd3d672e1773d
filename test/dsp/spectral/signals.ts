import { dataArray } from "dimwise";
import { expect } from "vitest";

export const range = (length, item = (i) => i) => Array.from({ length }, (_, i) => item(i));

/** Repeatable noise between -1 and 1. */
export function noise(length, seed = 1) {
  return range(length, () => (seed = (seed * 48271 + 11) % 2147483647) / 2 ** 30 - 1);
}

/** A signal in volts, on seconds. */
export function signal(values, rate = 1, start = 0): any {
  const time = range(values.length, (i) => start + i / rate);
  const coords: any = { time: ["time", time, { units: "s" }] };
  return dataArray(values, { dims: "time", coords, name: "v", attrs: { units: "V" } });
}

export const complexNoise = (length, seed = 1): any =>
  dataArray(Float64Array.from(noise(2 * length, seed)), { dims: "time", dtype: "complex128" });

/** Asserts agreement to a share of the peak, with NaN in the same places. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  const [got, want] = [actual, expected].map((each) => Array.from<number>(each.data ?? each));
  expect(got).toHaveLength(want.length);
  const peak = want.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const wrong = want.findIndex((value, i) =>
    Number.isNaN(value) ? !Number.isNaN(got[i]) : !(Math.abs(got[i] - value) <= tolerance * peak),
  );
  expect(wrong, `${got[wrong]} should be ${want[wrong]}`).toBe(-1);
}

import { dataArray } from "dimwise";
import { expect } from "vitest";
import { failure } from "../failure.js";

export const range = (n, at = (i) => i) => Array.from({ length: n }, (_, i) => at(i));

/** Seeded noise in [-0.5, 0.5). */
export function noise(n, seed = 1) {
  const values = new Float64Array(n);
  for (let i = 0; i < n; i++) values[i] = (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return values;
}

/** A signal along time, with these labels if any. */
export function signal(values, time?, options = {}): any {
  return dataArray(values, { dims: "time", coords: time ? { time } : {}, ...options });
}

export const seconds = (n, rate, start = 0): any => [
  "time",
  range(n, (i) => start + i / rate),
  { units: "s" },
];

export const days = (n) => range(n, (i) => new Date(Date.UTC(2000, 0, 1 + i)));

/** Asserts that two lists have their NaNs in the same places, and else differ by at most `limit`. */
export function expectClose(actual, expected, limit = 1e-12) {
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) {
    if (Object.is(actual[i], expected[i]) || Math.abs(actual[i] - expected[i]) <= limit) continue;
    expect.fail(`element ${i} is ${actual[i]}, but should be ${expected[i]}`);
  }
}

/** Asserts that a call throws a DimwiseError with this code, whose message has each of the parts. */
export function expectRefusal(call, code, ...parts) {
  const error = failure(call);
  expect(error.code, error.message).toBe(code);
  for (const part of parts) expect(error.message).toContain(part);
}

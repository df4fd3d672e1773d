import { dataArray } from "dimwise";
import { expect } from "vitest";

/** Repeatable noise in [-1, 1). */
export function noise(length, seed = 1) {
  return Float64Array.from({ length }, () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);
}

/** Noise with these sizes, labelled by position. */
export function sample(sizes, seed = 1): any {
  const shape: number[] = Object.values(sizes);
  const coords = Object.fromEntries(
    Object.keys(sizes).map((dim, d) => [dim, [...new Array(shape[d]).keys()]]),
  );
  const size = shape.reduce((a, b) => a * b, 1);
  return dataArray(noise(size, seed), { dims: Object.keys(sizes), shape, coords, name: "v" });
}

/** Sums in another order differ by rounding, and nothing else may. */
export function expectSame(actual, expected) {
  expect([actual.dims, actual.dtype, actual.attrs]).toEqual([
    expected.dims,
    expected.dtype,
    expected.attrs,
  ]);
  const tolerance = expected.dtype === "float32" ? 1e-5 : 1e-9;
  if (actual.allClose(expected, { rtol: tolerance, atol: tolerance })) return;
  expect(actual.toDict()).toEqual(expected.toDict());
  expect.unreachable("the dicts are equal, but the objects are not close");
}

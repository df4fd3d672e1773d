import { expect } from "vitest";

/** The allowed error as a share of the result's peak. float32 allows for one rounding on each side. */
const TOLERANCE = { float64: 1e-9, float32: 2 ** -22 };

function expectValues(actual, expected, where) {
  const [got, want] = [actual.data, expected.data];
  const kind = ({ dtype }) => (/int|float|bool/.test(dtype) ? "real" : dtype);
  if (expected.size > 0) expect(kind(actual), `${where}: dtype`).toBe(kind(expected));
  if (expected.dtype === "string") return expect(got, where).toEqual(want);
  let peak = 0;
  for (const value of want)
    if (Number.isFinite(Number(value))) peak = Math.max(peak, Math.abs(Number(value)));
  const narrow = actual.dtype === "float32" || expected.dtype === "float32";
  const exact = /int|bool/.test(expected.dtype);
  // Times agree to the microsecond.
  const limit = exact
    ? 0
    : /time/.test(expected.dtype)
      ? 0.0011
      : peak * TOLERANCE[narrow ? "float32" : "float64"];
  for (let i = 0; i < want.length; i++) {
    if (Object.is(got[i], want[i]) || (got[i] >= want[i] && got[i] <= want[i])) continue;
    if (!exact && Math.abs(Number(got[i]) - want[i]) <= limit) continue;
    expect.fail(
      `${where}: element ${i} is ${got[i]}, but the peer has ${want[i]} (limit ${limit})`,
    );
  }
}

function expectVariables(actual, expected, options, where) {
  expect(Object.keys(actual).sort(), where).toEqual(Object.keys(expected).sort());
  for (const name of Object.keys(expected))
    expectVariable(actual[name], expected[name], options, `${where}.${name}`);
}

function expectVariable(given, expected, options, where) {
  const actual = options.any_order ? given.transpose(expected.dims) : given;
  expect([actual.dims, actual.shape], `${where}: dims and shape`).toEqual([
    expected.dims,
    expected.shape,
  ]);
  if (options.check_dtype) expect(actual.dtype, `${where}: dtype`).toBe(expected.dtype);
  expectValues(actual, expected, where);
}

/** Asserts that a result has the peer's dimensions, coordinates and values. */
export function expectAgreement(actual, expected, options = {}, where = "result") {
  if (Array.isArray(expected) && expected[0]?.kind) {
    expect(actual).toHaveLength(expected.length);
    return expected.forEach((item, i) =>
      expectAgreement(actual[i], item, options, `${where}[${i}]`),
    );
  }
  if (!expected?.kind) return expect(actual, where).toEqual(expected);
  expect(actual.kind, where).toBe(expected.kind);
  if (expected.kind === "DataTree") {
    const [got, want] = [actual.toPaths(), expected.toPaths()];
    expect(Object.keys(got), where).toEqual(Object.keys(want));
    return Object.keys(want).forEach((path) =>
      expectAgreement(got[path], want[path], options, path),
    );
  }
  expectVariables(
    actual.coords,
    expected.coords,
    { ...options, check_dtype: false },
    `${where}.coords`,
  );
  if (expected.kind === "Dataset")
    expectVariables(actual.dataVars, expected.dataVars, options, where);
  else expectVariable(actual, expected, options, where);
}

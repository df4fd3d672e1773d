import { dataArray, dataset, slice } from "dimwise";
import fc from "fast-check";
import { expect, test } from "vitest";
import { failure } from "../failure.js";

const line = (values, options = {}) => dataArray(values, { dims: "x", ...options });
const on = (values, x) => line(values, { coords: { x } });

test("the same labels in another order are matched by label", () => {
  expect(on([1, 2], ["a", "b"]).add(on([20, 10], ["b", "a"])).values).toEqual([11, 22]);
  expect(on([1, 2], [0.1, 0.2]).add(on([20, 10], Float32Array.of(0.2, 0.1))).values).toEqual([
    11, 22,
  ]);
});

test("other labels are an error that shows them and names the way out", () => {
  const [a, b] = [on([1, 2], [0.1, 0.3]), on([1, 2], [0.1, 0.1 + 0.2])];
  expect(failure(() => a.add(b)).message).toMatch(/0\.30000000000000004.*join.*tolerance/);
  expect(failure(() => a.add(b, { join: "outer", tolerance: { y: 1 } })).code).toBe(
    "UNKNOWN_DIMENSION",
  );
  expect(a.add(b, { tolerance: 1e-9 }).values).toEqual([2, 4]);
  expect(failure(() => line([1, 2]).add(line([1]))).code).toBe("SHAPE_MISMATCH");
});

test("integers give float64 and never wrap", () => {
  const product = line(Int8Array.of(100)).multiply(line(Int8Array.of(100)));
  expect([product.dtype, product.values]).toEqual(["float64", [10000]]);
  expect(line(Uint8Array.of(0)).subtract(1).values).toEqual([-1]);
});

test("64-bit integers compare exactly, and arithmetic that would round one is an error", () => {
  const big = line([2n ** 53n + 1n]);
  expect([big.eq(2 ** 53), big.gt(2 ** 53), big.eq(2n ** 53n + 1n)].map((x) => x.item())).toEqual([
    false,
    true,
    true,
  ]);
  for (const round of [
    () => big.add(1),
    () => big.sqrt(),
    () => line([2n ** 53n]).add(1),
    () => line([3n]).pow(40),
  ]) {
    expect(failure(round).code).toBe("PRECISION_LOSS");
  }
  expect(
    line([2n ** 53n])
      .multiply(4)
      .item(),
  ).toBe(2 ** 55);
});

test("a number beside float32 is float32", () => {
  expect(line(Float32Array.of(0.1)).eq(0.1).item()).toBe(true);
  expect(line(Float32Array.of(1)).add(1).dtype).toBe("float32");
});

test("units are kept only while they are true", () => {
  const [k, m] = ["K", "m"].map((units) => line([2], { attrs: { units, source: "s" } }));
  const results = [
    k.add(k),
    k.multiply(2),
    k.abs(),
    k.add(m),
    k.multiply(k),
    k.divide(m),
    k.pow(2),
    k.sqrt(),
    k.gt(0),
  ];
  expect(results.map((x) => x.attrs.units)).toEqual(["K", "K", "K", ...Array(6).fill(undefined)]);
  expect(results.every((x) => x.attrs.source === "s")).toBe(true);
});

test("a Dataset's text passes through, but an array of text is refused", () => {
  const ds = dataset({ v: ["x", [1, 4]], s: ["x", ["a", "b"]] });
  for (const result of [ds.add(1), ds.sqrt(), ds.gt(0), ds.mapValues((v) => v + 1)])
    expect(result.get("s").values).toEqual(["a", "b"]);
  expect(failure(() => ds.get("s").add(1)).code).toBe("WRONG_DTYPE");
  expect(failure(() => ds.add([1, 2] as any)).message).toContain("dataArray");
});

test("times take durations, never bare numbers or another calendar", () => {
  const t = line(["2000-02-28"], { calendar: "noleap" });
  expect(t.add("1 day").values).toEqual(["2000-03-01T00:00:00"]);
  expect(failure(() => t.add(1)).message).toContain("duration");
  expect(failure(() => t.subtract(line([new Date(0)]))).message).toContain("calendar");
});

test("logic combines booleans", () => {
  const [a, b] = [line([true, true, false, false]), line([true, false, true, false])];
  expect([a.and(b), a.or(b), a.xor(b), a.not()].map((x) => x.data.join(""))).toEqual([
    "1000",
    "1110",
    "0110",
    "0011",
  ]);
  expect(failure(() => line([1]).and(true)).code).toBe("WRONG_DTYPE");
});

test("mapValues sees native values and checks what it stores", () => {
  expect(
    line([new Date(0)]).mapValues((d: any) => d.getUTCFullYear(), { dtype: "int16" }).values,
  ).toEqual([1970]);
  expect(failure(() => line([1]).mapValues((() => undefined) as any)).message).toContain(
    "gave undefined",
  );
});

test("the result does not depend on how the operands lie in memory", () => {
  const size = fc.constantFrom(1, 2, 7, 70, 1100);
  const dtype = fc.constantFrom("float64", "float32", "int16", "int64");
  fc.assert(
    fc.property(
      size,
      fc.integer({ min: 1, max: 9 }),
      dtype,
      dtype,
      fc.constantFrom(1, -1, 2),
      (n, m, first, second, step) => {
        const ramp = (length) => Array.from({ length }, (_, i) => i % 1000);
        const a = dataArray(ramp(n * m), { dims: ["x", "y"], shape: [n, m], dtype: first })
          .isel({ x: slice(null, null, step) })
          .transpose();
        const b = line(ramp(a.sizes.x), { dtype: second });
        const expected = (a.values as any).map((row) => row.map((v, i) => Number(v) - (i % 1000)));
        expect(a.subtract(b).values).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

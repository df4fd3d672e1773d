import { dataArray, setOptions, slice } from "dimwise";
import { describe, expect, it } from "vitest";

const AWKWARD = [0, -0, 1, -1, 0.1, 3, NaN, Infinity, -Infinity, 1e-42, 3e38, 16777217, -7.25];
const [ROWS, COLUMNS] = [127, 131];

function sample(dtype, stride) {
  const pool = dtype.startsWith("float") ? AWKWARD : dtype === "bool" ? [0, 1, 1] : [0, 1, 3, 127];
  const values = Array.from(
    { length: ROWS * COLUMNS },
    (_, i) => pool[Math.floor(i / stride) % pool.length],
  );
  const data = dtype === "float32" ? Float32Array.from(values) : values;
  return dataArray(data, { dims: ["y", "x"], shape: [ROWS, COLUMNS], dtype });
}

const OPERATIONS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

/** The first position at which the result is not, to the bit, what JavaScript's own arithmetic gives. */
function firstDifference({ data }, expected) {
  const want = data.map((_, i) => Number(expected(i)));
  return data.findIndex((value, i) => !Object.is(value, want[i]));
}

describe.each([true, false])("elementwise work on several tiles, with simd %s", (simd) => {
  const using = (test) => () => {
    const earlier = setOptions({ simd });
    try {
      test();
    } finally {
      setOptions(earlier);
    }
  };

  for (const [first, second] of [
    ["float32", "float32"],
    ["float64", "float64"],
    ["float32", "float64"],
    ["int16", "float32"],
    ["float32", "int32"],
    ["uint8", "bool"],
  ]) {
    it(
      `gives the exact results for ${first} and ${second}`,
      using(() => {
        const [a, b] = [sample(first, 1), sample(second, 13)];
        const [x, y] = [a.data, b.data];
        const layouts = [
          [b, (i) => y[i]],
          [b.isel({ y: 1 }), (i) => y[COLUMNS + (i % COLUMNS)]],
          [b.isel({ x: 0 }), (i) => y[i - (i % COLUMNS)]],
          [b.isel({ x: 60, y: 0 }), () => y[60]],
          [b.isel({ x: slice(null, null, -1) }), (i) => y[i + COLUMNS - 1 - 2 * (i % COLUMNS)]],
        ];
        for (const [name, fn] of Object.entries(OPERATIONS)) {
          for (const [other, at] of layouts) {
            expect(
              firstDifference(a[name](other), (i) => fn(x[i], at(i))),
              name,
            ).toBe(-1);
          }
        }
      }),
    );
  }

  for (const dtype of ["float32", "float64", "int8", "int32", "bool"]) {
    it(
      `chooses among ${dtype} values`,
      using(() => {
        const [test, a, b] = [sample("bool", 5), sample(dtype, 1), sample(dtype, 7)];
        expect(firstDifference(a.where(test, b), (i) => (test.data[i] ? a : b).data[i])).toBe(-1);
      }),
    );
  }
});

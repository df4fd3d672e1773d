// Sizes here cross the borders of tiles and blocks, and reach each way of reading groups and windows.
import { setOptions, slice } from "dimwise";
import { describe, expect, onTestFinished, test } from "vitest";
import { DEFINITIONS, expectLanes, lanesOf, line, noise, present, range } from "./oracle.js";

const backwards = slice(undefined, undefined, -1);

describe.each([true, false])("with simd %s", (simd) => {
  const check = (title, body) =>
    test(title, () => {
      const earlier = setOptions({ simd });
      onTestFinished(() => void setOptions(earlier));
      body();
    });

  for (const [sizes, dtype] of [
    [{ t: 35, x: 130 }, "float32"],
    [{ t: 3, x: 4100 }, "float64"],
    [{ x: 3, t: 4099 }, "float32"],
    [{ t: 4099, x: 2 }, "int16"],
    [{ x: 300, t: 33 }, "float64"],
  ] as const) {
    check(`reductions of ${dtype} ${JSON.stringify(sizes)} follow their definitions`, () => {
      const x = noise(sizes, 1, dtype);
      const lanes = lanesOf(x, "t").map(present);
      for (const [name, define] of Object.entries(DEFINITIONS)) {
        const expected = lanes.map((lane) => define(lane));
        expectLanes(x[name]("t"), "x", [expected]);
        expectLanes(x.isel({ x: backwards, t: backwards })[name]("t"), "x", [expected.reverse()]);
      }
    });
  }

  for (const [sizes, dtype, width] of [
    [{ t: 7, x: 4099 }, "float32", 5],
    [{ t: 90, x: 18 }, "int16", 41],
    [{ x: 2, t: 4200 }, "float64", 3],
    [{ x: 1, t: 9 }, "float64", 30],
  ] as const) {
    check(
      `windows of ${width} in ${dtype} ${JSON.stringify(sizes)} follow their definitions`,
      () => {
        const x = noise(sizes, 2, dtype);
        const after = (width - 1) >> 1;
        const windows = lanesOf(x, "t").map((lane) =>
          lane.map((_, i) =>
            present(lane.slice(Math.max(0, i + after + 1 - width), i + after + 1)),
          ),
        );
        const rolling = x.rolling({ t: width }, { center: true, minPeriods: 2 });
        for (const [name, define] of Object.entries(DEFINITIONS)) {
          expectLanes(
            rolling[name](),
            "t",
            windows.map((lane) => lane.map((values) => (values.length < 2 ? NaN : define(values)))),
          );
        }
      },
    );
  }

  for (const dtype of ["float32", "float64"]) {
    check(`a mean of whole windows of ${dtype} is missing just where a sample is`, () => {
      for (const [sizes, width] of [
        [{ t: 13, x: 4101 }, 3],
        [{ x: 6, t: 4200 }, 4],
        [{ t: 5, x: 20 }, 1],
      ] as const) {
        const x = noise(sizes, 4, dtype);
        const expected = lanesOf(x, "t").map((lane) =>
          lane.map((_, i) => {
            const values = present(lane.slice(Math.max(0, i + 1 - width), i + 1));
            return values.length < width ? NaN : DEFINITIONS.mean(values);
          }),
        );
        expectLanes(x.rolling({ t: width }).mean(), "t", expected);
      }
    });
  }
});

test("windows that are merged from cells agree with the SIMD ones, across batches", () => {
  for (const [sizes, width] of [
    [{ t: 50, x: 900 }, 7],
    [{ t: 40000 }, 1],
    [{ t: 40000 }, 300],
  ] as const) {
    const rolling = noise(sizes, 3, "int16").rolling({ t: width }, { center: true, minPeriods: 1 });
    expect(rolling.sum({ skipna: false }).identical(rolling.sum())).toBe(true);
  }
});

test.each([
  ["long runs", { t: 120, x: 150 }, (i) => (i / 10) % 3],
  ["even steps", { x: 150, t: 120 }, (i) => i % 3],
  ["scattered members", { t: 120, x: 150 }, (i) => (i % 7 === 0 ? NaN : (i * i * 0.37) % 3)],
  ["many small groups", { x: 2, t: 600 }, (i) => (i * i * 0.37) % 50],
])("groups of %s follow the definitions", (_, sizes, keyAt) => {
  const x = noise(sizes);
  const keys = range(sizes.t, (i) => Math.floor(keyAt(i)));
  const labels = [...new Set(present(keys))].sort((a: any, b: any) => a - b);
  const groups = lanesOf(x, "t").map((lane) =>
    labels.map((label) => present(lane.filter((_, i) => keys[i] === label))),
  );
  for (const [name, define] of Object.entries(DEFINITIONS)) {
    expectLanes(
      x.groupby(line(keys))[name](),
      "group",
      groups.map((lane) => lane.map((values) => define(values))),
    );
  }
});

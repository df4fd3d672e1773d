import {
  applyAlong,
  dataArray,
  dataset,
  dataTree,
  defineOperation,
  defineReduction,
} from "dimwise";
import { expect, test } from "vitest";
import { failure } from "../failure.js";

const ds = dataset(
  {
    v: [
      ["time", "x"],
      [
        [3, 10],
        [1, 30],
        [2, 20],
      ],
      { units: "m" },
    ],
    h: ["x", [7, 8]],
    note: ["time", ["a", "b", "c"]],
  },
  { coords: { time: [0, 5, 10], x: ["p", "q"] } },
);

test("applyAlong keeps labels, and passes through what lacks the dimension or is text", () => {
  const sorted = applyAlong(ds, "time", (lane) => lane.sort());
  expect(
    sorted.identical(
      ds.assign({
        v: [
          ["time", "x"],
          [
            [1, 10],
            [2, 20],
            [3, 30],
          ],
          { units: "m" },
        ],
      }),
    ),
  ).toBe(true);
  expect(ds.get("v").values).toEqual([
    [3, 10],
    [1, 30],
    [2, 20],
  ]);
});

test("applyAlong drops labels and text that no longer fit", () => {
  const ends = applyAlong(ds, "time", (lane) => [lane[0], lane[2]], {
    outputSizes: { end: 2 },
    coords: { end: ["first", "last"] },
  });
  expect([[...ends], Object.keys(ends.coords)]).toEqual([
    ["v", "h"],
    ["x", "end"],
  ]);
  expect(ends.get("v").sel({ end: "last" }).values).toEqual([2, 20]);
});

test("applyAlong takes blocks of several dimensions, and further inputs", () => {
  const v = ds.get("v");
  expect(applyAlong(v, ["x", "time"], (block) => block.reverse()).values).toEqual([
    [20, 2],
    [30, 1],
    [10, 3],
  ]);
  const dot = (a, b) => a.reduce((sum, each, i) => sum + each * b[i], 0);
  const options = { with: [ds.get("h").isel({ x: [1, 0] })], outputSizes: {} };
  expect(applyAlong(v, "x", dot, options).values).toEqual([101, 247, 174]);
  expect(applyAlong(v, ["time", "x"], dot, options).item()).toBe(522);
});

test("applyAlong refuses a result of the wrong size or one that its dtype cannot hold", () => {
  expect(failure(() => applyAlong(ds, "time", () => [1])).message).toContain("outputSizes");
  expect(
    failure(() => applyAlong(ds, "time", (lane) => lane.map((v) => v * 100), { dtype: "int8" }))
      .code,
  ).toBe("WRONG_DTYPE");
  expect(failure(() => applyAlong(ds, "tiem" as any, (lane) => lane)).message).toContain(
    'Did you mean "time"',
  );
  expect(failure(() => applyAlong(ds.get("note"), "time", (lane) => lane)).code).toBe(
    "WRONG_DTYPE",
  );
});

const positive = defineOperation<{ by: number }>({
  name: "test.positive",
  run([input], output, { by }, context) {
    for (let k = 0; k < input.count; k++) {
      const lane = input.read(k);
      const at = lane.findIndex((v) => v < 0);
      if (at >= 0) context.fail(k, at, "NEGATIVE", "positive: found a negative value", "Clip it.");
      output.write(
        k,
        lane.map((v) => v * by),
      );
    }
  },
});

test("an operation works on each node of a tree", () => {
  const tree = dataTree({ a: ds, "b/u": dataArray([1], { dims: "y" }) });
  const result = positive(tree, { dim: "time", params: { by: 2 } });
  expect(result.getArray("a/v").values).toEqual([
    [6, 20],
    [2, 60],
    [4, 40],
  ]);
  expect(result.getArray("b/u").values).toEqual([1]);
});

test("an operation's fault is placed by label", () => {
  const error = failure(() =>
    positive(ds.multiply(ds.get("v").ne(30).multiply(2).subtract(1)), {
      dim: "time",
      params: { by: 1 },
    }),
  );
  expect(error.code).toBe("NEGATIVE");
  expect(error.message).toBe(
    'positive: found a negative value in "v" at time = 5 (position 1), x = "q" (position 1). Clip it.',
  );
});

test("a reduction takes one, several or all dimensions", () => {
  const energy = defineReduction({
    name: "test.energy",
    start: () => [0],
    add(state, [input]) {
      for (let k = 0; k < input.count; k++) for (const v of input.read(k)) state[k] += v * v;
    },
    merge: (state, later) => later.forEach((v, k) => (state[k] += v)),
    finish: (state, output) => state.forEach((v, k) => output.set(k, 0, v)),
  });
  const overTime = energy(ds, { dim: "time" });
  expect([overTime.get("v").values, overTime.get("h").values, overTime.has("note")]).toEqual([
    [14, 1400],
    [7, 8],
    false,
  ]);
  expect(energy(ds.get("v"), {}).item()).toBe(1414);
  expect(failure(() => energy(ds, { dims: "time" } as any)).message).toContain(
    'Did you mean "dim"',
  );
  expect(
    failure(() => defineReduction({ name: "test.half", start: () => [0] } as any)).message,
  ).toContain("add of test.half");
});

test("a new dimension or coordinate never replaces a variable", () => {
  const ends = (lane) => [lane[0], lane[2]];
  expect(failure(() => applyAlong(ds, "time", ends, { outputSizes: { h: 2 } })).code).toBe(
    "NAME_CONFLICT",
  );
  expect(failure(() => ds.rename({ h: "quantile" }).quantile(0.5, "time")).code).toBe(
    "NAME_CONFLICT",
  );
});

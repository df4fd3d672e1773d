import { concat, dataArray, DenseArray, registerBackend, setOptions } from "dimwise";
import { expect, onTestFinished, test } from "vitest";
import { failure } from "../failure.js";

class Box {
  dtype = "float64" as const;
  shape = [1];
}
class SmallBox extends Box {}
class Crate {
  dtype = "float64" as const;
  shape = [1];
}

/** Registers a type whose dense value is 1, and whose `concatenate` marks its result with a number. */
function register(name, type, mark?, more = {}) {
  const concatenate = (arrays) =>
    mark === undefined
      ? undefined
      : DenseArray.of(
          "float64",
          arrays.map(() => mark),
        );
  const unregister = registerBackend({
    name,
    type,
    toDense: () => DenseArray.of("float64", [1]),
    concatenate,
    ...more,
  });
  onTestFinished(unregister);
  return unregister;
}

const join = (...parts) =>
  concat(
    parts.map((data) => dataArray(data, { dims: "x" })),
    "x",
  ).values;

test("dispatch looks at every operand of a list", () => {
  register("box", Box, 7);
  expect(join([0], [0], new Box())).toEqual([7, 7, 7]);
  expect(join([0], [0])).toEqual([0, 0]);
});

test("the most specific registration wins, whichever came first", () => {
  register("small", SmallBox, 2);
  register("box", Box, 7);
  register("boxes alone", Box, 9, { accepts: [] });
  expect([
    join(new SmallBox(), [0]),
    join(new Box(), [0]),
    join(new Box(), new SmallBox()),
  ]).toEqual([
    [2, 2],
    [7, 7],
    [9, 9],
  ]);
});

test("an override that declines leaves the call to the next", () => {
  register("small", SmallBox);
  const unregister = register("box", Box, 7);
  expect(join(new SmallBox(), [0])).toEqual([7, 7]);
  unregister();
  expect(join(new SmallBox(), [0])).toEqual([1, 0]);
});

test("a tie is an error that names both", () => {
  register("box", Box, 7, { accepts: [Crate] });
  register("crate", Crate, 8, { accepts: [Box] });
  const error = failure(() => join(new Box(), new Crate()));
  expect([error.code, error.message]).toEqual([
    "AMBIGUOUS_BACKEND",
    expect.stringContaining('"box" and "crate"'),
  ]);
});

test("a primitive with no override falls back to dense, under the size limit", () => {
  register("box", Box, 7);
  const x = dataArray(new Box(), { dims: "x" });
  expect(x.add(1).values).toEqual([2]);
  const earlier = setOptions({ denseLimit: 4 });
  onTestFinished(() => void setOptions(earlier));
  expect(failure(() => x.add(1)).code).toBe("LIMIT_EXCEEDED");
  expect(String(x)).toContain("<box array>");
});

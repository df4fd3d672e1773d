import { dataArray, dataset, dataTree, dateRange } from "dimwise";
import { describe, expect, test } from "vitest";
import { expectAgreement } from "../conformance/compare.js";
import { failure } from "../failure.js";

const on = (x, values, attrs = {}): any => dataArray(values, { dims: "x", coords: { x }, attrs });
const close = (values) => values.map((value) => expect.closeTo(value, 10));

describe("interp", () => {
  test("gives a sample at its own label, whatever lies beside it", () => {
    const x = on([0, 1, 2, 3], [NaN, 5, Infinity, 7]);
    for (const method of ["linear", "nearest", "cubic"]) {
      expect(x.interp({ x: [1, 2, 3] }, { method }).values).toEqual([5, Infinity, 7]);
    }
    expect(on([4], [9]).interp({ x: [4, 5] }).values).toEqual([9, NaN]);
  });

  test("reaches the ends of float32 labels by their decimals", () => {
    expect(on(Float32Array.of(0.1, 0.7), [1, 2]).interp({ x: [0.1, 0.7] }).values).toEqual([1, 2]);
  });

  test("takes the lower sample halfway, and fills only beyond the labels", () => {
    const options = { method: "nearest", fillValue: 0 };
    expect(on([2, 0], [7, 5]).interp({ x: [1, 3, NaN, -Infinity] }, options).values).toEqual([
      5,
      0,
      NaN,
      0,
    ]);
  });

  test("reproduces a cubic with a cubic", () => {
    const cubic = (x) => x ** 3 - 2 * x + 1;
    const [knots, targets] = [
      [0, 1, 1.5, 4, 5],
      [-1, 0.3, 2, 4.9],
    ];
    const found = on(knots, knots.map(cubic)).interp(
      { x: targets },
      { method: "cubic", fillValue: "extrapolate" },
    );
    expect(found.values).toEqual(close(targets.map(cubic)));
  });

  test("uses positions where there are no labels", () => {
    expect(dataArray([10, 20], { dims: "x" }).interp({ x: 0.25 }).item()).toBe(12.5);
    expect(on([0, 1], [1, 2]).interp({ x: [] }).shape).toEqual([0]);
  });

  test("interpolates times, drops text and passes the rest through", () => {
    const seen = dateRange("2000-01-01", { periods: 2 }).variable.with({ dims: ["x"] });
    const ds = dataset(
      { seen, note: ["x", ["a", "b"]], h: 5 },
      { coords: { x: ["x", [0, 2], { units: "m" }] } },
    );
    const found = ds.interp({ x: [1, 9] }, { fillValue: 0 });
    expect([...found]).toEqual(["seen", "h"]);
    expect(found.get("seen").values).toEqual([new Date("2000-01-01T12:00Z"), null]);
    expect(found.coords.x.attrs).toEqual({ units: "m" });
  });

  test("matches text labels in interpLike", () => {
    const coords = { site: ["a", "b"], x: [0, 2] };
    const x = dataArray(
      [
        [0, 2],
        [10, 30],
      ],
      { dims: ["site", "x"], coords },
    );
    expect(x.interpLike(dataset({}, { coords: { site: ["b"], x: [1], y: [0] } })).values).toEqual([
      [20],
    ]);
  });

  test.each([
    ["repeated labels", () => on([0, 1, 1], [1, 2, 3]).interp({ x: 0.5 }), "DUPLICATE_LABELS"],
    ["a missing label", () => on([0, NaN], [1, 2]).interp({ x: 0.5 }), "INVALID_DATA"],
    [
      "three samples for a cubic",
      () => on([0, 1, 2], [1, 2, 3]).interp({ x: 1 }, { method: "cubic" }),
      "INVALID_DATA",
    ],
    ["text labels", () => on(["a", "b"], [1, 2]).interp({ x: "a" }), "WRONG_DTYPE"],
    ["text values", () => on([0, 1], ["a", "b"]).interp({ x: 0.5 }), "WRONG_DTYPE"],
    [
      "a number for a time",
      () => dateRange("2000", { periods: 2 }).interp({ time: 5 }),
      "WRONG_DTYPE",
    ],
    [
      "another calendar",
      () =>
        dateRange("2000", { periods: 2 }).interpLike(
          dateRange("2000", { periods: 2, calendar: "noleap" }),
        ),
      "WRONG_DTYPE",
    ],
    ["an unknown dimension", () => on([0, 1], [1, 2]).interp({ y: 0 }), "UNKNOWN_DIMENSION"],
  ])("refuses %s", (_, call, code) => {
    expect(failure(call).code).toBe(code);
  });
});

describe("differentiate and integrate", () => {
  const speed = on(["x", [0, 1, 3], { units: "s" }], [0, 1, 9], { units: "m/s" });

  test("derive units, or drop them", () => {
    expect(speed.differentiate("x").attrs.units).toBe("(m/s)/s");
    expect(speed.integrate("x").attrs.units).toBe("(m/s) s");
    expect(on([0, 1], [1, 2], { units: "K" }).differentiate("x").attrs).toEqual({});
  });

  test("are exact for a parabola and a line", () => {
    expect(speed.differentiate("x", { edgeOrder: 2 }).values).toEqual(close([0, 2, 6]));
    expect(speed.coords.x.integrate("x").item()).toBe(4.5);
    expect(on([0, 0.1, 0.3], [1e15, 1e15, 1e15]).differentiate("x").values).toEqual([0, 0, 0]);
  });

  test("keep float32", () => {
    const narrow = speed.astype("float32");
    const results = [narrow.differentiate("x"), narrow.integrate("x"), narrow.interp({ x: 2 })];
    expect(results.map((each) => each.dtype)).toEqual(["float32", "float32", "float32"]);
  });

  test("refuse what has no slope", () => {
    expect(failure(() => on([0, 2, 1], [1, 2, 3]).differentiate("x")).code).toBe("UNSORTED_LABELS");
    expect(failure(() => on([0], [1]).differentiate("x")).code).toBe("SHAPE_MISMATCH");
    expect(failure(() => speed.integrate("x", { datetimeUnit: "m" })).code).toBe("INVALID_OPTION");
    expect(failure(() => speed.integrate("y")).code).toBe("UNKNOWN_NAME");
  });
});

describe.each([
  ["linear", (x) => x.interp({ x: [4.5, 0.2, 9] })],
  ["cubic", (x) => x.interp({ x: [4.5, 0.2, 9] }, { method: "cubic" })],
  ["pointwise", (x) => x.interp({ x: dataArray([[1.5], [2.5]], { dims: ["u", "v"] }) })],
  ["differentiate", (x) => x.differentiate("x", { edgeOrder: 2 })],
  ["integrate", (x) => x.integrate("x")],
])("%s", (_, verb) => {
  const values = [
    [1, 4, 2, 8, 5],
    [7, 1, 3, 9, 6],
  ];
  const ds = dataset({ v: [["y", "x"], values] }, { coords: { x: [0, 1, 3, 4, 6] } });

  test("gives the eager result on chunks", async () => {
    for (const x of [1, 2]) expectAgreement(await verb(ds.chunk({ x })).compute(), verb(ds));
  });

  test("gives each node's result on a tree", () => {
    const other = dataset({ u: ["z", [1, 2]] });
    const tree = verb(dataTree({ "/a": ds.dropVars("v"), "/a/b": ds, "/c": other }));
    expectAgreement(tree.get("a/b").toDataset(), verb(ds));
    expect(tree.get("c").toDataset().identical(other)).toBe(true);
  });
});

import { dataArray, dataset, dataTree, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

/** 1, 2, 3, ... on the labels. */
const on = (x, dtype?, calendar?) =>
  dataArray(
    Array.from(x, (_, i) => i + 1),
    { dims: "x", coords: { x: dataArray(x, { dims: "x", dtype, calendar }) } },
  );
const along = (dims, data, coords?) => dataArray(data, { dims, coords });

describe("sel", () => {
  test("finds float32 labels by their decimal", () => {
    const x = on([0.1, 0.2, 0.3], "float32");
    expect(x.sel({ x: 0.2 }).item()).toBe(2);
    expect(x.sel({ x: slice(0.1, 0.3) }).values).toEqual([1, 2, 3]);
  });

  test("finds float64 labels by float32 ones", () => {
    const [x, wanted] = [on([0.1, 0.2, 0.3]), Float32Array.of(0.3, 0.1)];
    expect(x.sel({ x: wanted }).values).toEqual([3, 1]);
    expect(x.sel({ x: along("p", wanted) }).values).toEqual([3, 1]);
    expect(x.dropSel({ x: along("p", wanted) }).values).toEqual([2]);
    expect(x.dropSel({ x: wanted }).values).toEqual([2]);
  });

  test("shows the nearest label to one that is absent", () => {
    const { code, message } = failure(() => on([0.1, 0.1 + 0.2]).sel({ x: 0.3 }));
    expect(code).toBe("LABEL_NOT_FOUND");
    expect(message).toContain("0.30000000000000004");
  });

  test("takes the ends of a slice in either order, on rising and falling labels", () => {
    for (const labels of [
      [60, 40, 20, 0],
      [0, 20, 40, 60],
    ]) {
      expect(on(labels).sel({ x: slice(10, 50) }).values).toEqual([2, 3]);
      expect(on(labels).sel({ x: slice(50, 10) }).values).toEqual([2, 3]);
    }
    const days = on(["2010-06-30", "2010-07-01", "2010-08-31", "2010-09-01"], "datetime");
    expect(days.sel({ x: slice("2010-08", "2010-07") }).values).toEqual([2, 3]);
    expect(
      days.isel({ x: slice(null, null, -1) }).sel({ x: slice("2010-07", "2010-08") }).values,
    ).toEqual([3, 2]);
  });

  test("refuses a slice of unsorted labels that does not end on them", () => {
    expect(failure(() => on([3, 1, 2]).sel({ x: slice(0, 2) })).code).toBe("UNSORTED_LABELS");
    expect(failure(() => on([3, 1, 3]).sel({ x: slice(3, 1) })).code).toBe("UNSORTED_LABELS");
  });

  test("tells 64-bit labels apart past 2^53", () => {
    const big = 2n ** 53n;
    for (const labels of [
      [big, big + 1n, big + 2n],
      [big + 2n, big + 1n, big + 3n],
    ]) {
      expect(
        on(labels)
          .sel({ x: big + 1n })
          .item(),
      ).toBe(2);
    }
    expect(
      on([big, big + 3n])
        .sel({ x: big + 2n }, { tolerance: 1 })
        .item(),
    ).toBe(2);
    expect(failure(() => on([big + 1n]).sel({ x: 2 ** 53 })).code).toBe("LABEL_NOT_FOUND");
  });

  test("gives every repeat of a label, and refuses one in a list", () => {
    expect(on([7, NaN, 7, NaN]).sel({ x: 7 }).values).toEqual([1, 3]);
    expect(on([7, NaN, 7, NaN]).sel({ x: NaN }).values).toEqual([2, 4]);
    expect(on([7, 8, 7]).sel({ x: [8] }).values).toEqual([2]);
    expect(failure(() => on([7, 8, 7]).sel({ x: [7] })).code).toBe("DUPLICATE_LABELS");
  });

  test("knows the days of other calendars, and keeps calendars apart", () => {
    const x = on(["2000-02-29", "2000-02-30", "2000-03-01"], "datetime", "360_day");
    expect(x.sel({ x: "2000-02-30" }).item()).toBe(2);
    expect(x.sel({ x: along("p", ["2000-03-01"]) }).values).toEqual([3]);
    expect(failure(() => x.sel({ x: along("p", [new Date(0)]) })).code).toBe("WRONG_DTYPE");
  });

  test("finds a timedelta by a duration, or by its own value", () => {
    const x = on(["1 h", "2 h"], "timedelta");
    expect(x.sel({ x: "120 min" }).item()).toBe(2);
    expect(x.sel({ x: x.coords.x.values[0] }).item()).toBe(1);
  });

  const field = dataArray(
    [
      [1, 2],
      [3, 4],
    ],
    {
      dims: ["time", "lat"],
      coords: { time: [new Date("2020-01-01"), new Date("2020-01-02")], lat: [10, 20] },
    },
  );

  test("takes a tolerance for each dimension", () => {
    const point = { time: "2020-01-02T01:00", lat: 11 };
    expect(field.sel(point, { tolerance: { time: "1 h", lat: 1 } }).item()).toBe(3);
    expect(failure(() => field.sel(point, { tolerance: { time: "59 min", lat: 1 } })).code).toBe(
      "LABEL_NOT_FOUND",
    );
    expect(failure(() => field.sel(point, { tolerance: 1 })).message).toContain("may have its own");
    expect(failure(() => field.sel(point, { tolerance: { lta: 1 } })).code).toBe("INVALID_OPTION");
  });

  test("refuses a method that applies to nothing", () => {
    const method = "nearest";
    expect(failure(() => field.sel({ lat: slice(0, 12) }, { method })).code).toBe("INVALID_OPTION");
    expect(failure(() => along("x", [1, 2]).sel({ x: 1 }, { method })).code).toBe("INVALID_OPTION");
    expect(field.sel({ time: slice("2020-01-02", null), lat: 19 }, { method }).values).toEqual([4]);
  });

  test("refuses a label of another kind", () => {
    for (const label of [true, "1", new Date(1)]) {
      expect(failure(() => on([1]).sel({ x: label })).code).toBe("WRONG_DTYPE");
    }
  });

  test("points from a coordinate that is no dimension to swapDims", () => {
    const x = on([1, 2]).assignCoords({ height: ["x", [5, 6]] });
    expect(failure(() => x.sel({ height: 5 })).message).toContain("swapDims");
  });

  test("treats __proto__ and constructor as ordinary names", () => {
    for (const name of ["__proto__", "constructor"]) {
      const x = dataArray([1, 2], { dims: name, coords: { [name]: [5, 6] } });
      expect(x.sel({ [name]: 7 }, { tolerance: { [name]: 1 } }).item()).toBe(2);
      expect(
        x
          .rename({ [name]: "x" })
          .rename({ x: name })
          .identical(x),
      ).toBe(true);
      const ds = dataset({ [name]: ["x", [NaN, 1]], other: ["x", [NaN, 2]] });
      expect(
        ds
          .fillna({ [name]: 3 })
          .update(ds.select("other"))
          .get(name).values,
      ).toEqual([3, 1]);
      expect(ds.fillna({ other: 3 }).get(name).values).toEqual([NaN, 1]);
    }
  });
});

describe("isel", () => {
  const x = on([10, 20, 30]);

  test("gives a view for a position or a slice", () => {
    expect(x.isel({ x: slice(1, null) }).data.buffer).toBe(x.data.buffer);
  });

  test("matches a labelled mask by label", () => {
    expect(x.isel({ x: along("x", [true, true, false], { x: [30, 20, 10] }) }).values).toEqual([
      2, 3,
    ]);
    expect(failure(() => x.isel({ x: along("x", [true], { x: [30] }) })).code).toBe("MISALIGNED");
  });

  test("matches points with the dimensions that they share by label", () => {
    const grid = dataArray(
      [
        [1, 2],
        [3, 4],
      ],
      { dims: ["t", "x"], coords: { x: [10, 20] } },
    );
    expect(grid.isel({ t: along("x", [0, 1], { x: [20, 10] }) }).values).toEqual([3, 2]);
    expect(failure(() => grid.isel({ t: along("x", [0]) })).code).toBe("SHAPE_MISMATCH");
  });

  test.each([
    [3, "OUT_OF_RANGE"],
    [0.5, "INVALID_ARGUMENT"],
    [[true, false], "SHAPE_MISMATCH"],
    [along("p", [0, NaN]), "INVALID_ARGUMENT"],
    [along("p", [-4]), "OUT_OF_RANGE"],
    [along("p", [new Date(1)]), "WRONG_DTYPE"],
    [along("p", [true, false, true]), "SHAPE_MISMATCH"],
  ])("refuses the bad indexer %#", (indexer, code) => {
    expect(failure(() => x.isel({ x: indexer })).code).toBe(code);
  });

  test("has an empty head and tail", () => {
    expect([x.head(0).size, x.tail(0).size]).toEqual([0, 0]);
  });
});

describe("dropSel", () => {
  test("removes repeats, slices and periods", () => {
    expect(on([7, 8, 7]).dropSel({ x: 7 }).values).toEqual([2]);
    expect(on([1, 2, 3]).dropSel({ x: slice(2, 9) }).values).toEqual([1]);
    const days = on(["2010-06-30", "2010-07-01", "2010-07-31"], "datetime");
    expect(days.dropSel({ x: "2010-07" }).values).toEqual([1]);
  });

  test("passes over an absent label only if told to", () => {
    expect(failure(() => on([1, 2]).dropSel({ x: [2, 5] })).code).toBe("LABEL_NOT_FOUND");
    expect(on([1, 2]).dropSel({ x: [2, 5] }, { errors: "ignore" }).values).toEqual([1]);
  });
});

describe("assignment", () => {
  test("leaves the original as it was, and widens only a dtype that is too narrow", () => {
    const x = along("x", Int8Array.of(1, 2));
    expect(x.assignIsel({ x: 0 }, 5).data).toEqual(Int8Array.of(5, 2));
    expect(x.assignIsel({ x: 0 }, 300).data).toEqual(Float64Array.of(300, 2));
    expect(x.values).toEqual([1, 2]);
  });

  test("matches labelled values by label", () => {
    const values = along("x", [9, 8], { x: [30, 10] });
    expect(on([10, 20, 30]).assignSel({ x: [10, 30] }, values).values).toEqual([8, 2, 9]);
    expect(failure(() => on([10, 20, 30]).assignSel({ x: [10, 20] }, values)).code).toBe(
      "MISALIGNED",
    );
  });

  test("refuses values that do not fit the selection", () => {
    expect(failure(() => on([1, 2]).assignIsel({ x: [0] }, [1, 2])).code).toBe("SHAPE_MISMATCH");
    expect(failure(() => on([1, 2]).assignIsel({ x: 0 }, along("y", [1]))).code).toBe(
      "SHAPE_MISMATCH",
    );
  });

  test("changes only the variables that have every dimension", () => {
    const ds = dataset({
      v: [["t", "x"], [[1, 2]]],
      h: ["x", [3, 4]],
      note: [["t", "x"], [["a", "b"]]],
    });
    const { v, h, note } = ds.assignIsel({ t: 0, x: 1 }, 0).dataVars;
    expect([v.values, h.values, note.values]).toEqual([[[1, 0]], [3, 4], [["a", "b"]]]);
    const apart = dataset({ a: ["t", [1]], h: ["x", [3]] });
    expect(failure(() => apart.assignIsel({ t: 0, x: 0 }, 0)).code).toBe("UNKNOWN_DIMENSION");
  });
});

describe("where", () => {
  test("takes a function, and options in place of the other value", () => {
    expect(on([1, 2, 3]).where((v) => v.ne(2), { drop: true }).coords.x.values).toEqual([1, 3]);
  });

  test("refuses a condition that is not boolean", () => {
    expect(failure(() => on([1]).where(along("x", [NaN]))).code).toBe("WRONG_DTYPE");
  });

  test("masks text with null, and keeps it beside a number", () => {
    const ds = dataset({ v: ["x", [1, 2]], note: ["x", ["a", "b"]] });
    expect(ds.where(ds.get("v").gt(1)).get("note").values).toEqual([null, "b"]);
    expect(ds.where(ds.gt(1), 0).get("note").values).toEqual(["a", "b"]);
  });

  test("drops the same labels from all the nodes that share them", () => {
    const tree = dataTree({
      "/": dataset({}, { coords: { x: [10, 20, 30] } }),
      "a/v": along("x", [1, 0, 0]),
      "b/u": along("x", [0, 0, 2]),
    });
    const kept = tree.where(tree.gt(0), { drop: true });
    expect(kept.coords.x.values).toEqual([10, 30]);
    expect(kept.getArray("a/v").values).toEqual([1, NaN]);
  });
});

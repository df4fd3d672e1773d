import { dataArray, dataset, dataTree, defineReduction, mean, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../../failure.js";
import { line, range } from "./oracle.js";

describe("numbers stay right", () => {
  test("float32 is summed in float64 along either axis", () => {
    const x = line(Float32Array.of(16777216, 1, 1, 1, 1))
      .expandDims({ x: 40 })
      .copy();
    for (const laid of [x, x.transpose().copy()]) {
      expect(laid.sum("t").dtype).toBe("float32");
      expect(laid.sum("t").values).toEqual(range(40, () => 16777220));
    }
  });

  test("a long sum is rounded once, and a large pair does not swallow what lies between", () => {
    expect(line(new Float64Array(1e6).fill(0.1)).sum().item()).toBe(100000);
    expect(line([1e16, 1, 0, 0, 1, -1e16]).sum().item()).toBe(2);
    expect(line([1e16, 1, 1, -1e16]).cumsum().values).toEqual([1e16, 1e16, 1e16 + 2, 2]);
  });

  test("an offset costs a variance no digits, and a constant has none", () => {
    expect(
      line(range(9999, (i) => 1e15 + (i % 3)))
        .var()
        .item(),
    ).toBeCloseTo(2 / 3, 14);
    expect(line(new Float64Array(9999).fill(0.1)).var().item()).toBe(0);
  });

  test("small integers do not wrap", () => {
    const x = line(Int8Array.of(100, 100, 100));
    expect([x.sum().item(), x.prod().item(), x.cumsum().values]).toEqual([
      300,
      1e6,
      [100, 200, 300],
    ]);
    expect(
      line(Int8Array.from(range(200, (i) => (i < 199 ? 100 : 0))))
        .prod()
        .item(),
    ).toBe(0);
  });

  test("64-bit integers are chosen exactly, and never rounded in silence", () => {
    const big = 2n ** 53n;
    const x = line([big + 1n, big + 3n, big + 2n]);
    expect([
      x.min().item(),
      x.max().item(),
      x.argmax().item(),
      x.count().item(),
      x.all().item(),
    ]).toEqual([big + 1n, big + 3n, 1, 3, true]);
    const y = line([big - 1n, 2n]);
    for (const call of [
      () => x.mean(),
      () => y.sum(),
      () => y.cumsum(),
      () => y.prod(),
      () => y.cumprod(),
      () => y.dot(y),
      () => y.rolling({ t: 2 }).sum(),
    ]) {
      expect(failure(call).code).toBe("PRECISION_LOSS");
    }
    expect(line([big, big, -big, 1n, -big]).sum().item()).toBe(1);
  });

  test("infinities pass through quantiles", () => {
    expect(line([1, Infinity, Infinity]).quantile([0, 0.25, 0.75]).values).toEqual([
      1,
      Infinity,
      Infinity,
    ]);
  });

  test("times are averaged to the microsecond, in their calendar", () => {
    const x = line(["2001-02-29", null, "2001-02-30T00:00:00.000002"], { calendar: "360_day" });
    expect([x.mean().item(), x.median().item()]).toEqual(
      range(2, () => "2001-02-29T12:00:00.000001"),
    );
  });
});

describe("few samples", () => {
  test("none gives the identity or a missing value", () => {
    const x = dataArray(new Float64Array(), { dims: ["t", "x"], shape: [0, 2] }) as any;
    const expected = {
      sum: 0,
      prod: 1,
      count: 0,
      all: true,
      any: false,
      mean: NaN,
      var: NaN,
      min: NaN,
      median: NaN,
      idxmax: NaN,
    };
    for (const [name, value] of Object.entries(expected)) {
      expect(x[name]("t").values, name).toEqual([value, value]);
      expect(x[name]("x").shape, name).toEqual([0]);
    }
    expect(x.cumsum().shape).toEqual([0, 2]);
    expect(failure(() => line(new Int8Array()).min()).message).toMatch(/no samples.*astype/);
  });

  test("a single value is its own summary", () => {
    const x = dataArray(3, { dtype: "int8" });
    expect(
      [x.sum(), x.median(), x.max(), x.cumsum(), x.var(), x.count()].map((y) => y.item()),
    ).toEqual([3, 3, 3, 3, 0, 1]);
    expect(x.var(undefined, { ddof: 1 }).item()).toBeNaN();
  });

  test("a lane of NaN has no position, and a missing label", () => {
    const x = line([NaN, NaN], { coords: { t: ["a", "b"] } });
    expect(failure(() => x.argmin()).message).toMatch(/dropna.*idxmin/);
    expect(x.idxmin().item()).toBeNull();
  });

  test("the first position wins a tie, also in a reversed view and among infinities", () => {
    expect(
      line([5, 1, 1, 3, 4])
        .isel({ t: slice(undefined, undefined, -1) })
        .argmin()
        .item(),
    ).toBe(2);
    expect(line([NaN, Infinity, Infinity]).argmin().item()).toBe(1);
  });
});

describe("labels", () => {
  const x = line([1, 3], {
    name: "v",
    attrs: { units: "K", source: "model" },
    coords: { t: ["t", [5, 7], { units: "s" }] },
  });

  test("units are kept only where they are true", () => {
    for (const name of ["sum", "mean", "std", "min", "median", "cumsum"])
      expect(x[name]().attrs).toEqual(x.attrs);
    for (const name of ["var", "prod", "cumprod", "count", "any", "argmin"])
      expect(x[name]().attrs).toEqual({ source: "model" });
    expect([x.idxmax().attrs.units, x.dot(x).attrs.units, x.dot(line([1, 1])).attrs.units]).toEqual(
      ["s", undefined, "K"],
    );
  });

  test("a Dataset passes what lacks the dimension, and drops text that no longer fits", () => {
    const ds = dataset({ v: x, note: ["t", ["a", "b"]], h: 9, title: "text" });
    expect(ds.mean("t").identical(dataset({ v: x.mean(), h: 9, title: "text" }))).toBe(true);
    expect(ds.apply(mean, "t").identical(ds.mean("t"))).toBe(true);
    expect(ds.cumsum("t").get("note").values).toEqual(["a", "b"]);
    expect(ds.max("t").get("note").item()).toBe("b");
    expect([ds.idxmax("t").get("v").item(), ds.idxmax("t").get("h").item()]).toEqual([7, 9]);
    expect(ds.quantile([0.5], "t").get("h").dims).toEqual([]);
  });

  test("a tree reduces the nodes that have the dimension", () => {
    const tree = dataTree({
      "a/v": dataArray([1, 3], { dims: "x" }),
      "b/u": dataArray([5, 7], { dims: "y" }),
    }).mean("x") as any;
    expect([tree.get("a/v").item(), tree.get("b/u").values]).toEqual([2, [5, 7]]);
  });

  test("bad arguments are refused", () => {
    const grid = x.expandDims({ y: 2 });
    expect(failure(() => x.mean("tt")).code).toBe("UNKNOWN_DIMENSION");
    expect(failure(() => x.sum("t", { min_count: 1 })).message).toContain("minCount");
    expect(failure(() => x.mean({ skipna: false })).message).toContain("give undefined");
    expect(failure(() => x.quantile(50)).code).toBe("INVALID_ARGUMENT");
    expect(failure(() => x.quantile([0.5]).quantile([0.5], [])).code).toBe("NAME_CONFLICT");
    expect(failure(() => grid.argmin()).message).toMatch(/one dimension.*"y", "t"/);
    expect(failure(() => line(["a"]).mean()).code).toBe("WRONG_DTYPE");
    expect(failure(() => line([{ re: 1, im: 1 }]).max()).message).toContain("real, imag or abs");
    expect(failure(() => x.reduce(() => "1")).message).toContain("must return a number");
  });
});

describe("reductions of one's own", () => {
  const x = dataArray(
    [
      [3, 4],
      [5, 12],
    ],
    { dims: ["y", "x"] },
  );

  test("a function gets a copy of each lane", () => {
    expect(x.reduce((values) => Math.hypot(...values), "x").values).toEqual([5, 13]);
    expect(x.reduce((values) => values.reverse()[0]).item()).toBe(12);
    expect(x.values).toEqual([
      [3, 4],
      [5, 12],
    ]);
  });

  test("a whole-lane kernel gets further inputs stretched over the dimensions", () => {
    const heaviest = defineReduction({
      name: "test.heaviest",
      run([a, w], output) {
        for (let k = 0; k < a.count; k++)
          output.set(k, 0, Math.max(...a.read(k).map((v, i) => v * w.read(k)[i])));
      },
    });
    expect(heaviest(x, { with: [dataArray([10, 1], { dims: "y" })] }).item()).toBe(40);
  });
});

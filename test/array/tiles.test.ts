// Operations that take many lanes through tiles. The sizes are odd and cross the tiles' borders, and the
// samples are small multiples of a quarter, so that the expected values are exact.
import { dataArray, setOptions, slice } from "dimwise";
import { describe, expect, onTestFinished, test } from "vitest";

/** Lanes as plain lists. Floats have gaps in all lanes but the first five, and the sixth is empty. */
function lanesOf(count, length, dtype) {
  let seed = 1;
  const next = () => (seed = (seed * 48271) % 2147483647) % 101;
  const sample = (k) => {
    if (!dtype.startsWith("float")) return next() - 50;
    return k === 5 || (k > 5 && next() < 20) ? NaN : next() / 4 - 10;
  };
  return Array.from({ length: count }, (_, k) => Array.from({ length }, () => sample(k)));
}

const LAYOUTS = {
  "time last": (x) => x,
  "time first": (x) => {
    const { data, dims, shape } = x.transpose();
    return dataArray(data, { dims, shape });
  },
  "a transposed view": (x) => x.transpose(),
  "a backward view": (x) => {
    const back = { t: slice(null, null, -1) };
    return dataArray(x.isel(back).data, { dims: x.dims, shape: x.shape }).isel(back);
  },
};

const present = (values) => values.filter((value) => !Number.isNaN(value));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(present(values)) / present(values).length;
const carried = (lane, last = NaN) =>
  lane.map((value) => (last = Number.isNaN(value) ? last : value));

function grouped(keyOf, name, statistic) {
  return [
    (x, t) => x.groupby(dataArray(t.map(keyOf), { dims: "t", name: "key" }))[name](),
    (lane) => {
      const groups = [];
      lane.forEach((value, i) => (groups[keyOf(i)] ??= []).push(value));
      return groups.map(statistic);
    },
  ];
}

/** Places from beyond the end to before the start, on samples and between them. */
const targets = (length) => Array.from({ length }, (_, i) => length + 1 - 1.25 * i);

/** For each operation: the call, and its definition for one lane. */
const OPERATIONS = {
  ffill: [(x) => x.ffill("t"), (lane) => carried(lane)],
  bfill: [(x) => x.bfill("t"), (lane) => carried(lane.toReversed()).reverse()],
  differentiate: [
    (x) => x.differentiate("t"),
    (y) =>
      y.map((_, i) => {
        const [a, b] = [Math.max(0, i - 1), Math.min(y.length - 1, i + 1)];
        return (y[b] - y[a]) / (b - a);
      }),
  ],
  integrate: [(x) => x.integrate("t"), (y) => [sum(y) - (y[0] + y.at(-1)) / 2]],
  interp: [
    (x, t) => x.interp({ t: targets(t.length) }, { fillValue: 99 }),
    (y) =>
      targets(y.length).map((t) => {
        if (t < 0 || t > y.length - 1) return 99;
        const [i, share] = [Math.floor(t), t % 1];
        return share === 0 ? y[i] : (1 - share) * y[i] + share * y[i + 1];
      }),
  ],
  "a rolling sum": [
    (x) => x.rolling({ t: 3 }, { center: true }).sum(),
    (y) => y.map((value, i) => y[i - 1] + value + y[i + 1]),
  ],
  "the mean of runs": grouped((i) => Math.floor(i / 7), "mean", mean),
  "the sum of long runs": grouped(
    (i) => +(i > 3),
    "sum",
    (values) => sum(present(values)),
  ),
  "the mean of a cycle": grouped((i) => i % 3, "mean", mean),
  "the count of a cycle": grouped(
    (i) => i % 5,
    "count",
    (values) => present(values).length,
  ),
  "the maximum of scattered groups": grouped(
    (i) => (i * i + (i >> 2)) % 3,
    "max",
    (values) => (present(values).length > 0 ? Math.max(...present(values)) : NaN),
  ),
};

describe.each([
  [9, 4201, "float64"],
  [17, 4201, "float32"],
  [2051, 19, "float64"],
  [67, 59, "float32"],
  [16_387, 9, "float32"],
  [37, 131, "int16"],
])("%i lanes of %i in %s", (count, length, dtype) => {
  const lanes = lanesOf(count, length, dtype);
  const t = lanes[0].map((_, i) => i);
  const x = dataArray(lanes, { dims: ["lane", "t"], dtype });
  const inputs = Object.entries(LAYOUTS).map(([name, lay]) => [name, lay(x).assignCoords({ t })]);

  test.each(Object.keys(OPERATIONS))("give %s by its definition, however they lie", (name) => {
    const earlier = setOptions({ simd: true });
    onTestFinished(() => void setOptions(earlier));
    const [call, define] = OPERATIONS[name];
    const expected = lanes.flatMap(define);
    for (const [k, [layout, input]] of [...inputs, ...inputs.slice(0, 2)].entries()) {
      setOptions({ simd: k < inputs.length });
      const result = call(input, t);
      const { data } = result.dims[0] === "lane" ? result : result.transpose();
      const round = result.dtype === "float32" ? Math.fround : Number;
      const wrong = expected.findIndex((want, i) => !Object.is(round(want) + 0, data[i] + 0));
      expect([layout, data.length, wrong]).toEqual([layout, expected.length, -1]);
    }
  });
});

test.each([
  [
    ["time", "y", "x"],
    [7, 150, 200],
  ],
  [
    ["y", "x", "time"],
    [15, 20, 700],
  ],
])("a plane along %j is regridded exactly, a slab at a time", (dims, shape) => {
  const ramp = (dim, length, step = 1) =>
    dataArray(
      Array.from({ length }, (_, i) => i * step),
      { dims: dim },
    );
  const plane = ([a, b, c]) => a.add(b.multiply(3)).add(c.multiply(-5));
  const axes = dims.map((dim, k) => ramp(dim, shape[k]));
  const wanted = dims.map((dim, k) => (dim === "time" ? axes[k] : ramp(dim, shape[k], 0.75)));
  const byDim = (list) => Object.fromEntries(dims.map((dim, k) => [dim, list[k].data]));
  const { y, x } = byDim(wanted);
  const regridded = plane(axes).assignCoords(byDim(axes)).interp({ y, x });
  expect(regridded.variable.shape).toEqual(shape);
  expect(regridded.subtract(plane(wanted)).abs().max(undefined, { skipna: false }).item()).toBe(0);
});

test("a gap is filled from an earlier chunk of many lanes", async () => {
  const lanes = lanesOf(300, 21, "float32");
  const x = dataArray(lanes, { dims: ["lane", "t"], dtype: "float32" });
  const filled = await x.chunk({ t: 9 }).ffill("t").compute();
  expect(filled.values).toEqual(lanes.map((lane) => carried(lane)));
});

import { dataArray, dateRange } from "dimwise";
import { expect, test } from "vitest";
import { grid, keyOf, panelOf, panelsOf, range, textsOf } from "./picture.js";

const line = (values, x, options = {}) =>
  dataArray(values, { dims: "x", coords: x && { x }, ...options });
const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 3)));

test("a line passes through its samples, under captions made of names and units", () => {
  const attrs = { long_name: "Air temperature", units: "K" };
  const { lines, texts } = panelOf(
    line([3, 1, 4], ["x", [0, 1, 5], { units: "m" }], { name: "t", attrs }).plot(),
  );
  expect(lines).toEqual([
    [
      near([
        [0, 3],
        [1, 1],
        [5, 4],
      ]),
    ],
  ]);
  expect(texts).toEqual(expect.arrayContaining(["Air temperature [K]", "x [m]"]));
});

test.each([
  ["falling", [5, 1, 0], [4, 1, 3]],
  ["shuffled", [1, 5, 0], [1, 4, 3]],
  ["partly missing", [0, NaN, 1, 5], [3, 99, 1, 4]],
])("%s labels give the same line", (_, x, values) => {
  expect(panelOf(line(values, x).plot()).lines).toEqual([
    [
      near([
        [0, 3],
        [1, 1],
        [5, 4],
      ]),
    ],
  ]);
});

test.each(["float32", "int8", "uint16", "int64", "complex128"])("%s values are drawn", (dtype) => {
  expect(panelOf(line([3, 1]).astype(dtype).plot()).lines).toEqual([
    [
      near([
        [0, 3],
        [1, 1],
      ]),
    ],
  ]);
});

test("NaN and infinity break a line, and a sample between two gaps is a dot", () => {
  const values = range(40, (i) => (i === 10 ? NaN : i === 12 ? Infinity : i));
  const { lines, dots } = panelOf(line(values).plot());
  expect(lines[0].map((piece) => piece.length)).toEqual([10, 1, 27]);
  expect(dots).toEqual(near([[11, 11]]));
});

test("a jump in the labels breaks a line, and logarithmic spacing does not", () => {
  const pieces = (x) => panelOf(line(range(20), x).plot()).lines[0].length;
  expect(pieces(range(20, (i) => (i < 10 ? i : i + 50)))).toBe(2);
  expect(pieces(range(20, (i) => 3 ** i))).toBe(1);
});

test("a million samples are thinned, and keep their peaks and their gap", () => {
  const values = new Float64Array(1e6).map((_, i) => (i >= 5e5 && i < 6e5 ? NaN : Math.sin(i)));
  [values[123_457], values[876_543]] = [9, -7];
  const [pieces] = panelOf(line(values).plot()).lines;
  const points = pieces.flat().sort((a, b) => a[1] - b[1]);
  expect([pieces.length, points.length < 6000]).toEqual([2, true]);
  expect(points[0]).toEqual([expect.closeTo(876_543, -1), expect.closeTo(-7, 3)]);
  expect(points.at(-1)).toEqual([expect.closeTo(123_457, -1), expect.closeTo(9, 3)]);
});

test("xlim brings back the samples that thinning left out, and scales to them", () => {
  const { lines, yTicks } = panelOf(line(range(1e5)).plot({ xlim: [500, 510] }));
  expect(lines).toEqual([[near(range(13, (i) => [499 + i, 499 + i]))]]);
  expect(yTicks).toContain("504");
});

test("a short second dimension gives a line for each label, whichever comes first", () => {
  const x = grid(["station", "i"], [2, 50], (s, i) => s * i, {
    coords: { station: ["Oslo", "Rome"] },
  });
  for (const figure of [x.plot(), x.transpose().plot()]) {
    expect(panelOf(figure).lines.map(([piece]) => piece.at(-1))).toEqual(
      near([
        [49, 0],
        [49, 49],
      ]),
    );
    expect(keyOf(figure).texts).toEqual(["station", "Oslo", "Rome"]);
  }
});

test("more than ten lines get a colour bar", () => {
  const figure = grid(["member", "i"], [12, 20], (m) => m).plot({ hue: "member" });
  expect(panelOf(figure).lines).toHaveLength(12);
  expect(keyOf(figure).yTicks).toContain("10");
});

test("row and col make titled panels on shared scales", () => {
  const values = range(2, (a) => range(3, (b) => [0, 10 * a + b]));
  const x = dataArray(values, {
    dims: ["a", "b", "i"],
    coords: { a: ["p", "q"], b: ["b", [5, 6, 7], { units: "m" }] },
  });
  const panels = panelsOf(x.plot({ row: "a", col: "b" }));
  expect(panels.map(({ texts }) => texts.at(-1))).toEqual(
    ["p", "q"].flatMap((a) => [5, 6, 7].map((b) => `a = ${a}, b = ${b} m`)),
  );
  expect(panels[3].lines).toEqual([
    [
      near([
        [0, 0],
        [1, 10],
      ]),
    ],
  ]);
  expect(panels[0].yTicks).toEqual(panels[3].yTicks);
});

test("y makes a profile, and a depth grows downwards", () => {
  const x = line([20, 4], ["x", [0, 100], { positive: "down" }]);
  const { lines, yTicks } = panelOf(x.plot({ y: "x" }));
  expect(lines).toEqual([
    [
      near([
        [20, 0],
        [4, 100],
      ]),
    ],
  ]);
  expect([yTicks[0], yTicks.at(-1)]).toEqual(["100", "0"]);
  expect(panelOf(x.plot({ y: "x", yincrease: true })).yTicks[0]).toBe("0");
});

test("x may name another coordinate, and text labels keep their order", () => {
  const x = line([1, 2, 3], ["c", "a", "b"]).assignCoords({ km: ["x", [10, 30, 20]] });
  expect(panelOf(x.plot()).xTicks).toEqual(["c", "a", "b"]);
  expect(panelOf(x.plot({ x: "km" })).lines).toEqual([
    [
      near([
        [10, 1],
        [20, 3],
        [30, 2],
      ]),
    ],
  ]);
});

test.each([
  [
    "proleptic_gregorian",
    "2020-02-27",
    "D",
    5,
    ["2020-02-27", "2020-02-28", "2020-02-29", "2020-03-01", "2020-03-02"],
  ],
  [
    "noleap",
    "2020-02-26",
    "D",
    6,
    ["2020-02-26", "2020-02-27", "2020-02-28", "2020-03-01", "2020-03-02", "2020-03-03"],
  ],
  [
    "360_day",
    "0001-02-28",
    "D",
    5,
    ["0001-02-28", "0001-02-29", "0001-02-30", "0001-03-01", "0001-03-02"],
  ],
  ["360_day", "1850-01-01", "YS", 101, range(11, (i) => String(1850 + 10 * i))],
  [
    "julian",
    "1500-11-01",
    "MS",
    6,
    ["1500-11", "1500-12", "1501-01", "1501-02", "1501-03", "1501-04"],
  ],
  [
    "standard",
    "1999-12-31T22:00",
    "h",
    7,
    ["22:00 1999-12-31", "23:00", "00:00 2000-01-01", "01:00", "02:00", "03:00", "04:00"],
  ],
])("a %s axis from %s by %s shows its own dates", (calendar, start, freq, periods, expected) => {
  const x = dateRange(start, { periods, freq, calendar, dim: "x" });
  expect(panelOf(line(range(periods), x).plot()).xTicks).toEqual(expected);
});

test("a time axis takes its limits as text in its own calendar", () => {
  const x = line(
    range(360),
    dateRange("2000-01-01", { periods: 360, calendar: "360_day", dim: "x" }),
  );
  const { xTicks } = panelOf(x.plot({ xlim: ["2000-02-30", "2000-03-05"] }));
  expect([xTicks[0], xTicks.at(-1)]).toEqual(["2000-02-30", "2000-03-05"]);
});

test("durations are counted in a unit that suits them", () => {
  const x = dataArray([0, 36e6], { dims: "x", dtype: "timedelta" });
  const { lines, texts } = panelOf(line([1, 2], x).plot());
  expect(lines).toEqual([
    [
      near([
        [0, 1],
        [10, 2],
      ]),
    ],
  ]);
  expect(texts).toContain("x [h]");
});

test("a spectrum gets log axes, unless its values are levels, ratios or signed", () => {
  const frequency = ["frequency", [0, 1, 10, 100, 1000, 10_000], { units: "Hz" }];
  const of = (units, values = [5, 1, 1e-2, 1e-4, 1e-6, 1e-8]) =>
    dataArray(values, { dims: "frequency", coords: { frequency }, attrs: { units } });
  const { xTicks, yTicks } = panelOf(of("V^2/Hz").plot());
  expect(xTicks).toEqual(expect.arrayContaining(["1", "10", "100", "1000", "10000"]));
  expect(yTicks).toEqual(expect.arrayContaining(["1e−8", "1e−4", "1e0"]));
  for (const linear of [of("dB re 1 V"), of("1"), of("V", [0, 1, 0, -1, 0, 1])]) {
    expect(panelOf(linear.plot())).toMatchObject({
      xTicks,
      yTicks: expect.arrayContaining(["0.0", "1.0"]),
    });
  }
  expect(panelOf(of("V").plot({ xscale: "linear" })).xTicks).toContain("0");
});

test.each([[[NaN, NaN]], [[]]])("%j says that there is no data", (values) => {
  for (const figure of [line(values).plot(), line(values).plot.histogram()]) {
    expect(textsOf(figure)).toContain("no data");
    expect(figure.outerHTML).not.toMatch(/NaN|Infinity/);
  }
});

test.each([
  [[7]],
  [[0, 0]],
  [[1e-300, 3e-300]],
  [[-1e300, 1e300]],
  [[0.3, 0.1 + 0.2]],
  [[1e15, 1e15 + 64]],
])("%j gets an axis with distinct ticks", (values) => {
  const figure = line(values).plot();
  const { yTicks, dots } = panelOf(figure);
  expect([yTicks.length > 1, new Set(yTicks).size, dots.length]).toEqual([
    true,
    yTicks.length,
    values.length,
  ]);
  expect(figure.outerHTML).not.toMatch(/NaN|Infinity/);
});

import { dataArray } from "dimwise";
import { expect, test } from "vitest";
import { failure } from "../failure.js";
import { grid, keyOf, panelOf, panelsOf, range, textsOf } from "./picture.js";

// Viridis at 0, 1/3, 2/3 and 1, and the ends of ColorBrewer's RdBu.
const VIRIDIS = ["#440154", "#31688e", "#35b779", "#fde725"];
const [BLUE, RED] = ["#053061", "#67001f"];

const square = (coords) =>
  dataArray(
    [
      [0, 1],
      [2, 3],
    ],
    { dims: ["y", "x"], coords },
  );

test("each cell has its value's colour at its labels, however the axes run", () => {
  const x = square({ y: [10, 20], x: [1, 2] });
  for (const each of [x, x.transpose(), x.isel({ y: [1, 0] }), x.isel({ x: [1, 0] })]) {
    for (const options of [{}, { yincrease: false }, { xlim: [3, 0] }]) {
      const { colour } = panelOf(each.plot(options));
      expect([colour(1, 10), colour(2, 10), colour(1, 20), colour(2, 20)]).toEqual(VIRIDIS);
    }
  }
});

test("uneven cells meet halfway, and missing values and missing stretches are clear", () => {
  const x = [0, 1, 2, 3, 7, 8, 9, 10, 100, 101, 102, 103];
  const { colour } = panelOf(
    grid(["y", "x"], [2, 12], (i, j) => (i && j === 1 ? NaN : +(j > 3)), {
      coords: { x },
    }).plot.heatmap(),
  );
  const [low, , , high] = VIRIDIS;
  expect([4.7, 5.3, 10.2, 11, 99, 99.8].map((at) => colour(at, 0))).toEqual([
    low,
    high,
    high,
    "clear",
    "clear",
    high,
  ]);
  expect([colour(1, 0), colour(1, 1)]).toEqual([low, "clear"]);
});

test("the colour bar runs through the same colours and is captioned", () => {
  const { colourAt, png, yTicks, texts } = keyOf(
    square().rename("rain").assignAttrs({ units: "mm" }).plot(),
  );
  expect([colourAt(0, png.height - 1), colourAt(0, 0)]).toEqual([VIRIDIS[0], VIRIDIS[3]]);
  expect([yTicks[0], yTicks.at(-1), texts.at(-1)]).toEqual(["0.0", "3.0", "rain [mm]"]);
});

test("data of both signs is centred on zero, unless both limits are given", () => {
  const x = square().subtract(1);
  expect([panelOf(x.plot()).colour(1, 1), keyOf(x.plot()).yTicks[0]]).toEqual([RED, "−2.0"]);
  expect(panelOf(x.plot({ vmax: 1 })).colour(0, 0)).toBe(BLUE);
  expect(panelOf(x.plot({ vmin: -1, vmax: 2 })).colour(1, 0)).toBe(VIRIDIS[1]);
  expect(panelOf(square().plot({ cmap: "viridis_r" })).colour(0, 0)).toBe(VIRIDIS[3]);
});

test("robust colours ignore an outlier", () => {
  const x = grid(["y", "x"], [20, 20], (i, j) => (i + j === 0 ? 1e6 : i));
  expect(keyOf(x.plot({ robust: true })).yTicks.at(-1)).toMatch(/^1\d$/);
  expect(panelOf(x.plot({ robust: true })).colour(5, 19)).toBe(VIRIDIS[3]);
});

test("a grid finer than the picture shows the mean of each pixel's cells", () => {
  // Each pixel holds a whole number of rows 0, 1, 0, NaN, whose mean is a third.
  const [rows, columns] = [4 * 304, 1500];
  const values = new Float32Array(rows * columns).map(
    (_, i) => [0, 1, 0, NaN][Math.floor(i / columns) % 4],
  );
  const x = dataArray(values, { dims: ["y", "x"], shape: [rows, columns] });
  const { png, colourAt } = panelOf(x.plot({ vmin: 0, vmax: 1 }));
  expect([png.height, png.width < 720]).toEqual([304, true]);
  expect(new Set(range(304, (y) => colourAt(y, y)))).toEqual(new Set([VIRIDIS[1]]));
});

test("facets share one colour bar", () => {
  const x = dataArray(
    range(4, (k) => [
      [k, k],
      [k, k],
    ]),
    { dims: ["k", "y", "x"] },
  );
  expect(panelsOf(x.plot({ col: "k", colWrap: 2 })).map(({ colourAt }) => colourAt(5, 5))).toEqual(
    VIRIDIS,
  );
});

const spectrogram = (values, units) =>
  dataArray(values, {
    dims: ["time", "frequency"],
    coords: { time: [0, 1], frequency: ["frequency", [0, 50], { units: "Hz" }] },
    attrs: { units },
  });

test.each([
  [
    "a power",
    spectrogram(
      [
        [1, 100],
        [1e4, 1e6],
      ],
      "V^2/Hz",
    ),
    "[dB re 1 V^2/Hz]",
  ],
  [
    "an amplitude",
    spectrogram(
      [
        [1, 10],
        [100, 1000],
      ],
      "V",
    ),
    "[dB re 1 V]",
  ],
  [
    "complex bins",
    spectrogram(
      [
        [1, -10],
        [100, -1000],
      ],
      "V",
    ).astype("complex128"),
    "[dB re 1 V]",
  ],
  [
    "levels",
    spectrogram(
      [
        [0, 20],
        [40, 60],
      ],
      "dB",
    ),
    "[dB]",
  ],
])("a spectrogram of %s is in decibels, with time across", (_, x, caption) => {
  const { colour } = panelOf(x.plot());
  expect([colour(0, 0), colour(0, 50), colour(1, 0), colour(1, 50)]).toEqual(VIRIDIS);
  const { yTicks, texts } = keyOf(x.plot());
  expect([yTicks[0], yTicks.at(-1), texts.at(-1)]).toEqual(["0", "60", caption]);
});

test("decibels reach 80 below the peak, silence is not a gap, and they can be turned off", () => {
  const x = spectrogram(
    [
      [0, 1e-30],
      [1e-4, 1],
    ],
    "V^2/Hz",
  );
  expect([keyOf(x.plot()).yTicks[0], panelOf(x.plot()).colour(0, 0)]).toEqual(["−80", VIRIDIS[0]]);
  expect(keyOf(x.plot({ decibels: false })).texts.at(-1)).toBe("[V^2/Hz]");
});

test("the spectrogram of two tones is brightest at each channel's own", () => {
  const time = ["time", range(2048, (i) => i / 1024), { units: "s" }];
  const x = grid(
    ["channel", "time"],
    [2, 2048],
    (c, i) => Math.sin((2 * Math.PI * i * (c + 1)) / 8),
    { coords: { time } },
  );
  const [left, right] = panelsOf(x.dsp.spectrogram({ nperseg: 32 }).plot());
  expect([right.colour(1, 256), right.colour(1, 128)]).toEqual([VIRIDIS[3], VIRIDIS[0]]);
  expect(left.texts).toContain("channel = 0");
});

test("a grid of NaN says that there is no data, and a repeated label is refused", () => {
  expect(textsOf(square().multiply(NaN).plot({ robust: true }))).toContain("no data");
  expect(failure(() => square({ x: [4, 4] }).plot()).message).toMatch(/"x" has the label 4 twice/);
});

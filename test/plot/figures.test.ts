import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { dataArray, dataset } from "dimwise";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";
import { scratch } from "../scratch.js";
import { grid, keyOf, panelOf, panelsOf, range, textsOf } from "./picture.js";

const list = (values) => dataArray(values, { dims: "i" });
const cube = dataArray(new Float64Array(8), { dims: ["a", "b", "c"], shape: [2, 2, 2] });

describe("a histogram", () => {
  test("counts as NumPy does, with only the last bin closed", () => {
    const x = list([0, 1, 1, 2, 3, 4, 4, NaN]);
    expect(panelOf(x.plot.histogram({ bins: 2 })).bars).toEqual([3, 4]);
    expect(panelOf(x.plot.histogram({ bins: [1, 2, 3] })).bars).toEqual([2, 2]);
  });

  test("loses no value by default, and gives each whole number its own bar", () => {
    const { bars } = panelOf(list(range(1000, (i) => Math.sin(i) / 3)).plot.histogram());
    expect(bars.reduce((sum, count) => sum + count)).toBe(1000);
    expect(panelOf(list([1, 2, 2, 3, 3, 3]).astype("int8").plot.histogram()).bars).toEqual([
      1, 2, 3,
    ]);
  });

  test("counts each hue and facet apart", () => {
    const x = grid(["i", "g"], [5, 2], (i, g) => +(i > 2 * g));
    expect(panelOf(x.plot.histogram({ hue: "g", bins: 2 })).bars).toEqual([1, 4, 3, 2]);
    expect(panelsOf(x.plot.histogram({ row: "g", bins: 2 })).map(({ bars }) => bars)).toEqual([
      [1, 4],
      [3, 2],
    ]);
  });

  test("is what three dimensions get", () => {
    expect(panelOf(cube.plot()).bars).toEqual([8]);
  });
});

test("a Dataset gets a chart for each variable that has one, titled by where it was selected", () => {
  const ds = dataset(
    {
      u: [["z", "x"], [[1, 2]]],
      map: [
        ["y", "x"],
        [
          [1, 2],
          [3, 4],
        ],
      ],
      note: ["x", ["a", "b"]],
      one: 1,
      edges: [
        ["x", "end"],
        [
          [0, 1],
          [1, 2],
        ],
      ],
    },
    {
      coords: { z: ["z", [0.1 + 0.2], { units: "m" }], x: ["x", [0.5, 1.5], { bounds: "edges" }] },
    },
  );
  const kinds = (figure) =>
    panelsOf(figure).map(({ lines, png }) => (png ? "heat map" : lines.length));
  expect(kinds(ds.plot())).toEqual([1, "heat map"]);
  expect(kinds(ds.plot({ hue: "y" }))).toEqual([1, 2]);
  expect(textsOf(ds.plot())[0]).toBe("z = 0.3 m");
  expect(failure(() => ds.plot({ hue: "yy" })).code).toBe("UNKNOWN_DIMENSION");
  expect(failure(() => ds.select(["note"]).plot()).message).toMatch(/no variable holds numbers/);
});

test("names, labels and attrs stay text", () => {
  const name = `<script>&"\u0000`;
  const x = grid(["x", name], [20, 1], (i) => i, {
    name,
    attrs: { units: "]]><a>" },
    coords: { [name]: ["</text><b>"] },
  });
  const figure = x.plot({ hue: name, title: "<!--" });
  expect(figure.outerHTML).not.toMatch(/<script|<a>|<b>|<!--|&"|\0/);
  expect(textsOf(figure)).toEqual(expect.arrayContaining(["<!--", `<script>&"  []]><a>]`]));
  expect(keyOf(figure).texts[1]).toBe("</text><b>");
});

test("a plot is saved as SVG, or as PNG with its picture and its text", async () => {
  const path = scratch();
  const figure = dataArray(
    [
      [0, 0],
      [0, 1],
    ],
    { dims: ["y", "x"] },
  ).plot({ width: 400, height: 200, title: "Title" });
  await figure.save(pathToFileURL(path("a.SVG")));
  expect(readFileSync(path("a.SVG"), "utf8")).toMatch(
    /^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/,
  );
  await figure.save(path("a.png"));
  const { width, height, data } = decode(readFileSync(path("a.png")));
  const pixel = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
  expect([width, height, pixel(500, 120)]).toEqual([800, 400, [0xfd, 0xe7, 0x25]]);
  expect(range(60, (i) => pixel(370 + i, 32)[0]).some((red) => red < 100)).toBe(true);
  await expect(figure.save(path("a.pdf"))).rejects.toThrow(/\.png or \.svg/);
});

test("notebooks get the picture, and a console one line", () => {
  const figure = list([1, 2]).plot();
  const bundle = { "image/svg+xml": figure.outerHTML, "text/plain": "<Plot 720 x 360>" };
  expect([figure[Symbol.for("Jupyter.display")](), figure._toMime()]).toEqual([bundle, bundle]);
  expect(inspect(figure)).toBe("<Plot 720 x 360>");
});

test.each([
  [() => list([1, 2]).chunk({ i: 1 }).plot(), "NOT_COMPUTED", /compute\(\)/],
  [() => list([-1e308, 1e308]).plot(), "OUT_OF_RANGE", /mask them/],
  [() => list(["a"]).plot(), "WRONG_DTYPE", /holds text/],
  [() => dataArray(1).plot(), "SHAPE_MISMATCH", /single value/],
  [() => list([1]).plot.heatmap(), "SHAPE_MISMATCH", /two dimensions/],
  [() => cube.plot.line(), "SHAPE_MISMATCH", /row or col/],
  [() => cube.plot({ row: "a", col: "a" }), "INVALID_OPTION", /"a" is given for two/],
  [() => cube.plot({ x: "d" }), "UNKNOWN_DIMENSION", /"d"/],
  [() => cube.plot({ colwrap: 2 }), "INVALID_OPTION", /"colWrap"/],
  [() => cube.plot({ row: "a", colWrap: 2 }), "INVALID_OPTION", /colWrap needs col/],
  [() => cube.plot({ row: "a", cmap: "nope" }), "INVALID_OPTION", /"viridis"/],
  [() => cube.plot({ row: "a", cmap: "tableau10" }), "INVALID_OPTION", /continuous/],
  [() => cube.plot({ row: "a", vmin: 2, vmax: 1 }), "INVALID_OPTION", /below vmax/],
  [() => cube.subtract(1).plot({ row: "a", decibels: true }), "INVALID_DATA", /abs\(\)/],
  [() => cube.plot({ row: "a", height: 100 }), "INVALID_OPTION", /greater height/],
  [() => cube.plot.histogram({ bins: [2, 1] }), "INVALID_OPTION", /ris/],
  [() => list([1, 2]).plot({ vmin: 0 }), "INVALID_OPTION", /needs a heat map/],
  [() => list([1, 2]).plot({ xlim: ["2000", "2001"] }), "INVALID_OPTION", /two numbers/],
  [() => list([1, 2]).plot({ yscale: "log", ylim: [0, 1] }), "INVALID_OPTION", /above zero/],
  [() => grid(["a", "b"], [101, 2], () => 0).plot({ col: "a" }), "LIMIT_EXCEEDED", /101 panels/],
])("%s is refused", (draw, code, message) => {
  expect(failure(draw)).toMatchObject({ code, message: expect.stringMatching(message) });
});

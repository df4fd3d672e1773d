import { dataArray, dataset, dataTree } from "dimwise";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";

const parse = (x) => parseHTML(`<html><body>${x.toHTML()}</body></html>`).document.body;
const words = (element) => element.textContent.replace(/\s+/g, " ");

/** Each summary, indented by its depth and marked by whether it starts open. */
function outline(x) {
  const depth = (element) =>
    element ? +(element.localName === "details") + depth(element.parentElement) : -1;
  return [...parse(x).querySelectorAll("details")].map(
    (each) =>
      `${"  ".repeat(depth(each))}${each.hasAttribute("open") ? "-" : "+"} ${words(each.firstElementChild)}`,
  );
}

const ds = dataset(
  { v: ["x", [1.5, 2], { units: "m" }] },
  { coords: { x: [10, 20] }, attrs: { title: "Test" } },
);

test("a Dataset folds by section and by variable", () => {
  expect(outline(ds)).toEqual([
    "- Dataset (x: 2) 32 B",
    "  - Coordinates (1)",
    "    + x (x) float64 10 20",
    "  - Data variables (1)",
    "    + v (x) float64 1.5 2",
    "      - Attributes (1)",
    "  - Attributes (1)",
  ]);
  expect(words(parse(ds))).toMatch(/units: m.*title: Test/);
});

test("a DataArray shows its values, and a tree each coordinate once", () => {
  expect(outline(ds.get("v")).slice(0, 2)).toEqual([
    '- DataArray "v" (x: 2) float64, 32 B',
    "  - Values",
  ]);
  const lines = outline(dataTree({ "/": ds, "a/b": ds }));
  expect(lines.filter((line) => /Group|Tree|Coordinates/.test(line))).toEqual([
    "- DataTree (x: 2)",
    "  - Coordinates (1)",
    '  + Group "a"',
    '    + Group "b" (x: 2)',
  ]);
});

test("names, values and attrs stay text", () => {
  const text = `<img src=x onerror='a'>&lt;"`;
  const x = dataArray([text], { dims: text, name: text, attrs: { [text]: text, list: [text] } });
  const held = dataset({ [`${text}!`]: x }, { attrs: x.attrs });
  for (const each of [x, held, dataTree({ [text]: held }, { name: text })]) {
    const tags = new Set([...parse(each).querySelectorAll("*")].map(({ localName }) => localName));
    expect([...tags].sort()).toEqual(["b", "details", "div", "summary"]);
    expect(parse(each).textContent).toContain(`${text}: ${text}`);
  }
});

test("the view computes nothing, and says what it leaves out", () => {
  expect(words(parse(ds.chunk({ x: 1 })))).not.toContain("1.5");
  const many = Object.fromEntries(Array.from({ length: 250 }, (_, i) => [`v${i}`, i]));
  expect(words(parse(dataset(many)))).toMatch(/Data variables \(250\).*v199 .*\.\.\. and 50 more$/);
});

test("Jupyter kernels get HTML and text through either hook", () => {
  for (const x of [ds, ds.get("v"), dataTree(ds)]) {
    const bundle = { "text/html": x.toHTML(), "text/plain": String(x) };
    expect([x[Symbol.for("Jupyter.display")](), x._toMime()]).toEqual([bundle, bundle]);
  }
});

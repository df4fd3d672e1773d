import {
  arraySchema,
  dataArray,
  dataset,
  datasetSchema,
  dataTree,
  registerAccessor,
  treeSchema,
} from "dimwise";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { failure } from "../failure.js";

const Haplo = datasetSchema({
  dataVars: {
    calls: { dims: ["variant", "sample"], dtype: "int8", min: -1, max: 1 },
    quality: { dims: ["variant"], dtype: "float", optional: true },
  },
  coords: { sample: { dims: ["sample"], dtype: "string", unique: true } },
  attrs: z.object({ build: z.string(), ploidy: z.int().default(2) }),
});
const good = Haplo.create(
  {
    calls: [
      [0, 1],
      [-1, 1],
    ],
  },
  { coords: { sample: ["a", "b"] }, attrs: { build: "38" } },
);
const paths = (schema, x) => schema.safeParse(x).error?.issues.map(({ path }) => path.join("."));
const line = (values, dtype?) => dataArray(values, { dims: "x", dtype });

describe("a Dataset schema", () => {
  test("creates an object with its dimensions, dtypes and default attrs", () => {
    expect([good.get("calls").dims, good.get("calls").dtype]).toEqual([
      ["variant", "sample"],
      "int8",
    ]);
    expect(good.attrs).toEqual({ build: "38", ploidy: 2 });
    expect(Haplo.parse(good)).toBe(good);
    expect([Haplo.is(good), Haplo.is(good.get("calls")), Haplo.is({})]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("refuses to create what does not conform", () => {
    const options = { coords: { sample: ["a"] }, attrs: { build: "38" } };
    expect(failure(() => Haplo.create({ calls: [[2]] }, options)).message).toContain(
      "dataVars.calls.values: expected values at most 1, but found 2.",
    );
    expect(failure(() => Haplo.create({ calls: [[0.5]] }, options)).code).toBe("WRONG_DTYPE");
  });

  test("lists every violation with its path", () => {
    const bad = dataset(
      { calls: [["variant", "person"], [[-2, 5]]], quality: ["variant", ["x"]] },
      { attrs: { build: 38 } },
    );
    const expected = [
      "dataVars.calls.dims",
      "dataVars.calls.dtype",
      "dataVars.calls.values",
      "dataVars.calls.values",
      "dataVars.quality.dtype",
      "coords.sample",
      "attrs.build",
    ];
    expect(paths(Haplo, bad)).toEqual(expected);
    const error = failure(() => Haplo.parse(bad));
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.code).toBe("SCHEMA_VIOLATION");
    for (const path of expected) expect(error.message).toContain(`${path}: `);
    expect(error.message).toContain("attrs.build: expected string, but got 38.");
  });

  test("is a zod schema: it nests, and refining keeps the added methods", () => {
    expect(Haplo).toBeInstanceOf(z.ZodType);
    expect(paths(z.object({ all: z.array(Haplo) }), { all: [good, 3] })).toEqual(["all.1"]);
    const Tall = Haplo.refine((ds) => ds.sizes.variant > 2, "too few variants");
    expect([Tall.is(good), Tall.is(3), Haplo.is(good)]).toEqual([false, false, true]);
    expect(failure(() => Tall.extend({}).parse(good)).message).toContain("too few variants");
  });

  test("extends another", () => {
    const Placed = Haplo.extend({
      coords: { position: { dims: ["variant"], sorted: "ascending" } },
      attrs: z.object({ chromosome: z.string() }),
    });
    expect(paths(Placed, good.dropVars("sample").assignAttrs({ build: 1 }))).toEqual([
      "coords.sample",
      "coords.position",
      "attrs.build",
      "attrs.chromosome",
    ]);
    expect(
      Placed.is(
        good.assignCoords({ position: ["variant", [5, 9]] }).assignAttrs({ chromosome: "X" }),
      ),
    ).toBe(true);
  });

  test("takes array schemas as entries, and with strict no others", () => {
    const Share = arraySchema({ dims: ["x"], min: 0 }).refine((x) => x.size > 1, "too short");
    const Strict = datasetSchema({
      dataVars: { a: Share, b: Share.optional() },
      strict: true,
      sizes: { x: { max: 2 } },
    });
    expect(Strict.create({ a: [1, 2] }).get("a").dims).toEqual(["x"]);
    expect(paths(Strict, dataset({ a: ["x", [1]], c: 1 }))).toEqual(["dataVars.a", "dataVars.c"]);
    expect(paths(Strict, dataset({ b: ["x", [1, 2, -3]] }))).toEqual([
      "dataVars.a",
      "dataVars.b.values",
      "sizes.x",
    ]);
  });

  test("says how to build a conforming object", () => {
    expect(Haplo.summary().split("\n")).toEqual([
      "A Dataset.",
      "Data variables:",
      "  calls: A DataArray of int8, with the dimensions (variant, sample), values at least -1 and at most 1.",
      "  quality (optional): A DataArray of float, with the dimensions (variant).",
      "Coordinates:",
      "  sample: A DataArray of string, with the dimensions (sample), values unique.",
      "Attributes:",
      "  build: string",
      "  ploidy (optional): number",
      "Build one with create({ calls }, { coords: { sample }, attrs }).",
    ]);
  });

  test("refuses a misspelt spec", () => {
    expect(
      failure(() => datasetSchema({ dataVars: { v: { dtpye: "int8" } as any } })).message,
    ).toMatch(/Did you mean "dtype".*"v"/);
    expect(failure(() => arraySchema({ dtype: "flaot" as any })).message).toContain(
      'Did you mean "float"',
    );
  });

  test("guards an accessor", () => {
    onTestFinished(registerAccessor("guarded", () => "built", { on: "Dataset", schema: Haplo }));
    expect(good["guarded"]).toBe("built");
    const error = failure(() => good.dropVars("calls")["guarded"]);
    expect(error.message).toMatch(
      /"guarded".*dataVars.calls: missing. Expected a DataArray of int8/,
    );
    expect(error.cause.code).toBe("SCHEMA_VIOLATION");
  });
});

describe("an array schema", () => {
  const grid = dataArray([[1, 2, 3]], { dims: ["y", "x"] });
  test.each([
    [{ dims: ["x", "y"] }, grid, grid.isel({ y: 0 })],
    [{ dims: ["y", "x"], ordered: true }, grid, grid.transpose()],
    [{ sizes: { x: 3, y: { min: 1 } } }, grid, grid.isel({ y: [] })],
    [{ dtype: ["integer", "bool"] }, line([1], "uint64"), line([1])],
    [{ min: 0 }, line([NaN, 0]), line([NaN, -1e-300])],
    [{ max: 2n ** 53n }, line([2n ** 53n]), line([2n ** 53n + 1n])],
    [{ max: 0.1 }, line([0.1], "float32"), line([0.1001], "float32")],
    [{ min: "2000-01-01" }, line(["2000-01-01"], "datetime"), line(["1999-12-31"], "datetime")],
    [{ missing: false }, line(["a"]), line(["a", null])],
    [{ sorted: true }, line([3, 3, 1]), line([1, 3, 2])],
    [{ sorted: "ascending" }, line(["a", "b"]), line([2, 1])],
    [{ sorted: "descending" }, line([]), line([2, NaN])],
    [{ unique: true }, line([2, 1, 3]), line([2, 1, 2])],
    [
      { evenlySpaced: true },
      line([1000, 1000.01, 1000.02, 1000.03], "float32"),
      line([0, 1, 2.01, 3]),
    ],
    [
      { coords: { x: { evenlySpaced: true } } },
      grid.assignCoords({ x: [0.1, 0.2, 0.3] }),
      grid.assignCoords({ x: [1, 1, 1] }),
    ],
  ] as any)("checks %o", (spec, fits, fails) => {
    expect([arraySchema(spec).is(fits), arraySchema(spec).is(fails)]).toEqual([true, false]);
  });

  test("reads a buffer once, and again when the values change", () => {
    const check = vi.fn((p) => p.sum("genotype").subtract(1).abs().max().item() < 1e-9);
    const Probabilities = arraySchema({
      sizes: { genotype: 2 },
      checks: { "sums to 1 along genotype": check },
    });
    const p = dataArray(
      [
        [0.25, 0.75],
        [0.5, 0.5],
      ],
      { dims: ["sample", "genotype"] },
    );
    const relabelled = [
      p,
      p.rename("q"),
      p.rename({ sample: "person" }),
      p.assignCoords({ sample: ["a", "b"] }),
      p.assignAttrs({ a: 1 }),
      dataset({ p }).get("p"),
    ];
    for (const each of relabelled) expect(Probabilities.is(each)).toBe(true);
    expect(check).toHaveBeenCalledTimes(1);
    expect(failure(() => Probabilities.parse(p.multiply(2))).message).toContain(
      "sums to 1 along genotype",
    );
    expect(check).toHaveBeenCalledTimes(2);
    // The same buffer, but the check would now run along its other axis.
    expect(Probabilities.is(p.rename({ sample: "genotype", genotype: "sample" }))).toBe(false);
  });
});

test("a tree schema checks each node, with what it inherits", () => {
  const Node = datasetSchema({ dataVars: { v: { dims: ["x"] } }, coords: { x: {} } });
  const Tree = treeSchema({
    nodes: { "/": { coords: { x: {} } }, "a/b": Node, c: Node.optional() },
    attrs: z.object({ kind: z.string().default("run") }),
  });
  const tree = Tree.create({
    "/": dataset({}, { coords: { x: [1] } }),
    "a/b": dataset({ v: ["x", [5]] }),
  });
  expect(tree.attrs).toEqual({ kind: "run" });
  expect(paths(Tree, dataTree({ c: null }))).toEqual([
    "nodes./.coords.x",
    "nodes.a/b",
    "nodes.c.dataVars.v",
    "nodes.c.coords.x",
  ]);
  expect(Tree.summary()).toContain("c (optional): A Dataset.");
});

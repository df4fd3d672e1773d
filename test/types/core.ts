import * as z from "zod";
import {
  arraySchema,
  type DataArray,
  dataArray,
  type Dataset,
  dataset,
  datasetSchema,
  type DataTree,
  isel,
  type Labelled,
  mean,
  treeSchema,
} from "dimwise";

declare const rows: number[][];
declare const fromFile: Dataset;
declare const tree: DataTree;

const ds = dataset(
  { v: [["time", "x"], rows], h: ["x", Int16Array.of(1)], s: "text" },
  { coords: { x: [1], z: [2] } },
);
const w = dataArray([1, 2, 1], { dims: "x" });

w satisfies DataArray<"x", "float64">;
w.data satisfies Float64Array;
w.gt(0).item() satisfies boolean;
ds.get("h") satisfies DataArray<"x", "int16">;
ds.get("s") satisfies DataArray<never, "string">;
ds.get("h").add(ds.get("v")) satisfies DataArray<"x" | "time", "float64">;
[ds, w, tree] satisfies Labelled[];
ds.pipe(mean, "x").mean("time");
ds.pipe(isel, { x: 0 }).get("v");
ds
  .apply((v) => v.isnull())
  .get("v")
  .item() satisfies boolean;
// @ts-expect-error misspelt
ds.mean("tiem");
// @ts-expect-error misspelt, beside a right one
ds.isel({ x: 0, tiem: 0 });
// @ts-expect-error already reduced
ds.mean("x").mean("x");
// @ts-expect-error misspelt, through pipe
ds.pipe(mean, "tiem");

// Types reject no valid program.
declare const either: "x" | "time";
declare const position: number | number[];
ds.mean(either).mean("x");
ds.isel({ x: position }).mean("x");
ds.isel({ z: 0 });
for (const dim of ds.dims) ds.mean(dim);
fromFile.mean("anything").mean("more").get("v").mean("still");
tree.mean("x").getArray("a/v").mean("y");
export const centre = <X extends Labelled>(x: X) => x.subtract(x.mean());

// A schema narrows.
const Grid = datasetSchema({
  dataVars: {
    t: { dims: ["lat", "lon"], dtype: "float" },
    mask: arraySchema({ dims: ["lat"], dtype: "bool" }).optional(),
  },
  attrs: z.object({ model: z.string() }),
});
const grid = Grid.parse(fromFile);
grid.get("t") satisfies DataArray<"lat" | "lon", "float32" | "float64">;
grid.dataVars.mask?.item() satisfies boolean | undefined;
grid satisfies z.infer<typeof Grid>;
Grid.refine((x) => x.get("t").mean("lat").size > 0).create({ t: rows }, { attrs: { model: "m" } });
if (Grid.is(fromFile)) fromFile.get("t") satisfies DataArray<"lat" | "lon">;
Grid.extend({ dataVars: { p: { dims: ["level"] } } })
  .parse(grid)
  .mean(["lat", "level"]);
const node = treeSchema({ nodes: { "a/b": Grid } })
  .parse(tree)
  .getNode("a/b")
  .toDataset();
node.mean("lat");
// @ts-expect-error misspelt, after a schema
grid.mean("latitude");
// @ts-expect-error misspelt, in a tree's node
node.mean("latitude");
// @ts-expect-error a required variable is left out
Grid.create({}, { attrs: { model: "m" } });
// @ts-expect-error an attribute of the wrong type
Grid.create({ t: rows }, { attrs: { model: 1 } });

import {
  align,
  broadcast,
  concat,
  dataArray,
  dataset,
  type DataTree,
  dataTree,
  ffill,
  merge,
  slice,
  squeeze,
} from "dimwise";

type Same<A, B> = [A, B] extends [B, A] ? true : false;
/** Compiles if the array has exactly the dimensions D. */
declare function hasDims<D extends string>(): <A extends { readonly dims: readonly string[] }>(
  x: A,
  ...mismatch: Same<A["dims"][number], D> extends true ? [] : [never]
) => void;

const x = dataArray([[1, 2]], { dims: ["time", "site"] });
const ds = dataset({ v: x, n: ["site", Int16Array.of(1, 2)] });
const points = dataArray([0], { dims: "point" });
declare const text: string;

// A single label removes its dimension, unless it may be a partial date.
hasDims<"time">()(x.sel({ site: "Oslo" }));
hasDims<never>()(x.sel({ site: "Oslo", time: new Date() }));
hasDims<"time" | "site">()(x.sel({ time: "2010-07" }));
hasDims<"time" | "site">()(x.sel({ site: text }));
hasDims<"time" | "site">()(x.sel({ site: ["Oslo"], time: slice("2010", null) }));
hasDims<"point">()(x.isel({ time: points, site: points }));
hasDims<"time" | "site">()(x.isel({ site: x.isel({ time: 0 }).gt(0) }));
// @ts-expect-error misspelt
x.sel({ stie: "Oslo" });
// @ts-expect-error already selected
x.sel({ site: "Oslo" }).ffill("site");
// @ts-expect-error misspelt
x.shift({ tiem: 1 });
// @ts-expect-error misspelt
x.assignSel({ tiem: 1 }, 0);

hasDims<"t" | "site">()(x.rename({ time: "t" }));
hasDims<"time" | "site">()(x.rename("speed"));
hasDims<"time" | "height">()(x.swapDims({ site: "height" }));
hasDims<"site">()(x.squeeze("time"));
hasDims<"time" | "site">()(x.squeeze());
x.pipe(squeeze, "time").mean("site");
hasDims<"time" | "site" | "run">()(x.expandDims({ run: [1, 2] }));
hasDims<"time" | "site" | "run">()(concat([x, x], "run"));
hasDims<"time" | "site" | "point">()(concat([x, x], points));
hasDims<"time" | "site" | "point">()(broadcast([x, points])[1]);
hasDims<"point">()(align([x, points])[1]);
hasDims<"time" | "site" | "point">()(x.where(points.gt(0), { drop: true }));
hasDims<"time" | "site" | "variable">()(ds.toDataArray());
hasDims<"time" | "site">()(x.stack({ z: ["time", "site"] }).unstack("z"));
x.stack({ z: ["time", "site"] }).sel({ site: "Oslo" });
x.pipe(ffill, "time")
  .T.head(2)
  .where((v) => v.gt(0), 0)
  .mean("time");

x.astype("int8").data satisfies Int8Array;
x.fillna(0).clip(0, 1).shift({ time: 1 }).diff("time").data satisfies Float64Array;
x.isnull().dtype satisfies "bool";
concat([x, x], "time").data satisfies Float64Array;
x.copy({ data: Float32Array.of(1, 2) }).data satisfies Float32Array;
// @ts-expect-error a shifted integer may have become a float
ds.get("n").shift({ site: 1 }).data satisfies Int16Array;
// @ts-expect-error a mix of dtypes is neither
concat([ds.get("n"), x.astype("uint16")], "run").dtype satisfies "int16" | "uint16" | "float64";

hasDims<"site">()(ds.select("n").dataVars.n);
hasDims<"place">()(ds.rename({ n: "count", site: "place" }).dataVars.count);
hasDims<"point">()(ds.update(dataset({ n: points })).dataVars.n);
hasDims<"point">()(merge([ds, dataset({ p: points })]).dataVars.p);
hasDims<"time" | "site">()(x.toDataset({ name: "v" }).dataVars.v);
// @ts-expect-error not selected
void ds.select("n").dataVars.v;
// @ts-expect-error dropped
void ds.dropVars(["n"]).dataVars.n;
ds.assignCoords({ level: [1, 2] }).isel({ level: 0 });
merge([ds, x.rename("w")])
  .get("w")
  .mean("time");

const tree = dataTree({ a: ds });
tree
  .sel({ site: "Oslo" })
  .rename({ v: "u" })
  .stack({ z: ["time"] })
  .fillna(0) satisfies DataTree;
merge([tree, ds]) satisfies DataTree;
concat([tree, tree], "time") satisfies DataTree;

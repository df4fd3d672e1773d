import {
  cosLatitude,
  type DataArray,
  dataArray,
  type Dataset,
  dateRange,
  type DataTree,
  weighted,
  weightedMean,
  weightedQuantile,
  weightedSum,
} from "dimwise";

declare const ds: Dataset<
  { a: DataArray<"time" | "x", "float64">; b: DataArray<"time", "float64"> },
  "time" | "x"
>;
declare const narrow: DataArray<"time" | "x", "float32">;
declare const fromFile: Dataset;
declare const tree: DataTree;
const w = dataArray([1, 2, 1], { dims: "x" });
const members = dataArray([[1, 2, 1]], { dims: ["member", "x"] });
const a = ds.get("a");

ds.weighted(w).sum("x").get("a") satisfies DataArray<"time", "float64">;
weighted(a, w).mean() satisfies DataArray<never, "float64">;
a.weighted("x").std(["time", "x"], { ddof: 1 }) satisfies DataArray<never>;
a.weighted(cosLatitude(a)).mean("x") satisfies DataArray<"time">;
a.weighted(members).mean("x").mean("member") satisfies DataArray<"time">;
a.weighted(w).quantile(0.5, "x") satisfies DataArray<"time">;
a.weighted(w).quantile([0.5], "x").isel({ quantile: 0 }) satisfies DataArray<"time">;
a.weighted(w).polyfit("time", 1).sel({ degree: 1 }) satisfies DataArray<"x", "float64">;
a.weighted(w).histogram(5).sum("bin") satisfies DataArray<never>;
a.weighted(w).corr(members, "x") satisfies DataArray<"time" | "member">;
a.weighted(w).groupby("time.year").mean().mean("year") satisfies DataArray<"x">;
a.weighted(w).resample({ time: "YS" }).mean(["time", "x"]).mean("time") satisfies DataArray<never>;
a.weighted(w).rolling({ x: 3 }).std({ ddof: 1 }).mean("x") satisfies DataArray<"time">;
weightedQuantile(a, w, [0.5], "x") satisfies DataArray<"time" | "quantile">;
ds.pipe(weightedSum, w, "x").mean("time");
ds.pipe(weightedMean, w).get("a");
ds.apply(weightedMean, w, "x").get("a");
fromFile.weighted("area").mean("anything") satisfies Dataset;
tree.weighted(w).groupby("time.month").mean() satisfies DataTree;

// @ts-expect-error weights not given
void ds.weighted.sum;
// @ts-expect-error misspelt
ds.weighted(w).mean("tiem");
// @ts-expect-error misspelt, through pipe
ds.pipe(weightedSum, w, "tiem");
// @ts-expect-error already reduced
a.weighted(w).mean("x").mean("x");
// @ts-expect-error the years took its place
a.weighted(w).groupby("time.year").mean().mean("time");
// @ts-expect-error misspelt
a.weighted(w).rolling({ tiem: 3 });
// @ts-expect-error float64 weights widen the result
narrow.weighted(w).mean("x") satisfies DataArray<"time", "float32">;

dateRange("2000", { periods: 3 }) satisfies DataArray<"time", "datetime">;
a.interp({ x: 1.5 }) satisfies DataArray<"time">;
a.interp({ x: [1.5] }).mean("x") satisfies DataArray<"time">;
a.interp({ x: dataArray([1.5], { dims: "point" }) }).mean("point") satisfies DataArray<"time">;
a.interp({ x: w }).mean("x") satisfies DataArray<"time">;
narrow.differentiate("x").integrate("time") satisfies DataArray<"x", "float32">;
// @ts-expect-error misspelt
a.interp({ tiem: [1] });
// @ts-expect-error already integrated
a.integrate("x").mean("x");

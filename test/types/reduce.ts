import {
  type DataArray,
  dataArray,
  dataset,
  dataTree,
  type DataTree,
  groupby,
  mean,
  quantile,
  rolling,
  variance,
} from "dimwise";

const x = dataArray(new Int16Array(6), { dims: ["time", "x"], shape: [3, 2] });
const ds = dataset({ v: x });
const unknown = x as DataArray;

x.mean("time") satisfies DataArray<"x", "float64">;
x.max(["time", "x"]) satisfies DataArray<never, "int16">;
x.any().item() satisfies boolean;
x.cumsum("x") satisfies DataArray<"time" | "x", "float64">;
x.argmax("x") satisfies DataArray<"time", "float64">;
x.quantile(0.5, "time") satisfies DataArray<"x">;
x.quantile([0.1, 0.9], "time").isel({ quantile: 0 }) satisfies DataArray<"x">;
x.dot(dataArray([1, 2], { dims: "x" })) satisfies DataArray<"time", "float64">;
x.dot(x, { dim: "time" }) satisfies DataArray<"x", "float64">;
mean(ds, "x").get("v") satisfies DataArray<"time">;
ds.pipe(mean, "x").mean("time");
x.pipe(variance, "x", { ddof: 1 }) satisfies DataArray<"time" | "x", "float64">;
quantile(x, 0.5, "x") satisfies DataArray<"time">;
unknown.mean("anything").sum("else");
// @ts-expect-error a misspelt dimension
ds.mean("tiem");
// @ts-expect-error a dimension that is already reduced
x.mean("time").sum("time");
// @ts-expect-error one quantile adds no dimension
x.quantile(0.5, "time").mean("quantile");
// @ts-expect-error a position lies along one dimension
x.argmin(["time", "x"]);

const months = x.groupby("time.month");
months.mean() satisfies DataArray<"month" | "x", "float64">;
months.sum({ minCount: 1 }).max("month") satisfies DataArray<"x">;
months.mean(["time", "x"]) satisfies DataArray<"month">;
months.subtract(months.mean()) satisfies DataArray<"time" | "x", "float64">;
months.apply((month) => month.mean("time")).mean("month") satisfies DataArray<"x">;
for (const [, month] of months) month satisfies DataArray<"time" | "x", "int16">;
x.groupby("x").mean().mean("x");
x.groupby(["time.year", "time.season"]).mean() satisfies DataArray<"year" | "season" | "x">;
x.groupbyBins("x", 3).count() satisfies DataArray<"time" | "x_bins">;
x.groupby(x).mean().mean("whatever it is called");
groupby(ds, "time.month").mean().get("v") satisfies DataArray<"month" | "x">;
ds.pipe(groupby, "time.month").mean().mean("month");
unknown.groupby("time.month").mean().mean("lat");
// @ts-expect-error the groups have replaced time
months.mean().mean("time");
// @ts-expect-error a misspelt dimension
months.mean("tiem");
// @ts-expect-error an empty group has no integer to give
months.max() satisfies DataArray<string, "int16">;

x.resample({ time: "MS" }).mean() satisfies DataArray<"time" | "x", "float64">;
x.resample({ time: "MS" }).mean("time").mean("time");
x.resample({ time: "1h" }).interpolate("cubic") satisfies DataArray<"time" | "x", "float64">;
x.rolling({ time: 3 }).std({ ddof: 1 }) satisfies DataArray<"time" | "x", "float64">;
x.pipe(rolling, { time: 3 }).mean() satisfies DataArray<"time" | "x">;
x.coarsen({ x: 2 })
  .apply((block) => block.sum("x"))
  .mean("x");
dataTree(ds).rolling({ time: 3 }).mean() satisfies DataTree;
dataTree(ds).groupby("time.month").mean() satisfies DataTree;
// @ts-expect-error a misspelt dimension
x.rolling({ tiem: 3 });
// @ts-expect-error a window is reduced over its own dimensions
x.coarsen({ x: 2 }).mean("time");

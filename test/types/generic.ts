// What a toolkit's author writes first: functions over any container, and values held in variables.
import {
  bandPower,
  type DataArray,
  type Dataset,
  dataset,
  type DataTree,
  defineReduction,
  type Labelled,
  lowpass,
  mean,
  transpose,
} from "dimwise";

const ds = dataset({ v: [["time", "x"], [[1, 2]]], n: ["time", Int8Array.of(1)] });
const v = ds.get("v");

// A type parameter takes the dimensions that its bound takes.
export const anomaly = <X extends Labelled>(x: X, dim: string) => x.subtract(x.mean(dim));
export const level = <X extends DataArray>(x: X) => x.mean("time");
export const both = <X extends Dataset>(x: X) => mean(x, ["time", "x"]);
export const smooth = <X extends Labelled>(x: X) => lowpass(x, 0.2, { dim: "time" });
level(v).mean("x");
// @ts-expect-error the function has reduced it
level(v).mean("time");

// An accessor serves a union of containers.
declare const any: DataArray | Dataset | DataTree;
any.dsp.lowpass(0.2).dsp.welch({ dim: "time" }).mean("frequency");
any.weighted(v).mean("x");

declare const band: number[];
bandPower(v, band).mean("x");
v.dsp.bandPower(band).mean("x");

v.transpose("x", "time").transpose(["...", "x"]).transpose();
v.pipe(transpose, ["x", "time"]);
// @ts-expect-error misspelt
v.transpose("x", "tiem");
v.dot(v, "x") satisfies DataArray<"time">;
v.dot(v, { dim: ["x"] }) satisfies DataArray<"time">;
v.dot(v, { join: "inner" }) satisfies DataArray<never>;

const more = ds.assign({ m: (d) => d.get("v").mean("x"), k: ["z", [1]] });
more.get("m") satisfies DataArray<"time", "float64">;
more.get("k") satisfies DataArray<"z", "float64">;
// @ts-expect-error misspelt, in the function
ds.assign({ m: (d) => d.mean("tiem").get("v") });
ds.assignCoords({ x: (d) => d.get("x").add(1), z: [1, 2] }).mean("z");

ds.diff("time").get("v") satisfies DataArray<"time" | "x", "float64">;
ds.diff("time").get("n") satisfies DataArray<"time", "float64" | "int8">;

defineReduction<{ bins: number }>({
  name: "types.steps",
  shape: ({ bins }) => [bins],
  start: () => [0],
  add() {},
  merge() {},
  finish() {},
});
defineReduction<{ bins: number }>({
  name: "types.whole",
  shape: ([length], { bins }) => [Math.min(length, bins)],
  run() {},
});

// Twenty steps, through which the names must hold. The benchmark times the check of this file.
import { type DataArray, dataArray, dataset, highpass, slice } from "dimwise";

declare const cube: number[][][][];
const w = dataArray([1, 2], { dims: "lat" });

const result = dataset({
  t: [["time", "level", "lat", "lon"], cube],
  u: [["time", "level", "lat", "lon"], cube],
  height: [["lat", "lon"], [[1]]],
})
  .isel({ level: 0 })
  .sel({ lat: slice(-30, 30) })
  .transpose()
  .assignAttrs({ title: "chain" })
  .fillna(0)
  .multiply(2)
  .dsp.lowpass(0.2)
  .pipe(highpass, 0.01)
  .rolling({ time: 3 })
  .mean()
  .diff("time")
  .abs()
  .expandDims("run")
  .rename({ lon: "x" })
  .shift({ x: 1 })
  .dropVars("u")
  .weighted(w)
  .mean("lat")
  .cumsum("time")
  .groupby("time.month")
  .max()
  .std("x")
  .get("t");

result satisfies DataArray<"month" | "run">;
// @ts-expect-error reduced on the way
result.mean("lat");

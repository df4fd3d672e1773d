import { type DataArray, dataArray, slice } from "dimwise";
import { predictionEnsemble } from "./index.js";

function axis(dim: string, first: number, length: number): DataArray {
  const labels = Array.from({ length }, (_, i) => first + i);
  return dataArray(labels, { dims: dim, coords: { [dim]: labels } });
}

// A made-up climate: a trend, which any run knows, and a cycle, whose phase the forecasts slowly lose.
const trend = (year: DataArray): DataArray => year.subtract(1960).multiply(0.01);
const climate = (year: DataArray, drift: DataArray | number = 0): DataArray =>
  trend(year).add(year.add(drift).multiply(0.7).sin().multiply(0.2));

const [init, lead, member, time] = [
  axis("init", 1960, 50),
  axis("lead", 1, 5),
  axis("member", 1, 4),
  axis("time", 1960, 56),
];
const forecasts = climate(init.add(lead), lead.multiply(member).multiply(0.15));

const ensemble = predictionEnsemble(forecasts.toDataset({ name: "sst" }))
  .ensemble.addObservations(climate(time).toDataset({ name: "sst" }))
  .ensemble.addUninitialized(trend(time).toDataset({ name: "sst" }));

console.log(ensemble.ensemble.summary());
console.log("RMSE", ensemble.ensemble.score("rmse").get("sst"));
console.log(
  "RMSE without initialising",
  ensemble.ensemble.score("rmse", "uninitialized").get("sst"),
);

// No forwarding code: the selection acts on the whole tree, and the result is still an ensemble.
const recent = ensemble.sel({ init: slice(1980, null) });
console.log("Anomaly correlation since 1980", recent.ensemble.score("acc").get("sst"));

import { dataArray, dateRange } from "dimwise";

const SIZES = { time: 3650, lat: 90, lon: 180 };
const TIME_LAST = ["lat", "lon", "time"];

/** A row on ten years of daily maps. The peers sum in float32, hence the tolerance. */
const daily = (title, work, reach, dims = ["time", "lat", "lon"]) => ({
  title: `${title}, ${dims.map((dim) => SIZES[dim]).join(" x ")} float32`,
  peer: "xarray",
  reach,
  tolerance: 1e-5,
  prepare({ x }) {
    const time = dateRange("2000-01-01", { periods: SIZES.time, freq: "1D" });
    const labelled = dataArray(x.data, {
      dims,
      shape: x.shape,
      coords: { time },
    });
    return () => work(labelled);
  },
});

const monthly = (x) => x.groupby("time.month").mean();
const months = (x) => x.resample({ time: "MS" }).mean();

const smallRounds = {
  title: "1,000 rounds of `sel`, `add` and `mean` on 10 x 10",
  peer: "xarray",
  reach: 20,
  prepare({ x }) {
    const labels = Array.from({ length: 10 }, (_, i) => i);
    const labelled = dataArray(x.data, {
      dims: ["y", "x"],
      shape: x.shape,
      coords: { y: labels, x: labels },
    });
    return () =>
      Float64Array.from({ length: 1000 }, (_, i) =>
        labelled
          .add(labelled.sel({ y: i % 10 }))
          .mean()
          .item(),
      );
  },
};

export const rows = {
  groupby_mean: daily("monthly `groupby` mean", monthly, 2),
  resample_mean: daily("monthly `resample` mean", months, 2),
  rolling_mean: daily("30-step `rolling` mean", (x) => x.rolling({ time: 30 }).mean(), 2),
  time_std: daily("`std` over time", (x) => x.std("time")),
  small_rounds: { ...smallRounds, repeatFirst: 20 },
  small_rounds_cold: { ...smallRounds, title: `${smallRounds.title}, with no warm-up of its own` },
  groupby_last: daily("monthly `groupby` mean with time last", monthly, undefined, TIME_LAST),
  resample_last: daily("monthly `resample` mean with time last", months, undefined, TIME_LAST),
};

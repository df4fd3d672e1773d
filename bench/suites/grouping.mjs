import { dataArray, dateRange } from "dimwise";

/** A row on ten years of daily maps. The peers sum in float32, hence the tolerance. */
const daily = (title, work, reach) => ({
  title: `${title}, 3650 x 90 x 180 float32`,
  peer: "xarray",
  reach,
  tolerance: 1e-5,
  prepare({ x }) {
    const time = dateRange("2000-01-01", { periods: x.shape[0], freq: "1D" });
    const labelled = dataArray(x.data, {
      dims: ["time", "lat", "lon"],
      shape: x.shape,
      coords: { time },
    });
    return () => work(labelled);
  },
});

export const rows = {
  groupby_mean: daily("monthly `groupby` mean", (x) => x.groupby("time.month").mean(), 2),
  resample_mean: daily("monthly `resample` mean", (x) => x.resample({ time: "MS" }).mean(), 2),
  rolling_mean: daily("30-step `rolling` mean", (x) => x.rolling({ time: 30 }).mean(), 2),
  time_std: daily("`std` over time", (x) => x.std("time")),
  small_rounds: {
    title: "1,000 rounds of `sel`, `add` and `mean` on 10 x 10",
    peer: "xarray",
    reach: 20,
    repeatFirst: 20,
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
  },
};

import { dataArray } from "dimwise";

const SPACE = ["lat", "lon"];

const row = (statistic, dim, reach) => ({
  title: `weighted ${statistic} over ${dim === SPACE ? "space" : dim}, 365 x 180 x 360 float32, a third NaN`,
  peer: "xarray",
  reach,
  prepare({ x, w }) {
    const data = dataArray(x.data, { dims: ["time", ...SPACE], shape: x.shape });
    const weights = dataArray(w.data, { dims: dim === SPACE ? "lat" : dim });
    return () => data.weighted(weights)[statistic](dim);
  },
});

export const rows = {
  mean_space: row("mean", SPACE, 10),
  std_space: row("std", SPACE, 10),
  mean_time: row("mean", "time", 5),
  std_time: row("std", "time", 5),
  median_space: row("median", SPACE, 3),
};

export function warmUp() {
  const values = Float64Array.from({ length: 64 * 200 }, (_, i) => i % 97);
  for (const dtype of ["float64", "float32", "int16", "uint8", "int64"]) {
    const x = dataArray(values, { dims: ["a", "b"], shape: [64, 200] }).astype(dtype);
    for (const [dim, other] of ["ab", "ba"]) {
      const weighted = x.weighted(x.isel({ [other]: 1 }));
      for (const statistic of ["mean", "std", "median"]) weighted[statistic](dim);
    }
  }
}

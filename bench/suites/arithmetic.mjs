import { dataArray } from "dimwise";

export const rows = {
  anomaly: {
    title: "`subtract` of a map from 365 x 180 x 360 float32",
    peer: "xarray",
    prepare({ x, base }) {
      const a = dataArray(x.data, { dims: ["time", "lat", "lon"], shape: x.shape });
      const b = dataArray(base.data, { dims: ["lat", "lon"], shape: base.shape });
      return () => a.subtract(b);
    },
  },
};

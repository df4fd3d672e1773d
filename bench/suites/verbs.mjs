import { concat, dataArray, slice } from "dimwise";

const range = (length) => Array.from({ length }, (_, i) => i);

export const rows = {
  concat_pieces: {
    title: "`concat` of 10,000 labelled pieces of 1 x 10",
    peer: "xarray",
    prepare({ x }) {
      const coords = { time: range(x.shape[0]), x: range(x.shape[1]) };
      const whole = dataArray(x.data, { dims: ["time", "x"], shape: x.shape, coords });
      const pieces = coords.time.map((i) => whole.isel({ time: slice(i, i + 1) }).copy());
      return () => concat(pieces, "time");
    },
  },
  forward_fill: {
    title: "`ffill` along time, 3650 x 2000 float32",
    peer: "xarray",
    prepare({ x }) {
      const labelled = dataArray(x.data, { dims: ["time", "x"], shape: x.shape });
      return () => labelled.ffill("time");
    },
  },
};

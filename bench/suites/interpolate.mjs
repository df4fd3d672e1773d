import { dataArray } from "dimwise";

const DIMS = ["time", "lat", "lon"];

const steps = (length, step, start) => Float64Array.from({ length }, (_, i) => start + i * step);
const between = (count) => steps(count, 1.5, 0.25);

const row = (title, work) => ({
  title: `${title}, 100 x 180 x 360`,
  peer: "xarray",
  reach: 1,
  prepare({ x }) {
    const coords = Object.fromEntries(DIMS.map((dim, k) => [dim, steps(x.shape[k], 1, 0)]));
    const data = dataArray(x.data, { dims: DIMS, shape: x.shape, coords });
    return () => work(data);
  },
});

export const rows = {
  regrid: row("linear interp in space", (x) => x.interp({ lat: between(119), lon: between(239) })),
  cubic: row("cubic interp in time", (x) => x.interp({ time: between(66) }, { method: "cubic" })),
  differentiate: row("differentiate in time", (x) => x.differentiate("time")),
  integrate: row("integrate in time", (x) => x.integrate("time")),
};

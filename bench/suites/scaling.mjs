// Ten times the data in at most twelve times the time: all of it, against each tenth in turn.
import { dataArray, dateRange, slice } from "dimwise";

function noise(Typed, shape) {
  const data = new Typed(shape.reduce((size, length) => size * length));
  for (let i = 0, seed = 1; i < data.length; i++) {
    data[i] = (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
  }
  return data;
}

/** `make` gives the data, which is cut along its first dimension. */
function row(title, make, work) {
  let x;
  return {
    title,
    peer: "its tenths",
    reach: 10 / 12,
    tolerance: null,
    ownData: true,
    prepare() {
      x = make();
      return () => work(x);
    },
    versus() {
      const [[dim], tenth] = [x.dims, x.shape[0] / 10];
      const part = (k) => x.isel({ [dim]: slice(k * tenth, (k + 1) * tenth) });
      return () => Array.from({ length: 10 }, (_, k) => work(part(k)));
    },
  };
}

const array = (Typed, dims, shape, coords) =>
  dataArray(noise(Typed, shape), { dims, shape, coords });
const channel = (length) => () => array(Float64Array, ["time"], [length]);
const maps = () =>
  array(Float32Array, ["time", "lat", "lon"], [3650, 180, 360], {
    time: dateRange("2000-01-01", { periods: 3650, freq: "1D" }),
  });
const weights = dataArray(noise(Float64Array, [180]).map(Math.abs), { dims: "lat" });

export const rows = {
  lowpass: row("`lowpass`, one channel of 280 million, 2.2 GB", channel(280e6), (x) =>
    x.dsp.lowpass(0.05),
  ),
  spectrogram: row("spectrogram of 80 million samples", channel(80e6), (x) =>
    x.dsp.spectrogram({ nperseg: 1024 }),
  ),
  resample_poly: row("`resamplePoly` of 1,000 s", channel(44.1e6), (x) =>
    x.dsp.resamplePoly(48000, { sampleRate: 44100 }),
  ),
  rfft: row("rfft of 10^7", channel(1e7), (x) => x.dsp.rfft()),
  weighted_mean: row("weighted mean over space, 3650 x 180 x 360", maps, (x) =>
    x.weighted(weights).mean(["lat", "lon"]),
  ),
  groupby: row("monthly `groupby` mean, 3650 x 180 x 360", maps, (x) =>
    x.groupby("time.month").mean(),
  ),
};

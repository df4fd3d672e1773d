// What the property test draws from. Each takes an array, one of its dimensions and a small number.
import { applyAlong, concat, dataArray, slice } from "dimwise";
import { noise } from "./sample.js";
import { digits, ends, smear } from "./third-party.mjs";

const range = (length, item = (i) => i) => Array.from({ length }, (_, i) => item(i));
const along = (x, dim, item) => dataArray(range(x.sizes[dim], item), { dims: dim });
const weights = (x, dim) => along(x, dim, (i) => i % 4);
const other = (x, dim) => x.dims.find((each) => each !== dim) ?? dim;
// Thresholds avoid round numbers, where a sum in another order could fall on their other side.
const holes = (x) => x.where(x.multiply(1000).sin().gt(-0.6));
const labelled = (x, dim) => x.assignCoords({ [dim]: range(x.sizes[dim]) });

const keys = (x, dim, n) =>
  along(x, dim, (i) => (i % 7 === 3 ? NaN : (i * i) % (n + 2))).rename(`key${n}`);
const daily = (x, dim) =>
  x.assignCoords({ [dim]: range(x.sizes[dim], (i) => new Date(i * 864e5)) });

type Operations = Record<string, (x: any, dim: string, n: number) => any>;

export const core: Operations = {
  arithmetic: (x) => x.multiply(x).add(x.sin()).subtract(1),
  "an operand in memory": (x, dim) => x.add(weights(x, dim)),
  "an operand cut otherwise": (x, dim, n) =>
    x.add(x.chunks ? x.chunk({ [dim]: n }).cos() : x.cos()),
  "an outer product": (x, _, n) => x.multiply(dataArray(noise(n), { dims: `new${x.ndim}` })),
  float32: (x) => x.add(0.0123).sign().astype("float32").multiply(3),
  holes,
  closure: (x) => x.mapValues((v) => v / 2),
  position: (x, dim, n) => x.isel({ [dim]: n % x.sizes[dim] }),
  slice: (x, dim, n) => x.isel({ [dim]: slice(n % 3, -1, 1 + (n % 4)) }),
  reversal: (x, dim, n) => x.isel({ [dim]: slice(undefined, undefined, -1 - (n % 3)) }),
  list: (x, dim, n) =>
    labelled(x.isel({ [dim]: range(n + 4, (i) => (i * i * n) % x.sizes[dim]) }), dim),
  points: (x, dim, n) => {
    const at = (each) =>
      dataArray(
        range(5, (i) => (i * n) % x.sizes[each]),
        { dims: "point" },
      );
    return x.isel({ [dim]: at(dim), [other(x, dim)]: at(other(x, dim)) });
  },
  transpose: (x) => x.transpose([...x.dims].reverse()),
  stack: (x, dim) =>
    x
      .stack({ both: [dim, other(x, dim)] })
      .cumsum("both")
      .unstack("both"),
  concat: (x, dim) => labelled(concat([x, x.isel({ [dim]: slice(0, 2) }).cos(), x], dim), dim),
  shift: (x, dim, n) => x.shift({ [dim]: n - 4 }),
  roll: (x, dim, n) => x.roll({ [dim]: n }),
  diff: (x, dim) => x.diff(dim),
  ffill: (x, dim) => holes(x).ffill(dim),
  bfill: (x, dim) => holes(x).bfill(dim),
  interpolateNa: (x, dim) => holes(x).interpolateNa(dim),
  sum: (x, dim) => x.sum(dim),
  "mean of all": (x) => x.mean(),
  var: (x, dim) => x.var([...new Set([dim, other(x, dim)])]),
  max: (x, dim) => x.max(dim),
  argmin: (x, dim) => x.argmin(dim),
  median: (x, dim) => x.median(dim),
  quantile: (x, dim) => x.quantile([0.1, 0.7], dim),
  cumsum: (x, dim) => x.cumsum(dim),
  dot: (x, dim) => x.dot(weights(x, dim)),
  anomaly: (x, dim) => x.subtract(x.mean(dim)).divide(x.std(dim).add(1)),
};

export const thirdParty: Operations = {
  forward: (x, dim) => smear(x, { dim, params: { decay: 0.5, direction: "forward" } }),
  backward: (x, dim) => smear(x, { dim, params: { decay: 0.5, direction: "backward" } }),
  both: (x, dim) => smear(x, { dim, params: { decay: 0.5, direction: "both" } }),
  windows: (x, dim, n) =>
    ends(x, { dim, params: { window: n, hop: 1 + (n % 3) }, outputDims: [dim, `end${x.ndim}`] }),
  ordered: (x, dim) => digits(x, { dim }),
  "ordered over all": (x) => digits(x, {}),
  applyAlong: (x, dim) => applyAlong(x, dim, (lane) => lane.reverse()),
};

export const weighted: Operations = {
  "weighted mean": (x, dim) => x.weighted(weights(x, dim)).mean(dim),
  "weighted std": (x, dim) => x.weighted(weights(x, dim)).std([...new Set([dim, other(x, dim)])]),
  "lazy weights": (x, dim) => x.weighted(x.abs().fillna(0)).sum(dim),
  "weighted quantile": (x, dim) => x.weighted(weights(x, dim)).quantile([0.3, 0.5], dim),
  "weighted groups": (x, dim, n) =>
    x
      .weighted(weights(x, dim))
      .groupby(keys(x, dim, n))
      .mean(),
  "weighted windows": (x, dim, n) =>
    x
      .weighted(weights(x, dim))
      .rolling({ [dim]: n })
      .mean(),
  "weighted corr": (x, dim) => x.weighted(weights(x, dim)).corr(x.cos(), dim),
  "weighted polyfit": (x, dim) => x.weighted(weights(x, dim).add(1)).polyfit(dim, 1),
};

export const grouping: Operations = {
  groupby: (x, dim, n) => x.groupby(keys(x, dim, n)).mean(),
  "groupby over two dimensions": (x, dim, n) =>
    x.groupby(keys(x, dim, n)).var([...new Set([dim, other(x, dim)])]),
  "group medians": (x, dim, n) => x.groupby(keys(x, dim, n)).median(),
  "groups in order": (x, dim, n) => x.groupby(keys(x, dim, n)).aggregate(digits),
  "group anomalies": (x, dim, n) =>
    x.groupby(keys(x, dim, n)).apply((g) => g.subtract(g.mean(dim))),
  resample: (x, dim, n) =>
    labelled(
      daily(x, dim)
        .resample({ [dim]: `${n}D` })
        .sum(),
      dim,
    ),
  "one period": (x, dim, n) =>
    daily(x, dim)
      .resample({ [dim]: `${n}D` })
      .max()
      .isel({ [dim]: -1 }),
  rolling: (x, dim, n) => x.rolling({ [dim]: n }, { center: n > 3, minPeriods: 1 }).mean(),
  "rolling max": (x, dim, n) => x.rolling({ [dim]: n }).max(),
  coarsen: (x, dim, n) => x.coarsen({ [dim]: n }, { boundary: n % 2 ? "trim" : "pad" }).mean(),
  interp: (x, dim) => x.interp({ [dim]: [0.25, 0.5, 1.75] }),
  differentiate: (x, dim) => x.differentiate(dim),
  integrate: (x, dim) => x.integrate(dim),
};

const rate = (dim) => ({ dim, sampleRate: 1 });
const segments = (dim, n) => ({ ...rate(dim), nperseg: 4 + n, noverlap: n % 5 });
const gaps = (n) => ["interpolate", "split", "propagate"][n % 3];

export const dsp: Operations = {
  lowpass: (x, dim, n) => x.dsp.lowpass(0.1, { ...rate(dim), order: 1 + (n % 4) }),
  "one pass": (x, dim) => x.dsp.highpass(0.2, { ...rate(dim), zeroPhase: false }),
  "two filters": (x, dim) =>
    x.dsp.notch(0.25, rate(dim)).dsp.bandpass([0.1, 0.3], { ...rate(dim), order: 2 }),
  fir: (x, dim, n) =>
    x.dsp.lowpass(0.1, { ...rate(dim), design: "fir", taps: 7, zeroPhase: n > 4 }),
  "a filter over gaps": (x, dim, n) =>
    holes(x).dsp.lowpass(0.1, { ...rate(dim), order: 1, gaps: gaps(n) }),
  savgol: (x, dim, n) => x.dsp.savgol(2 * n + 3, { dim, order: 2 }),
  medfilt: (x, dim, n) => x.dsp.medfilt(2 * n + 1, { dim }),
  detrend: (x, dim) => x.dsp.detrend({ dim }),
  decimate: (x, dim, n) => x.dsp.decimate(2 + (n % 3), { dim }),
  resamplePoly: (x, dim, n) => labelled(x, dim).dsp.resamplePoly([0.5, 1.5, 2][n % 3], { dim }),
  convolve: (x, dim, n) =>
    x.dsp.convolve([...noise(n)], { dim, mode: ["same", "full", "valid"][n % 3] }),
  welch: (x, dim, n) => x.dsp.welch(segments(dim, n)),
  "welch over gaps": (x, dim, n) => holes(x).dsp.welch({ ...segments(dim, 1), gaps: gaps(n) }),
  spectrogram: (x, dim, n) => x.dsp.spectrogram(segments(dim, n)),
  coherence: (x, dim, n) => x.dsp.coherence(x.cos(), segments(dim, n)),
  stft: (x, dim) => x.dsp.stft({ ...rate(dim), nperseg: 8 }).real(),
  istft: (x, dim) => x.dsp.stft({ dim, nperseg: 8 }).dsp.istft(),
  rfft: (x, dim) => x.dsp.rfft(rate(dim)).abs(),
  envelope: (x, dim) => x.dsp.envelope({ dim }),
  unwrap: (x, dim) => x.multiply(5).dsp.unwrap({ dim }),
};

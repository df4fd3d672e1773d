// What the property test draws from. Each takes an array, one of its dimensions and a small number.
import { applyAlong, concat, dataArray, slice } from "dimwise";
import { noise } from "./sample.js";
import { digits, ends, smear } from "./third-party.mjs";

const range = (length, item = (i) => i) => Array.from({ length }, (_, i) => item(i));
const along = (x, dim, item) => dataArray(range(x.sizes[dim], item), { dims: dim });
const weights = (x, dim) => along(x, dim, (i) => i % 4);
const other = (x, dim) => x.dims.find((each) => each !== dim) ?? dim;
const holes = (x) => x.where(x.multiply(1000).mod(1).gt(0.3));
const labelled = (x, dim) => x.assignCoords({ [dim]: range(x.sizes[dim]) });

type Operations = Record<string, (x: any, dim: string, n: number) => any>;

export const core: Operations = {
  arithmetic: (x) => x.multiply(x).add(x.sin()).subtract(1),
  "an operand in memory": (x, dim) => x.add(weights(x, dim)),
  "an operand cut otherwise": (x, dim, n) =>
    x.add(x.chunks ? x.chunk({ [dim]: n }).cos() : x.cos()),
  "an outer product": (x, _, n) => x.multiply(dataArray(noise(n), { dims: `new${x.ndim}` })),
  float32: (x) => x.sign().astype("float32").multiply(3),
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
};

import type { DataArray } from "../containers/data-array.js";
import { DimwiseError } from "../errors/error.js";
import { type Check, is } from "../errors/is.js";
import { defineOptions, validate } from "../errors/options.js";
import { isList, show } from "../errors/show.js";
import type { Container } from "../labels/container.js";
import { entriesOf } from "../labels/input.js";
import type { ByDim, Many, OnlyDims } from "../labels/types.js";
import { isValue, type Value } from "../labels/value.js";
import { type TimeBinOptions, timeBinShape } from "../time/bins.js";
import { Coarsen, type CoarsenOptions } from "./group/coarsen.js";
import { GroupBy } from "./group/groupby.js";
import { type BinOptions, byBins, byPeriod, byValue } from "./group/keys.js";
import { Resample } from "./group/resample.js";
import { Rolling, type RollingOptions } from "./group/rolling.js";
import type { Binned, Grouped, Resampled } from "./group/types.js";

export type {
  BinOptions,
  Binned,
  Coarsen,
  CoarsenOptions,
  GroupBy,
  Grouped,
  Resample,
  Resampled,
  Rolling,
  RollingOptions,
};
export type { GroupJoinOptions } from "./group/groupby.js";
export { type GroupDims, Grouping, type Summarised } from "./group/grouping.js";
export type { UpsampleOptions } from "./group/resample.js";

/** The name of a coordinate, a variable or a field of times such as `"time.month"`; or an array. */
export type GroupKey = string | DataArray;

export type ResampleOptions = TimeBinOptions;

const values = (): Check<Value[]> => is.array(is.custom<Value>(isValue, "expected a single value"));
const readBins = defineOptions(() => ({
  right: is.boolean().default(true),
  includeLowest: is.boolean().default(false),
  labels: values().optional(),
}));
const readResample = defineOptions(timeBinShape);

/**
 * Divides an object by the values of a key, or of several. Each key gives a dimension of its name.
 *
 * @example
 * const climatology = x.groupby("time.month").mean();
 * const anomaly = x.groupby("time.month").subtract(climatology);
 */
export function groupby<X extends Container, const K extends Many<GroupKey>>(
  x: X,
  key: K,
): Grouped<X, K> {
  return new GroupBy("groupby", x, key, byValue);
}

/**
 * Divides an object by the bins that a key's values fall into: those between some edges, or a number
 * of equal ones. The bins of `lat` lie along `lat_bins`.
 *
 * @example
 * x.groupbyBins("lat", [-90, -30, 30, 90], { labels: ["south", "tropics", "north"] }).mean();
 */
export function groupbyBins<X extends Container, const K extends GroupKey>(
  x: X,
  key: K,
  bins: number | ArrayLike<Value>,
  options?: BinOptions,
): Binned<X, K> {
  const op = "groupbyBins";
  const edges = isList(bins)
    ? validate(`${op}: bins`, values(), Array.from(bins))
    : validate(`${op}: bins`, is.int().min(1).max(1e7), bins);
  return new GroupBy(op, x, key, byBins(op, edges, readBins(op, options)));
}

/**
 * Divides an object into periods of a fixed or calendar frequency, to sample it down or up.
 *
 * @example
 * x.resample({ time: "MS" }).mean();
 * x.resample({ time: "1h" }).ffill();
 */
export function resample<X extends Container, const I extends Readonly<Record<string, string>>>(
  x: X,
  frequency: I,
  options?: ResampleOptions,
): Resampled<X, I> {
  const op = "resample";
  const entries = entriesOf(op, frequency);
  if (entries.length !== 1) {
    const message = `${op}: expected one coordinate with its frequency, such as { time: "1D" }, but got ${show(frequency)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const [[name, freq]] = entries;
  return new Resample(op, x, name, byPeriod(op, freq, readResample(op, options)));
}

/**
 * Puts a window of some samples around each one.
 *
 * @example
 * x.rolling({ time: 5 }, { center: true, minPeriods: 1 }).mean();
 */
export function rolling<X extends Container, const I extends ByDim<X, number>>(
  x: X,
  windows: OnlyDims<X, I>,
  options?: RollingOptions,
): Rolling<X> {
  return new Rolling(x, windows, options);
}

/**
 * Divides an object into blocks of some samples.
 *
 * @example
 * x.coarsen({ lat: 2, lon: 2 }, { boundary: "trim" }).mean();
 */
export function coarsen<X extends Container, const I extends ByDim<X, number>>(
  x: X,
  windows: OnlyDims<X, I>,
  options?: CoarsenOptions,
): Coarsen<X> {
  return new Coarsen(x, windows, options);
}

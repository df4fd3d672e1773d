// The ways to sort samples into groups: by value, by bins, and by periods of time.
import { DenseArray } from "../../array/dense.js";
import { isReal, isTime } from "../../array/dtype.js";
import { convert } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { compareKeys, type Key, LabelIndex } from "../../labels/label-index.js";
import { parseData } from "../../labels/parse-data.js";
import { showScalar } from "../../labels/show-scalar.js";
import { toScalar, type Value } from "../../labels/value.js";
import { Variable } from "../../labels/variable.js";
import { type TimeBinOptions, timeBins } from "../../time/bins.js";
import { flattened } from "./flat.js";

/** The labels of some groups along a dimension of their own, and each sample's position in them or -1. */
export interface Coding {
  readonly labels: Variable;
  readonly codes: Int32Array;
}

export type Coder = (key: Variable, name: string) => Coding;

/** One group for each value, in rising order. Missing values belong to none. */
export const byValue: Coder = (key, name) => {
  const { keys } = LabelIndex.of(key.array);
  const seen = new Map<Key, number>();
  const firsts: number[] = [];
  const codes = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const value = keys[i];
    let code = value === null || value !== value ? -1 : seen.get(value);
    if (code === undefined) seen.set(value, (code = firsts.push(i) - 1));
    codes[i] = code;
  }
  const order = [...firsts.keys()].sort((a, b) => compareKeys(keys[firsts[a]], keys[firsts[b]]));
  const ranks = new Int32Array(order.length);
  order.forEach((code, rank) => (ranks[code] = rank));
  const labels = flattened(key, key, name).index(
    new Map([[name, order.map((code) => firsts[code])]]),
  );
  return { labels, codes: codes.map((code) => (code < 0 ? -1 : ranks[code])) };
};

export interface BinOptions {
  /** Whether a bin holds its right edge, and not its left. Default `true`. */
  readonly right?: boolean;
  /** Whether the first bin also holds its left edge. Default `false`. */
  readonly includeLowest?: boolean;
  /** A label for each bin. By default text such as `"(0, 10]"`. */
  readonly labels?: readonly Value[] | undefined;
}

/** Edges of equal bins over the values' range, widened at the open end by 0.1% as in pandas. */
function evenEdges(op: string, values: Float64Array, count: number, right: boolean): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (!Number.isFinite(high - low)) {
    throw new DimwiseError(
      "INVALID_DATA",
      `${op}: the key has no finite range to divide. Give the edges.`,
    );
  }
  const [span, margin] = [high - low, Math.abs(low) * 0.001 || 0.001];
  if (span === 0) [low, high] = [low - margin, high + margin];
  const edges = Array.from({ length: count + 1 }, (_, i) =>
    i === count ? high : low + i * ((high - low) / count),
  );
  if (right) edges[0] -= span * 0.001;
  else edges[count] += span * 0.001;
  return edges;
}

function readEdges(op: string, key: Variable, given: readonly Value[]): number[] {
  const edges = given
    .map((edge) => toScalar(edge, key))
    .map((edge) => (typeof edge === "bigint" ? Number(edge) : edge));
  const rising = (edge: unknown, i: number): edge is number =>
    typeof edge === "number" && (i === 0 || edge > (edges[i - 1] as number));
  if (edges.length > 1 && edges.every(rising))
    return key.dtype === "float32" ? edges.map(Math.fround) : edges;
  const message = `${op}: expected two or more rising edges, but got ${show(given)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/** One group for each bin between some edges, or for a number of equal bins. */
export function byBins(op: string, bins: number | readonly Value[], options: BinOptions): Coder {
  const { right = true, includeLowest = false } = options;
  const labels = options.labels && parseData(`${op}: labels`, options.labels, {});
  return (key, name) => {
    if (!isReal(key.dtype) && !isTime(key.dtype)) {
      const message = `${op}: bins need numbers or times, but ${show(name)} is ${key.dtype}. Use groupby.`;
      throw new DimwiseError("WRONG_DTYPE", message);
    }
    const numbers = isTime(key.dtype) ? key : key.with({ array: convert(key.array, "float64") });
    const values = numbers.data as Float64Array;
    const edges =
      typeof bins === "number" ? evenEdges(op, values, bins, right) : readEdges(op, key, bins);
    const count = edges.length - 1;
    const index = new LabelIndex(edges);
    const codes = new Int32Array(values.length).map((_, i) => {
      if (includeLowest && values[i] === edges[0]) return 0;
      const bin = right
        ? index.find(values[i], { method: "backfill" }) - 1
        : index.find(values[i], { method: "pad" });
      return bin >= 0 && bin < count ? bin : -1;
    });
    const type = key.dtype === "bool" ? numbers : key;
    const names = edges.slice(1).map((edge, i) => {
      const open = !right || (includeLowest && i === 0) ? "[" : "(";
      return `${open}${showScalar(edges[i], type)}, ${showScalar(edge, type)}${right ? "]" : ")"}`;
    });
    if (labels && (labels.shape.length !== 1 || labels.shape[0] !== count)) {
      const message = `${op}: there are ${count} bins, but ${labels.shape[0]} labels. Give one to each.`;
      throw new DimwiseError("SHAPE_MISMATCH", message);
    }
    return {
      codes,
      labels: new Variable([`${name}_bins`], labels ?? DenseArray.of("string", names)),
    };
  };
}

/** One group for each period of a frequency, from the first time's to the last's. */
export function byPeriod(op: string, frequency: unknown, options: TimeBinOptions): Coder {
  return (key, name) => {
    if (!isTime(key.dtype) || key.dims.length !== 1) {
      throw new DimwiseError(
        "WRONG_DTYPE",
        `${op}: expected times along one dimension, but ${show(name)} is ${key.dims.length}-D ${key.dtype}. ` +
          `Give it datetimes, or use coarsen or groupbyBins.`,
      );
    }
    const { labels, codes } = timeBins(
      op,
      key.data as Float64Array,
      key.calendar,
      frequency,
      options,
    );
    return {
      codes,
      labels: key.computed([name], new DenseArray(key.dtype, [labels.length], labels)),
    };
  };
}

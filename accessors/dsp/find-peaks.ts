import { concat, type Container, type DataArray, dataArray, type Dataset } from "dimwise/core";
import { dataset, DimwiseError, type Length } from "dimwise/core";
import { type Check, defineOptions, is, isNumeric, isReal, isTime, show } from "dimwise/kit";
import { type Lanes, withUnits } from "dimwise/kit";
import { arraysIn, chooseDim, labelsOf } from "./dimension.js";
import { bridge, gapTreatment } from "./gaps.js";
import { basesOf, keepApart, reliefOf, widthOf } from "./kernels/peaks.js";
import { contextAt, lanesOf, nodesWith } from "./lanes.js";
import { type Gaps, type SignalOptions, signalShape } from "./options.js";
import { type Sampling, samplingOf, stepsIn } from "./sampling.js";
import { periodUnit } from "./spectral/units.js";

/** A minimum, or `[minimum, maximum]`, in which `null` is no limit. Both ends are allowed. */
export type Limits<T> = T | readonly [T | null, T | null];

export interface FindPeaksOptions<X = unknown> extends SignalOptions<X> {
  readonly height?: Limits<number> | undefined;
  /** The least length along the axis between two peaks; the lower one gives way. */
  readonly distance?: Length | undefined;
  /** How far a peak stands above the higher of the valleys that part it from higher ground. */
  readonly prominence?: Limits<number> | undefined;
  /** A length along the axis, measured `relHeight` of the prominence below the top. */
  readonly width?: Limits<Length> | undefined;
  /** Default 0.5. */
  readonly relHeight?: number | undefined;
}

/** One row for each peak. Each dimension of the input is a coordinate along `peak`. */
export type Peaks = Dataset<
  {
    readonly position: DataArray<"peak", "float64">;
    readonly height: DataArray<"peak", "float64">;
    readonly prominence: DataArray<"peak", "float64">;
    readonly width: DataArray<"peak", "float64" | "timedelta">;
  },
  "peak"
>;

const op = "findPeaks";
const COLUMNS = ["position", "height", "prominence", "width"];

const readOptions = defineOptions(() => {
  const limits = <T>(one: Check<T>): Check<Limits<T> | undefined> =>
    is
      .union([one, is.tuple([one.nullable(), one.nullable()])], "expected a minimum, or [min, max]")
      .optional();
  const level = is.union([is.number(), is.oneOf([Infinity, -Infinity])], "expected a number");
  return {
    ...signalShape(),
    height: limits(level),
    distance: is.length().optional(),
    prominence: limits(level),
    width: limits(is.length()),
    relHeight: is.number().positive().max(1).default(0.5),
  };
});

/** The options as tests, with lengths in samples. */
interface Criteria {
  readonly height: (value: number) => boolean;
  readonly prominence: (value: number) => boolean;
  readonly width: (value: number) => boolean;
  readonly distance: number;
  readonly relHeight: number;
  readonly gaps?: Gaps | undefined;
}

function criteriaOf(options: ReturnType<typeof readOptions>, sampling: Sampling): Criteria {
  const within = (name: "height" | "prominence" | "width"): Criteria["height"] => {
    const [min, max] = [options[name] ?? null]
      .flat()
      .map((limit) =>
        limit !== null && name === "width"
          ? stepsIn(`${op}: width`, limit, sampling)
          : (limit as number | null),
      );
    const [low, high] = [min ?? -Infinity, max ?? Infinity];
    if (low <= high) return (value) => !(value < low || value > high);
    const message = `${op}: ${name} is ${show(options[name])}, but the minimum must come first.`;
    throw new DimwiseError("INVALID_OPTION", message);
  };
  const { distance, relHeight, gaps } = options;
  return {
    height: within("height"),
    prominence: within("prominence"),
    width: within("width"),
    distance: distance === undefined ? 0 : stepsIn(`${op}: distance`, distance, sampling),
    relHeight,
    gaps,
  };
}

/** The columns of the result, with widths in samples. */
type Table = readonly [position: number[], height: number[], prominence: number[], width: number[]];

/** A top may have been bridged. A flat one starts at a real sample, and an infinite one has one too. */
function realSampleOf(original: Float64Array, top: number): number {
  let [before, after] = [top, top];
  while (Number.isNaN(original[before])) before--;
  while (Number.isNaN(original[after])) after++;
  return original[after] > original[before] ? after : before;
}

/** Adds the peaks of a lane to a table, testing in SciPy's order. `original` has the lane's gaps. */
function search(x: Float64Array, original: Float64Array, criteria: Criteria, table: Table): void {
  const relief = reliefOf(x);
  const { positions, heights } = relief;
  const high: number[] = [];
  for (let k = 0; k < heights.length; k++) {
    if (Number.isNaN(heights[k]) || !criteria.height(heights[k])) continue;
    positions[k] = realSampleOf(original, positions[k]);
    high.push(k);
  }
  const [left, right] = [basesOf(relief, "left"), basesOf(relief, "right")];
  for (const k of criteria.distance > 1 ? keepApart(relief, high, criteria.distance) : high) {
    const base = Math.max(left[k], right[k]);
    if (!criteria.prominence(heights[k] - base)) continue;
    const width = widthOf(x, positions[k], base, criteria.relHeight);
    if (!criteria.width(width)) continue;
    table[0].push(positions[k]);
    table[1].push(heights[k]);
    table[2].push(heights[k] - base);
    table[3].push(width);
  }
}

/** A lane's samples, in place if they are a run of float64. */
function samplesOf(lane: Lanes): Float64Array {
  const { storage, offset, length, step } = lane;
  const inPlace = storage instanceof Float64Array && step === 1;
  return inPlace ? storage.subarray(offset, offset + length) : lane.read(0);
}

/** The peaks of one array, with its dimensions as further variables. */
function peaksOf(array: DataArray, sampling: Sampling, criteria: Criteria): Dataset {
  const { dim, labels, step } = sampling;
  const table: Table = [[], [], [], []];
  const [position, height, prominence, width] = table;
  const places = new Map(array.dims.map((name) => [name, name === dim ? position : []]));
  for (const [lane, place] of lanesOf(array, dim)) {
    const [values, context] = [samplesOf(lane), contextAt(array, dim, place)];
    const treatment = gapTreatment(values, { op, gaps: criteria.gaps }, context, 0);
    search(treatment === "interpolate" ? bridge(values.slice()) : values, values, criteria, table);
    for (const [name, at] of place) {
      const list = places.get(name) as number[];
      while (list.length < position.length) list.push(at);
    }
  }
  for (let k = 0; k < width.length; k++) width[k] *= Math.abs(step);
  const column = (
    data: number[],
    units: unknown,
    dtype: "float64" | "timedelta" = "float64",
  ): DataArray => dataArray(new Float64Array(data), { dims: "peak", dtype, attrs: { units } });
  const labelled = [...places].map(([name, at]): [string, DataArray] => {
    const picked = labelsOf(array, name)?.variable.index(new Map([[name, at]]));
    const { data, dtype, calendar, attrs } = picked ?? column(at, undefined);
    return [name, dataArray(data, { dims: "peak", dtype, calendar, attrs })];
  });
  const { units } = array.attrs;
  const ownUnits = labels?.attrs.units;
  const lengthUnits =
    typeof ownUnits === "string"
      ? ownUnits.replace(/\s+since\s.*/i, "")
      : periodUnit(sampling.units);
  return dataset({
    position: column(position, undefined),
    height: column(height, units),
    prominence: column(prominence, units),
    width:
      labels && isTime(labels.dtype)
        ? column(width, undefined, "timedelta")
        : column(width, lengthUnits),
    ...Object.fromEntries(labelled),
  });
}

/** The tables of several variables as one. Units that they do not share are dropped. */
function stacked(tables: readonly Dataset[]): Dataset {
  const all: Dataset = concat(tables, "peak");
  const columns = Object.entries(all.dataVars).map(([name, column]): [string, DataArray] => {
    const { units } = column.attrs;
    const shared = tables.every(
      (table) => !table.has(name) || table.get(name).attrs.units === units,
    );
    const { data, dtype, calendar, attrs } = column;
    return [
      name,
      dataArray(data, {
        dims: "peak",
        dtype,
        calendar,
        attrs: withUnits(attrs, shared ? units : undefined),
      }),
    ];
  });
  return dataset(Object.fromEntries(columns));
}

function requireSearchable(array: DataArray, reserved: readonly string[]): void {
  if (!isReal(array.dtype)) {
    const message = `${op} is not defined for ${array.dtype}, which has no highs and lows.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Take its abs, or convert it with astype.`);
  }
  const taken = array.dims.find((dim) => reserved.includes(dim));
  if (taken === undefined) return;
  const message = `${op}: the result needs the name ${show(taken)}, which is a dimension of the input.`;
  throw new DimwiseError("NAME_CONFLICT", `${message} Rename that one first.`);
}

/**
 * Finds local maxima as SciPy's `find_peaks` does, and lists those of every lane along `peak`. For a
 * Dataset or a tree, the coordinate `variable` has the name or the path that each came from.
 *
 * @example
 * const beats = findPeaks(ecg, { height: 0.5, distance: "250 ms" });
 * beats.coords.time;
 */
export function findPeaks<X extends Container>(x: X, options?: FindPeaksOptions<X>): Peaks {
  const read = readOptions(op, options);
  const dim = chooseDim(op, x, read.dim);
  const named = x.kind !== "DataArray";
  const tables = nodesWith(op, x, dim).flatMap(([path, node]) => {
    const signals = arraysIn(node).filter(
      (a) => a.dims.includes(dim) && (!named || isNumeric(a.dtype)),
    );
    return signals.map((array) => {
      requireSearchable(array, ["peak", ...COLUMNS, ...(named ? ["variable"] : [])]);
      const sampling = samplingOf(op, node, dim, read);
      const table = peaksOf(array, sampling, criteriaOf(read, sampling));
      if (!named) return table;
      const names = new Array<string>(table.sizes.peak).fill(`${path}${array.name}`);
      return table.assign({ variable: dataArray(names, { dims: "peak", dtype: "string" }) });
    });
  });
  if (tables.length === 0) {
    const message = `${op}: no numeric variable has the dimension ${show(dim)}. Choose another dim.`;
    throw new DimwiseError("INVALID_DATA", message);
  }
  const table = tables.length > 1 ? stacked(tables) : tables[0];
  return table.setCoords([...table].filter((name) => !COLUMNS.includes(name))) as Peaks;
}

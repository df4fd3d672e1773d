// A transform notes in the attrs of its frequencies what the signal's axis was, so that the inverse can
// restore it. The note holds only numbers, text and flat lists, which every file format keeps.
import { type Attrs, type Calendar, type DataArray, dataArray, type DType } from "dimwise/core";
import { type NDArray, slice } from "dimwise/core";
import { isInteger, isTime, roundToMicrosecond } from "dimwise/kit";
import { type Line, labelsOn } from "../grid.js";
import type { Sampling } from "../sampling.js";
import { lineOf } from "./axes.js";

/** The attrs that `noteOrigin` writes. The labels' own attrs follow, each after `source_attr_`. */
interface Note {
  readonly source_dim: string;
  readonly source_length: number;
  readonly source_start: number;
  readonly source_step: number;
  /** That of the labels, if there were any. */
  readonly source_dtype?: DType;
  readonly source_calendar?: Calendar | undefined;
  /** A formula that gives every label to the last bit; failing that, the labels themselves. */
  readonly source_grid?: Grid;
  readonly source_labels?: ArrayLike<number | string | null>;
}

const ATTR = "source_attr_";

/** Label i is `start + (offset + i) * step / divisor`, and the last one is `end`. */
type Grid = readonly [start: number, offset: number, step: number, divisor: number, end: number];

/** Fills an array with the labels from `from` on, as their dtype rounds them. */
function fillFrom(grid: Grid, from: number, dtype: DType, labels: Float64Array): Float64Array {
  const [start, offset, step, divisor] = grid;
  for (let i = 0; i < labels.length; i++)
    labels[i] = start + ((offset + from + i) * step) / divisor;
  const round = dtype === "float32" ? Math.fround : isTime(dtype) ? roundToMicrosecond : undefined;
  if (round) for (let i = 0; i < labels.length; i++) labels[i] = round(labels[i]);
  return labels;
}

/** The ways in which programs compute even labels: from a step or a rate, a start or a count. */
function* gridsThrough(first: number, second: number, end: number, n: number): Generator<Grid> {
  const mean = (end - first) / (n - 1);
  for (const digits of [6, 12, 17]) {
    const short = (value: number): number => +value.toPrecision(digits);
    for (const [step, divisor] of [
      [short(mean), 1],
      [1, short(1 / mean)],
    ]) {
      yield [first, 0, step, divisor, end];
      yield [short(first), 0, step, divisor, end];
      yield [0, Math.round((first * divisor) / step), step, divisor, end];
    }
  }
  yield [first, 0, second - first, 1, end];
}

function gridOf(values: ArrayLike<number>, dtype: DType): Grid | undefined {
  const last = values.length - 1;
  if (last < 1) return undefined;
  const block = new Float64Array(Math.min(last, 512));
  const fits = (grid: Grid): boolean => {
    for (let from = 0; from < last; from += block.length) {
      fillFrom(grid, from, dtype, block);
      const count = Math.min(block.length, last - from);
      for (let i = 0; i < count; i++) if (block[i] !== values[from + i]) return false;
    }
    return grid.every(Number.isFinite);
  };
  return [...gridsThrough(values[0], values[1], values[last], last + 1)].find(fits);
}

/** Labels never change, so each array of them is searched once. */
const grids = new WeakMap<NDArray, Grid | undefined>();

function describe(labels: DataArray): Pick<Note, "source_grid" | "source_labels"> {
  const { dtype, data, variable } = labels;
  if (dtype === "string") return { source_labels: data as (string | null)[] };
  const whole = typeof data[0] === "bigint" ? (data as BigInt64Array) : undefined;
  if (whole?.some((label) => !Number.isSafeInteger(Number(label)))) {
    return { source_labels: Array.from(whole, String) };
  }
  const values = (): Float64Array =>
    whole ? Float64Array.from(whole, Number) : (data as Float64Array);
  if (!grids.has(variable.array)) grids.set(variable.array, gridOf(values(), dtype));
  const grid = grids.get(variable.array);
  return grid ? { source_grid: grid } : { source_labels: Float64Array.from(values()) };
}

/** The note for the first `length` samples of a signal, which zeros may have made longer. */
export function noteOrigin(sampling: Sampling, length: number): Attrs {
  const line = lineOf(sampling);
  const note: Note = {
    source_dim: line.dim,
    source_length: length,
    source_start: line.start,
    source_step: line.step,
  };
  let { labels } = sampling;
  if (length > sampling.length) {
    labels = labels && labels.dtype !== "string" ? labelsOn(line, 0, 1, length) : undefined;
  } else if (length < sampling.length) labels = labels?.isel({ [line.dim]: slice(0, length) });
  if (!labels) return { ...note };
  const own = Object.entries(labels.attrs).map(([key, value]) => [ATTR + key, value]);
  const type = { source_dtype: labels.dtype, source_calendar: labels.calendar };
  return { ...note, ...type, ...describe(labels), ...Object.fromEntries(own) };
}

/** The axis that a signal had before it was transformed. */
export interface Origin {
  readonly length: number;
  readonly line: Line;
  /** Whether the labels were numbers or times, so that the line describes them. */
  readonly measured: boolean;
  /** The labels of the samples from `start` up to `end`, if there were any. */
  labels(start: number, end: number): DataArray | undefined;
}

/** A list that a file may have stored as its one item. */
export const listOf = <T>(stored: ArrayLike<T> | T): T[] =>
  typeof stored === "object" && stored !== null ? Array.from(stored as ArrayLike<T>) : [stored];

/** Reads the note in some attrs, if there is one. */
export function originOf(given: Attrs): Origin | undefined {
  if (typeof given.source_dim !== "string") return undefined;
  const note = given as unknown as Note;
  const { source_dim: dim, source_dtype: dtype, source_calendar: calendar } = note;
  const own = Object.entries(given).filter(([key]) => key.startsWith(ATTR));
  const attrs = Object.fromEntries(own.map(([key, value]) => [key.slice(ATTR.length), value]));
  // A file may give whole numbers back as 64-bit integers.
  const [length, start, step] = [note.source_length, note.source_start, note.source_step].map(
    Number,
  );

  const valuesOf = (
    type: DType,
    from: number,
    to: number,
  ): ArrayLike<number | string | bigint | null> => {
    if (note.source_grid) {
      const grid = listOf(note.source_grid).map(Number) as unknown as Grid;
      const values = fillFrom(grid, from, type, new Float64Array(to - from));
      if (to === length) values[to - from - 1] = grid[4];
      return values;
    }
    const values = listOf(note.source_labels ?? []).slice(from, to);
    if (type === "string") return values as string[];
    return isInteger(type) ? values.map((label) => BigInt(label as string)) : values.map(Number);
  };
  return {
    length,
    line: { dim, start, step, dtype: dtype && isTime(dtype) ? dtype : "float64", calendar, attrs },
    measured: dtype !== undefined && dtype !== "string",
    labels: (from, to) =>
      dtype &&
      dataArray(valuesOf(dtype, from, to) as number[], { dims: dim, dtype, calendar, attrs }),
  };
}

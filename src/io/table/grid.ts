import { concatenateDense, take } from "../../array/copy.js";
import { DenseArray } from "../../array/dense.js";
import { isNullable, isReal } from "../../array/dtype.js";
import { isMissing } from "../../array/scalar.js";
import { sizeOf } from "../../array/shape.js";
import { reshapeDense } from "../../array/views.js";
import { toDense } from "../../backend/dispatch.js";
import { convert } from "../../backend/primitives.js";
import { type Dataset, dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { type Check, is } from "../../errors/is.js";
import { showNames } from "../../errors/show.js";
import { suggest } from "../../errors/suggest.js";
import { toNames, WRAP } from "../../labels/container.js";
import { Frame, mapVariables, type Variables } from "../../labels/frame.js";
import { compareKeys, type Key } from "../../labels/label-index.js";
import type { Variable } from "../../labels/variable.js";

/** The dimension of a table's columns, until an index gives them another. */
export const ROW = "row";

export interface TableOptions {
  /**
   * The column that labels the rows, or several that span a grid, or `[]` for none. By default it
   * is the first column of dates, else the first column if it strictly rises.
   */
  readonly index?: string | readonly string[];
}

export const indexShape = (): { index: Check<string | string[] | undefined> } => ({
  index: is
    .union([is.string(), is.array(is.string())], "expected a name or a list of names")
    .optional(),
});

/** A grid may be mostly holes up to this size. Past it, one cell in `MAX_SPARSITY` must have a row. */
const SMALL_GRID = 2 ** 24;
const MAX_SPARSITY = 100;

export const datasetOf = (frame: Frame): Dataset => dataset()[WRAP](frame) as Dataset;

/** The name, with a number if it is taken. */
export function freeName(name: string, taken: { has(name: string): boolean }, from = 2): string {
  let free = name;
  for (let k = from; taken.has(free); k++) free = `${name}_${k}`;
  return free;
}

function strictlyRises({ dtype, data }: Variable): boolean {
  if (dtype !== "timedelta" && (!isReal(dtype) || dtype === "bool")) return false;
  const values = data as ArrayLike<number | bigint>;
  for (let i = 1; i < values.length; i++) if (!(values[i] > values[i - 1])) return false;
  return values.length > 0 && !isMissing(values[0]);
}

function defaultIndex(columns: Variables): string[] {
  const all = [...columns];
  const chosen = all.find(([, { dtype }]) => dtype === "datetime");
  if (chosen) return [chosen[0]];
  return all.length > 0 && strictlyRises(all[0][1]) ? [all[0][0]] : [];
}

/** The distinct labels of a column, as the rows where they first appear, and each row's label. */
interface Levels {
  readonly firstRows: readonly number[];
  readonly codes: Int32Array;
}

function levelsOf(name: string, { data, size }: Variable, placeOf: PlaceOf): Levels {
  const seen = new Map<Key, number>();
  const firstRows: number[] = [];
  const codes = new Int32Array(size).map((_, row) => {
    const label = data[row];
    if (isMissing(label)) {
      const message = `${placeOf(row)} has no value in the index column ${showNames([name])}. Fill it in, or drop the row.`;
      throw new DimwiseError("INVALID_DATA", message);
    }
    if (!seen.has(label)) seen.set(label, firstRows.push(row) - 1);
    return seen.get(label) as number;
  });
  return { firstRows, codes };
}

function sortLevels({ firstRows, codes }: Levels, { data }: Variable): Levels {
  const sorted = firstRows.toSorted((a, b) => compareKeys(data[a], data[b]));
  const ranks = new Int32Array(sorted.length);
  sorted.forEach((row, rank) => (ranks[codes[row]] = rank));
  return { firstRows: sorted, codes: codes.map((code) => ranks[code]) };
}

const cellOf = (levels: readonly Levels[], row: number): number =>
  levels.reduce((cell, { firstRows, codes }) => cell * firstRows.length + codes[row], 0);

/** The values at some rows, where the row after the last stands for a missing value. */
function takeOrMissing({ array, dtype }: Variable, rows: Int32Array): DenseArray {
  if (rows.length === array.shape[0]) return take(toDense(array), 0, rows);
  const nullable = isNullable(dtype) ? dtype : "float64";
  const parts = [toDense(convert(array, nullable)), DenseArray.of(nullable, [null])];
  return take(concatenateDense(parts, 0), 0, rows);
}

function pivot(columns: Variables, index: readonly string[], placeOf: PlaceOf): Frame {
  const keys = index.map((name) => columns.get(name) as Variable);
  const rows = keys[0].size;
  let levels = keys.map((key, k) => levelsOf(index[k], key, placeOf));
  const shape = levels.map(({ firstRows }) => firstRows.length);
  const size = sizeOf(shape);
  if (size > Math.max(SMALL_GRID, MAX_SPARSITY * rows)) {
    throw new DimwiseError(
      "LIMIT_EXCEEDED",
      `The index ${showNames(index)} spreads ${rows} rows over a grid of ${shape.join(" x ")}. Choose columns whose values repeat.`,
    );
  }
  const inOrder = size === rows && levels[0].codes.every((_, row) => cellOf(levels, row) === row);
  if (!inOrder) levels = levels.map((each, k) => sortLevels(each, keys[k]));
  const rowOfCell = new Int32Array(size).fill(rows);
  for (let row = 0; row < rows; row++) {
    const cell = cellOf(levels, row);
    if (rowOfCell[cell] < rows) {
      throw new DimwiseError(
        "DUPLICATE_LABELS",
        `${placeOf(rowOfCell[cell])} and ${placeOf(row)} have the same ${showNames(index)}. Add a column to the index, or drop one of them.`,
      );
    }
    rowOfCell[cell] = row;
  }
  const labels = keys.map((key, k) =>
    key.with({ dims: [index[k]], array: take(key.dense, 0, levels[k].firstRows) }),
  );
  return new Frame({
    coords: new Map(labels.map((each, k) => [index[k], each])),
    dataVars: mapVariables(columns, (column, name) => {
      if (index.includes(name)) return undefined;
      const flat = inOrder ? column.dense : takeOrMissing(column, rowOfCell);
      return column.with({ dims: index, array: reshapeDense(flat, shape) });
    }),
  });
}

/** Says where a row came from, such as "line 7". */
export type PlaceOf = (row: number) => string;

/** Lays columns of one length out along their index. */
export function toGrid(
  columns: Variables,
  { index: given }: TableOptions,
  placeOf: PlaceOf,
): Frame {
  const index = given === undefined ? defaultIndex(columns) : toNames("index", given);
  for (const name of index) {
    if (columns.has(name)) continue;
    const message = `The index is ${showNames([name])}, but there is no such column. ${suggest(name, columns.keys())}`;
    throw new DimwiseError("UNKNOWN_NAME", message);
  }
  if (index.length > 1) return pivot(columns, index, placeOf);
  const dim = index.at(0) ?? freeName(ROW, columns);
  const along = (isLabels: boolean): Variables =>
    mapVariables(columns, (column, name) =>
      (name === dim) === isLabels ? column.with({ dims: [dim] }) : undefined,
    );
  return new Frame({ dataVars: along(false), coords: along(true) });
}

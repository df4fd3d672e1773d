import type { Heap } from "../wasm.js";

/**
 * Numbers in the cell of a summary: how many samples were present, how many were seen in all, and
 * three of the summary's own.
 */
export const CELL = 5;

/**
 * Summarises the columns of a tile of floats of `bytes` each, skipping NaN. Columns come in `quads`
 * of four neighbours, `stride` bytes apart, and rows are `pitch` bytes apart. Each column's cell goes
 * to the start of the heap, with its second number left out.
 */
export type ColumnKernel = (
  tile: number,
  bytes: number,
  quads: number,
  stride: number,
  rows: number,
  pitch: number,
) => void;

export interface ColumnKernels {
  /** The sum, and what rounding took from it. */
  sums: ColumnKernel;
  /** A centre near the mean, the sum of deviations from it, and the sum of their squares. */
  moments: ColumnKernel;
  /** The least and the greatest. */
  extremes: ColumnKernel;
}

/** What rounding took from `sum = a + b`: Knuth's TwoSum. */
export function lost(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

type Column = (
  x: Float32Array | Float64Array,
  at: number,
  end: number,
  step: number,
  cell: number,
) => void;

export function plainColumns(heap: Heap): ColumnKernels {
  const eachColumn =
    (column: Column): ColumnKernel =>
    (tile, bytes, quads, stride, rows, pitch) => {
      const [x, step] = [bytes === 4 ? heap.f32 : heap.f64, pitch / bytes];
      for (let c = 0; c < 4 * quads; c++) {
        const at = (tile + (c >> 2) * stride) / bytes + (c & 3);
        column(x, at, at + rows * step, step, c * CELL);
      }
    };

  const sum: Column = (x, at, end, step, cell) => {
    let [n, total, error] = [0, 0, 0];
    for (; at < end; at += step) {
      if (Number.isNaN(x[at])) continue;
      const next = total + x[at];
      error += lost(total, x[at], next);
      total = next;
      n++;
    }
    heap.f64[cell] = n;
    heap.f64[cell + 2] = total;
    heap.f64[cell + 3] = error;
  };

  return {
    sums: eachColumn(sum),
    moments: eachColumn((x, at, end, step, cell) => {
      sum(x, at, end, step, cell);
      const centre = (heap.f64[cell + 2] /= heap.f64[cell]);
      let [total, squares] = [0, 0];
      for (; at < end; at += step) {
        if (Number.isNaN(x[at])) continue;
        total += x[at] - centre;
        squares += (x[at] - centre) ** 2;
      }
      heap.f64[cell + 3] = total;
      heap.f64[cell + 4] = squares;
    }),
    extremes: eachColumn((x, at, end, step, cell) => {
      let [n, min, max] = [0, Infinity, -Infinity];
      for (; at < end; at += step) {
        if (x[at] < min) min = x[at];
        if (x[at] > max) max = x[at];
        if (!Number.isNaN(x[at])) n++;
      }
      heap.f64[cell] = n;
      heap.f64[cell + 2] = min;
      heap.f64[cell + 3] = max;
    }),
  };
}

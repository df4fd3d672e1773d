import type { Transposer } from "../transpose.js";
import type { Heap } from "../wasm.js";
import { CELL, joinCell, lost, SUMMARIES, type SummaryName, totalOf } from "./cells.js";
import type { Floats } from "./tile.js";

export interface ColumnKernels extends Transposer {
  /**
   * Adds the columns of a tile to the cells at `state`, skipping NaN. The tile holds floats of `bytes`
   * each; its columns come in `quads` of four neighbours, `stride` bytes apart, and its rows lie `pitch`
   * bytes apart. Each column has a cell, or each quad if `folded`, and counts as `seen` samples.
   * It uses the stage as scratch.
   */
  addColumns(
    summary: number,
    tile: number,
    bytes: number,
    quads: number,
    stride: number,
    rows: number,
    pitch: number,
    state: number,
    folded: boolean,
    seen: number,
  ): void;
  /** Writes the means of some pairs of cells of `sums` to `out`, as floats of `bytes` each. */
  takeMeans(state: number, pairs: number, out: number, bytes: number): void;
}

type Column = (cell: Float64Array, x: Floats, at: number, end: number, step: number) => void;

const sums: Column = (cell, x, at, end, step) => {
  let [n, total, error] = [0, 0, 0];
  for (; at < end; at += step) {
    if (Number.isNaN(x[at])) continue;
    const next = total + x[at];
    error += lost(total, x[at], next);
    total = next;
    n++;
  }
  [cell[0], cell[2], cell[3]] = [n, total, error];
};

/** The corrected two-pass algorithm. */
const moments: Column = (cell, x, at, end, step) => {
  sums(cell, x, at, end, step);
  const centre = cell[2] / cell[0];
  let [total, squares] = [0, 0];
  for (; at < end; at += step) {
    if (Number.isNaN(x[at])) continue;
    total += x[at] - centre;
    squares += (x[at] - centre) ** 2;
  }
  [cell[2], cell[3], cell[4]] = [centre, total, squares];
};

const extremes: Column = (cell, x, at, end, step) => {
  let [n, min, max] = [0, Infinity, -Infinity];
  for (; at < end; at += step) {
    if (x[at] < min) min = x[at];
    if (x[at] > max) max = x[at];
    if (!Number.isNaN(x[at])) n++;
  }
  [cell[0], cell[2], cell[3]] = [n, min, max];
};

const COLUMNS: Record<SummaryName, Column> = { sums, moments, extremes };

export function plainColumns(heap: Heap): ColumnKernels {
  const cell = new Float64Array(CELL);
  return {
    takeMeans(state, pairs, out, bytes) {
      const means = bytes === 4 ? heap.f32 : heap.f64;
      for (let k = 0, at = state / 8; k < 2 * pairs; k++, at += CELL) {
        means[out / bytes + k] = totalOf(heap.f64, at) / heap.f64[at];
      }
    },
    addColumns(summary, tile, bytes, quads, stride, rows, pitch, state, folded, seen) {
      const [name, x, step] = [
        SUMMARIES[summary],
        bytes === 4 ? heap.f32 : heap.f64,
        pitch / bytes,
      ];
      cell[1] = seen;
      for (let c = 0; c < 4 * quads; c++) {
        const at = (tile + (c >> 2) * stride) / bytes + (c & 3);
        COLUMNS[name](cell, x, at, at + rows * step, step);
        joinCell(name, heap.f64, state / 8 + (folded ? c >> 2 : c) * CELL, cell, 0);
      }
    },
  };
}

// Feeds blocks of lanes to the column kernels, in tiles that fit the cache.
import type { DType } from "../dtype.js";
import type { ReductionKernel } from "../kernel.js";
import { type Lanes, MAX_CELLS } from "../lanes.js";
import { copyRun } from "../runs.js";
import { STAGE } from "../transpose.js";
import { type Heap, loadKernels } from "../wasm.js";
import { CELL, joinCell, SUMMARIES, type SummaryName } from "./cells.js";
import { type ColumnKernels, plainColumns } from "./columns.plain.js";
import wasm from "./columns.wasm.js";
import { type Floats, liesAcross, load, padded, SKEW } from "./tile.js";

/** The part of a reduction that gathers cells. Several statistics finish the same cells. */
export interface Summary extends Pick<ReductionKernel, "start" | "add" | "merge"> {
  /** The summary that `add` leaves to the column kernels for samples of this dtype, if any. */
  gathers(dtype: DType): SummaryName | undefined;
}

/** What the column kernels gather for a reduction, if it is built on them. */
export const gatheredBy = (kernel: ReductionKernel, dtype: DType): SummaryName | undefined =>
  (kernel as Partial<Summary>).gathers?.(dtype);

export const columnKernels = loadKernels(wasm, plainColumns);

/** Bytes in a row of a tile that is read across lanes. Memory gives shorter runs more slowly. */
const ROW_BYTES = 32768;
/** Rows of such a tile: enough to repay joining its cells, few enough to leave them in the cache. */
const ROWS = 16;
/** Samples of a tile that is read along lanes. */
const SAMPLES = 4096;

// The heap holds a tile, and then the cells of a block.
const TILE = STAGE;
const STATE = TILE + ROWS * (ROW_BYTES + 8 * SKEW);

/** Room for the cells of a block, where the column kernels need not copy them in and out. */
export function cellsInHeap(): Float64Array {
  const { heap } = columnKernels();
  heap.reserve(STATE + 8 * CELL * MAX_CELLS);
  return heap.f64.subarray(STATE / 8, STATE / 8 + CELL * MAX_CELLS);
}

/** The offset is tested first, since a small array has no buffer until it is asked for one. */
const liesIn = (heap: Heap, state: Float64Array): boolean =>
  state.byteOffset > 0 && state.buffer === heap.f64.buffer;

/** A pointer to some cells, which are copied to the heap unless they lie there. */
function pointerTo(state: Float64Array, heap: Heap): number {
  if (liesIn(heap, state)) return state.byteOffset;
  heap.reserve(STATE + 8 * (state.length + 3 * CELL));
  heap.f64.set(state, STATE / 8);
  return STATE;
}

/** Each lane is a column of the tile. */
function addAcross(
  run: ColumnKernels,
  summary: number,
  tile: Floats,
  x: Lanes,
  cells: number,
): void {
  const bytes = tile.BYTES_PER_ELEMENT;
  for (let lane = 0, most = ROW_BYTES / bytes; lane < x.count; lane += most) {
    const columns = Math.min(most, x.count - lane);
    const pitch = padded(columns) + SKEW;
    const state = cells + 8 * CELL * lane;
    for (let first = 0; first < x.length; first += ROWS) {
      const rows = Math.min(ROWS, x.length - first);
      for (let i = 0; i < rows; i++) {
        const start = x.offset + lane * x.laneStride + (first + i) * x.step;
        load(tile, TILE / bytes + i * pitch, x, start, x.laneStride, columns);
      }
      run.addColumns(
        summary,
        TILE,
        bytes,
        padded(columns) / 4,
        4 * bytes,
        rows,
        pitch * bytes,
        state,
        false,
        rows,
      );
    }
  }
}

/** Each lane is folded into four columns of the tile, and filled up with NaN. */
function addAlong(
  run: ColumnKernels,
  summary: number,
  tile: Floats,
  x: Lanes,
  cells: number,
): void {
  const bytes = tile.BYTES_PER_ELEMENT;
  for (let first = 0; first < x.length; first += SAMPLES) {
    const n = Math.min(SAMPLES, x.length - first);
    const stride = padded(n);
    for (let lane = 0, most = Math.floor(SAMPLES / stride); lane < x.count; lane += most) {
      const quads = Math.min(most, x.count - lane);
      for (let k = 0, at = TILE / bytes; k < quads; k++, at += stride) {
        load(tile, at, x, x.offset + (lane + k) * x.laneStride + first * x.step, x.step, n);
        for (let i = n; i < stride; i++) tile[at + i] = NaN;
      }
      const state = cells + 8 * CELL * lane;
      run.addColumns(
        summary,
        TILE,
        bytes,
        quads,
        stride * bytes,
        stride / 4,
        4 * bytes,
        state,
        true,
        n / 4,
      );
    }
  }
}

function summary(name: SummaryName, empty: readonly number[]): Summary {
  const code = SUMMARIES.indexOf(name);
  return {
    gathers: () => name,
    start: () => empty,
    add(state, [x]) {
      const { run, heap } = columnKernels();
      const cells = pointerTo(state, heap);
      const tile = x.dtype === "float32" ? heap.f32 : heap.f64;
      (liesAcross(x) ? addAcross : addAlong)(run, code, tile, x, cells);
      if (!liesIn(heap, state)) copyRun(state, 0, 1, heap.f64, cells / 8, 1, state.length);
    },
    merge(state, later) {
      for (let at = 0; at < state.length; at += CELL) joinCell(name, state, at, later, at);
    },
  };
}

export const sums = summary("sums", [0, 0, 0, 0, 0]);
export const moments = summary("moments", [0, 0, 0, 0, 0]);
export const extremes = summary("extremes", [0, 0, Infinity, -Infinity, 0]);

/** Writes the mean of each cell of `sums` to its lane of float32 or float64. */
export function writeMeans(
  state: Float64Array,
  { storage, dtype, offset, laneStride, count }: Lanes,
): void {
  const { run, heap } = columnKernels();
  const cells = pointerTo(state, heap);
  const means = dtype === "float32" ? heap.f32 : heap.f64;
  // The means may overwrite the cells, each of which is read first and is the longer.
  run.takeMeans(cells, Math.ceil(count / 2), cells, means.BYTES_PER_ELEMENT);
  copyRun(storage, offset, laneStride, means, cells / means.BYTES_PER_ELEMENT, 1, count);
}

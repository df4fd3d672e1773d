import type { ReductionKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { loadKernels } from "../wasm.js";
import { CELL, type ColumnKernels, lost, plainColumns } from "./columns.plain.js";
import wasm from "./columns.wasm.js";
import { liesAcross, load, padded } from "./tile.js";

/** The part of a reduction that gathers cells. Several statistics finish the same cells. */
export type Summary = Pick<ReductionKernel, "start" | "add" | "merge">;

/**
 * Adds `count` cells of `later` to those of `state` from `lane` on, `2 ** fold` to each, apart from the
 * samples seen. Each summary has a loop of its own, so that each is compiled on its own.
 */
type Join = (
  state: Float64Array,
  lane: number,
  later: Float64Array,
  count: number,
  fold: number,
) => void;

const kernels = loadKernels(wasm, plainColumns);

/** The most columns of a tile, whose cells lie before it in the heap. */
const COLUMNS = 1024;
const TILE = COLUMNS * CELL * 8;
/** Rows of a tile that is read across lanes: enough to repay joining its cells, and within the cache. */
const ROWS = 32;
/** Samples of a tile that is read along lanes. */
const SAMPLES = 4096;
/** Added to a row, so that the samples of a column do not compete for one set of the cache. */
const SKEW = 16;

/** Each lane is a column of the tile. */
function addAcross(name: keyof ColumnKernels, join: Join, state: Float64Array, x: Lanes): void {
  const { run, heap } = kernels();
  const tile = x.dtype === "float32" ? heap.f32 : heap.f64;
  const [cells, bytes] = [heap.f64, tile.BYTES_PER_ELEMENT];
  for (let lane = 0; lane < x.count; lane += COLUMNS) {
    const columns = Math.min(COLUMNS, x.count - lane);
    const pitch = padded(columns) + SKEW;
    for (let first = 0; first < x.length; first += ROWS) {
      const rows = Math.min(ROWS, x.length - first);
      for (let i = 0; i < rows; i++) {
        const start = x.offset + lane * x.laneStride + (first + i) * x.step;
        load(tile, TILE / bytes + i * pitch, x, start, x.laneStride, columns);
      }
      run[name](TILE, bytes, padded(columns) / 4, 4 * bytes, rows, pitch * bytes);
      join(state, lane, cells, columns, 0);
    }
  }
}

/** Each lane is folded into four columns of the tile, and filled up with NaN. */
function addAlong(name: keyof ColumnKernels, join: Join, state: Float64Array, x: Lanes): void {
  const { run, heap } = kernels();
  const tile = x.dtype === "float32" ? heap.f32 : heap.f64;
  const [cells, bytes] = [heap.f64, tile.BYTES_PER_ELEMENT];
  for (let first = 0; first < x.length; first += SAMPLES) {
    const n = Math.min(SAMPLES, x.length - first);
    const stride = padded(n);
    const batch = Math.min(COLUMNS / 4, Math.floor(SAMPLES / stride));
    for (let lane = 0; lane < x.count; lane += batch) {
      const quads = Math.min(batch, x.count - lane);
      for (let k = 0, at = TILE / bytes; k < quads; k++, at += stride) {
        load(tile, at, x, x.offset + (lane + k) * x.laneStride + first * x.step, x.step, n);
        for (let i = n; i < stride; i++) tile[at + i] = NaN;
      }
      run[name](TILE, bytes, quads, stride * bytes, stride / 4, 4 * bytes);
      join(state, lane, cells, 4 * quads, 2);
    }
  }
}

function summary(name: keyof ColumnKernels, empty: readonly number[], join: Join): Summary {
  return {
    start: () => empty,
    add(state, [x]) {
      kernels().heap.reserve(TILE + 8 * ROWS * (COLUMNS + SKEW));
      (liesAcross(x) ? addAcross : addAlong)(name, join, state, x);
      for (let at = 0; at < state.length; at += CELL) state[at + 1] += x.length;
    },
    merge(state, later) {
      join(state, 0, later, state.length / CELL, 0);
      for (let at = 0; at < state.length; at += CELL) state[at + 1] += later[at + 1];
    },
  };
}

/** Compensated summation: the rounding errors are summed beside the samples. */
export const sums = summary("sums", [0, 0, 0, 0, 0], (state, lane, later, count, fold) => {
  for (let c = 0, from = 0; c < count; c++, from += CELL) {
    const at = (lane + (c >> fold)) * CELL;
    const sum = state[at + 2] + later[from + 2];
    state[at] += later[from];
    state[at + 3] += later[from + 3] + lost(state[at + 2], later[from + 2], sum);
    state[at + 2] = sum;
  }
});

/** The total of a cell of `sums`. An infinite sum has no error to add. */
export function totalOf(state: Float64Array, at: number): number {
  return Number.isFinite(state[at + 2]) ? state[at + 2] + state[at + 3] : state[at + 2];
}

/** The sum of squared deviations from the mean, for a cell of `moments`. */
export function spreadOf(state: Float64Array, at: number): number {
  return Math.max(0, state[at + 4] - state[at + 3] * (state[at + 3] / state[at]));
}

/**
 * The pairwise update of Chan, Golub and LeVeque. A mean is held as a centre and the deviations from
 * it, so that a large offset in the data costs no digits.
 */
function joinMoments(state: Float64Array, at: number, later: Float64Array, from: number): void {
  const n = state[at];
  const m = later[from];
  if (m === 0) return;
  if (n === 0) {
    state[at] = m;
    for (let i = 2; i < CELL; i++) state[at + i] = later[from + i];
    return;
  }
  const offset = state[at + 3] / n;
  const gap = later[from + 2] - state[at + 2] + (later[from + 3] / m - offset);
  const share = m / (n + m);
  const spread = spreadOf(state, at) + spreadOf(later, from) + gap * gap * n * share;
  const centre = state[at + 2] + (offset + gap * share);
  const rest = lost(state[at + 2], offset + gap * share, centre);
  state[at] = n + m;
  state[at + 2] = centre;
  state[at + 3] = rest * (n + m);
  state[at + 4] = spread + rest * rest * (n + m);
}

export const moments = summary("moments", [0, 0, 0, 0, 0], (state, lane, later, count, fold) => {
  for (let c = 0; c < count; c++) joinMoments(state, (lane + (c >> fold)) * CELL, later, c * CELL);
});

export const extremes = summary(
  "extremes",
  [0, 0, Infinity, -Infinity, 0],
  (state, lane, later, count, fold) => {
    for (let c = 0, from = 0; c < count; c++, from += CELL) {
      const at = (lane + (c >> fold)) * CELL;
      state[at] += later[from];
      if (later[from + 2] < state[at + 2]) state[at + 2] = later[from + 2];
      if (later[from + 3] > state[at + 3]) state[at + 3] = later[from + 3];
    }
  },
);

import { type Heap, type Lanes, loadKernels } from "dimwise/kit";
import { plainSums } from "./sums.plain.js";
import wasm from "./sums.wasm.js";

const kernels = loadKernels(wasm, plainSums);

/** Samples of one lane to a tile. Memory gives long stretches fastest, and these fit the second-level cache. */
const STRETCH = 32_768;
/** Rows of a tile that are summed together: few enough to add without compensation. */
const SPAN = 1024;
/** Rows and columns of a tile across lanes. Deviations need a tall one, to repay pooling their sums. */
const [WIDE, TALL] = [
  [16, 8192],
  [64, 2048],
];
/** A cache line between rows, so that a column does not fall in one cache set. */
const GAP = 16;
const TILE = TALL[0] * (TALL[1] + GAP);

// Places in the heap, counted in float64s.
const OUT = 0;
const RUNS = 5 * WIDE[1];
const WEIGHTS = RUNS + STRETCH / 32;
const SAMPLES = WEIGHTS + TILE;
const END = SAMPLES + TILE;

/** What to sum, and where the sums go. */
export interface Tally {
  readonly skipna: boolean;
  /** Whether squared deviations are wanted. */
  readonly spread: boolean;
  /** Adds to a lane's cell the partial sums at `at`, `at + 4` and so on, as `sumColumns` lists them. */
  absorb(state: Float64Array, lane: number, sums: Float64Array, at: number): void;
}

/** Copies part of a lane to the heap, where `at` counts samples of the width that they are to have. */
function load(
  heap: Heap,
  at: number,
  narrow: boolean,
  from: Lanes,
  lane: number,
  start: number,
  n: number,
): void {
  const first = from.offset + lane * from.laneStride + start;
  if (narrow) heap.f32.set((from.storage as Float32Array).subarray(first, first + n), at);
  else from.read(lane, heap.f64.subarray(at, at + n), start);
}

/** Whether the samples can be copied as they are, and widened only in registers. */
const isNarrow = (x: Lanes): boolean => x.dtype === "float32" && x.step === 1;

/** Lists the runs of rows of weights that are equal, as those of a latitude are, and says if they are long. */
function findRuns({ f64, i32 }: Heap, rows: number): boolean {
  let count = 0;
  for (let first = 0, next = 1; first < rows; first = next++) {
    let at = WEIGHTS + 4 * next;
    while (at < WEIGHTS + 4 * rows && f64[at] === f64[at - 4]) at++;
    next = (at - WEIGHTS) >> 2;
    i32[2 * RUNS + count++] = next - first;
    if (8 * count > rows) return false;
  }
  i32[2 * RUNS + count] = 0;
  return true;
}

/** Takes each lane as a matrix of four columns. Lanes that share their weights share one copy. */
function sumAlong(state: Float64Array, x: Lanes, w: Lanes, tally: Tally): void {
  const { run, heap } = kernels();
  const narrow = isNarrow(x);
  const [samples, pitch] = narrow ? [2 * SAMPLES, 16] : [SAMPLES, 32];
  const shared = w.laneStride === 0;
  for (let start = 0; start < x.length; start += STRETCH) {
    const n = Math.min(STRETCH, x.length - start);
    const rows = Math.ceil(n / 4);
    heap.f64.fill(0, WEIGHTS + n, WEIGHTS + 4 * rows);
    load(heap, WEIGHTS, false, w, 0, start, n);
    const inRuns = narrow && tally.skipna && shared && x.count >= 8 && findRuns(heap, rows);
    for (let lane = 0; lane < x.count; lane++) {
      if (lane > 0 && !shared) load(heap, WEIGHTS, false, w, lane, start, n);
      load(heap, samples, narrow, x, lane, start, n);
      for (let top = 0; top < rows; top += inRuns ? rows : SPAN) {
        heap.f64.fill(0, OUT, OUT + 20);
        if (inRuns) run.sumRuns(8 * SAMPLES, 8 * WEIGHTS, 8 * RUNS, 8 * OUT, tally.spread);
        // prettier-ignore
        else run.sumColumns(8 * SAMPLES + top * pitch, pitch, 8 * WEIGHTS + 32 * top, 32, 0, Math.min(SPAN, rows - top), 1, 8 * OUT, narrow, tally.skipna, tally.spread);
        for (let k = 0; k < 4; k++) tally.absorb(state, lane, heap.f64, OUT + k);
      }
    }
  }
}

/** Takes the lanes as the columns. `x` and `w` are transposed, so that they give rows. */
function sumAcross(state: Float64Array, x: Lanes, w: Lanes, tally: Tally): void {
  const { run, heap } = kernels();
  const narrow = isNarrow(x);
  const [samples, bytes] = narrow ? [2 * SAMPLES, 4] : [SAMPLES, 8];
  const [height, width] = tally.spread ? TALL : WIDE;
  const pitch = width + GAP;
  // Weights that are the same in all columns take four places in a row, and serve every group.
  const shared = w.step === 0;
  const [wPitch, wAcross] = shared ? [4, 0] : [pitch, 32];
  // Totals run on from tile to tile.
  const span = tally.spread ? height : SPAN;
  for (let left = 0; left < x.length; left += width) {
    const n = Math.min(width, x.length - left);
    const groups = Math.ceil(n / 4);
    for (let top = 0; top < x.count; top += height) {
      const rows = Math.min(height, x.count - top);
      for (let row = 0; row < rows; row++) {
        load(heap, samples + row * pitch, narrow, x, top + row, left, n);
        if (!shared) load(heap, WEIGHTS + row * pitch, false, w, top + row, left, n);
        else heap.f64.fill(numberAt(w, top + row), WEIGHTS + 4 * row, WEIGHTS + 4 * row + 4);
      }
      if (top % span === 0) heap.f64.fill(0, OUT, OUT + 20 * groups);
      // prettier-ignore
      run.sumColumns(8 * SAMPLES, bytes * pitch, 8 * WEIGHTS, 8 * wPitch, wAcross, rows, groups, 8 * OUT, narrow, tally.skipna, tally.spread);
      if ((top + rows) % span !== 0 && top + rows < x.count) continue;
      for (let k = 0; k < n; k++)
        tally.absorb(state, left + k, heap.f64, OUT + 5 * k - 4 * (k & 3));
    }
  }
}

const numberAt = (w: Lanes, lane: number): number => Number(w.get(lane, 0));

/** Adds a block of weighted samples to the lanes' cells, reading it in the order that memory has it. */
export function sumBlock(state: Float64Array, x: Lanes, w: Lanes, tally: Tally): void {
  kernels().heap.reserve(8 * END);
  const interleaved = Math.abs(x.laneStride) < Math.abs(x.step) && x.count >= 16;
  if (interleaved || (x.length < 32 && x.count > x.length)) {
    sumAcross(state, x.transposed(), w.transposed(), tally);
  } else sumAlong(state, x, w, tally);
}

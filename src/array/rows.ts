// Feeds many lanes of floats at once to SIMD, as the columns of tiles. Each function here returns whether it
// did the work. Its caller has the plain twin, which gives the same bits and also serves a few lanes.
import { Lanes, partOf } from "./lanes.js";
import wasm from "./rows.wasm.js";
import { copyRun } from "./runs.js";
import { type Floats, padded } from "./statistics/tile.js";
import { loadTile, STAGE, storeTile, tileAt, type Transposer } from "./transpose.js";
import { type KernelModule, loadKernels } from "./wasm.js";

/** The rows of a tile lie `pitch` bytes apart, and hold float64 unless `bytes` says otherwise. */
interface RowKernels extends Transposer {
  /** In each of the `rows` rows after the first, replaces NaN by the number above it. */
  fillDown(tile: number, pitch: number, rows: number, columns: number, bytes: number): void;
  /** Works out `rows` entries of a `Combinations` table, from a tile that starts at position `first`. */
  combine(
    out: number,
    tile: number,
    pitch: number,
    rows: number,
    columns: number,
    table: number,
    first: number,
    fill: number,
  ): void;
  /** Adds each row times its weight to the row at `sums`, and what rounding took to the row after that. */
  addWeighed(
    sums: number,
    tile: number,
    pitch: number,
    rows: number,
    columns: number,
    weights: number,
  ): void;
}

const kernels = loadKernels<RowKernels | undefined>(wasm, () => undefined);

/** Bytes of a tile, whose rows are as long as may be: memory gives shorter runs more slowly. */
const [TILE, ROW] = [2 ** 18, 2 ** 14];
/** Fewer lanes or samples than these do not repay the copies. */
const [FEWEST_LANES, FEWEST_SAMPLES] = [8, 2048];

// The heap holds a list with an entry for each row, and then two tiles.
const LIST = STAGE;
const FIRST = LIST + TILE;
const SECOND = FIRST + 2 * TILE;

/** Whether native copies can move the lanes. */
const isPacked = (x: Lanes): boolean => x.step === 1 || x.laneStride === 1;

/** Hands over a block in strips of lanes, with an empty tile of as many columns. */
function inStrips(
  x: Lanes,
  bytes: 4 | 8,
  visit: (module: KernelModule<RowKernels>, tile: Lanes, lane: number) => void,
): boolean {
  if (x.count < FEWEST_LANES || x.count * x.length < FEWEST_SAMPLES || !isPacked(x)) return false;
  const { run, heap, simd } = kernels();
  if (!run) return false;
  heap.reserve(SECOND + 2 * TILE);
  const whole = Math.max(FEWEST_LANES, Math.floor(TILE / bytes / (x.length + 2)) & ~3);
  const columns = Math.min(padded(x.count), ROW / bytes, x.laneStride === 1 ? Infinity : whole);
  const tile = tileAt(heap, FIRST, bytes, columns, Math.floor(TILE / bytes / columns));
  for (let lane = 0; lane < x.count; lane += columns) {
    visit({ run, heap, simd }, partOf(tile, 0, Math.min(columns, x.count - lane)), lane);
  }
  return true;
}

/** Fills each NaN with the number before it. `last` holds that number for each lane, and is updated. */
export function fillRows(x: Lanes, output: Lanes, last: Float64Array): boolean {
  const bytes = x.dtype === "float32" ? 4 : 8;
  return inStrips(x, bytes, (module, tile, lane) => {
    const { count, offset, step } = tile;
    const [storage, below] = [tile.storage as Floats, partOf(tile, 0, count, 1)];
    storage.set(last.subarray(lane, lane + count), offset);
    for (let first = 0; first < x.length; first += tile.length) {
      const rows = Math.min(tile.length, x.length - first);
      loadTile(module, below, partOf(x, lane, count, first, rows));
      module.run.fillDown(FIRST, bytes * step, rows, count, bytes);
      storeTile(module, below, partOf(output, lane, count, first, rows));
      storage.copyWithin(offset, offset + rows * step, offset + rows * step + count);
    }
    last.set(storage.subarray(offset, offset + count), lane);
  });
}

/** The SIMD form of `combineSamples`. It declines a table that leaps about, and would waste its tiles. */
export function combineRows(x: Lanes, output: Lanes, table: Float64Array, fill: number): boolean {
  let travel = 0;
  for (let at = 4; at < table.length; at += 4) travel += Math.abs(table[at] - table[at - 4]);
  if (travel > 4 * output.length) return false;
  return inStrips(x, 8, (module, tile, lane) => {
    const { count, step, length: room } = tile;
    const results = new Lanes(tile, SECOND / 8, count, 1, room, step);
    for (let i = 0, end = 0; i < output.length; i = end) {
      // Takes as many results as the tile can hold the samples of.
      let low = table[4 * i];
      let high = low;
      for (; end < output.length && end - i < room; end++) {
        const at = table[4 * end];
        if (Math.max(high, at) - Math.min(low, at) + 3 > room) break;
        low = Math.min(low, at);
        high = Math.max(high, at);
      }
      loadTile(module, tile, partOf(x, lane, count, low, Math.min(high + 3, x.length) - low));
      module.heap.f64.set(table.subarray(4 * i, 4 * end), LIST / 8);
      module.run.combine(SECOND, FIRST, 8 * step, end - i, count, LIST, low, fill);
      storeTile(module, results, partOf(output, lane, count, i, end - i));
    }
  });
}

/**
 * Adds the samples times weights that all lanes share to compensated sums, which are the first two
 * numbers of cells of the given size.
 */
export function addWeighedRows(state: Float64Array, cell: number, x: Lanes, w: Lanes): boolean {
  if (w.laneStride !== 0) return false;
  return inStrips(x, 8, (module, tile, lane) => {
    const { count, step } = tile;
    const { f64 } = module.heap;
    for (const k of [0, 1])
      copyRun(f64, SECOND / 8 + k * step, 1, state, lane * cell + k, cell, count);
    for (let first = 0; first < x.length; first += tile.length) {
      const rows = Math.min(tile.length, x.length - first);
      loadTile(module, tile, partOf(x, lane, count, first, rows));
      w.read(0, f64.subarray(LIST / 8, LIST / 8 + rows), first);
      module.run.addWeighed(SECOND, FIRST, 8 * step, rows, count, LIST);
    }
    for (const k of [0, 1])
      copyRun(state, lane * cell + k, cell, f64, SECOND / 8 + k * step, 1, count);
  });
}

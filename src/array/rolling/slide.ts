import { type Lanes, partOf } from "../lanes.js";
import { type Floats, liesAcross, padded } from "../statistics/tile.js";
import { loadTile, pitchOf, STAGE, storeTile, tileAt } from "../transpose.js";
import { loadKernels } from "../wasm.js";
import { plainSlide, SLIDING, TAIL_BYTES } from "./slide.plain.js";
import wasm from "./slide.wasm.js";
import type { Window } from "./window.js";

export type Sliding = (typeof SLIDING)[number];

const kernels = loadKernels(wasm, plainSlide);

/** Samples of a tile, if the window allows: with its results and tails it fits the second-level cache. */
const SAMPLES = 2 ** 14;
/** The most samples of one block, to which a long window may grow a tile to keep its rows wide. */
const MOST = 2 ** 18;
const COLUMNS = 4096;

/** The longest window whose scratch is sure to fit. */
export const MAX_WIDTH = 2 ** 22;

/** One of the `SLIDING` statistics of each window, for dtypes that float64 holds. */
export function rollFast(name: Sliding, x: Lanes, output: Lanes, window: Window, ddof = 0): void {
  const module = kernels();
  const { run, heap } = module;
  const { after, minPeriods } = window;
  const width = window.before + after + 1;
  const bytes = x.dtype === "float32" && output.dtype === "float32" ? 4 : 8;
  const most = liesAcross(x) ? Math.max(4, Math.min(COLUMNS, MOST / width) & ~3) : 4;
  const columns = Math.min(most, padded(x.count));
  const pitch = pitchOf(columns);
  const blocks = Math.max(1, Math.floor(SAMPLES / (width * columns)));
  const rows = blocks * width;
  const tile = STAGE + columns * width * TAIL_BYTES;
  const out = tile + rows * pitch * bytes;
  heap.reserve(out + rows * pitch * bytes);
  const [samples, results] = [tile, out].map((at) => tileAt(heap, at, bytes, columns, rows));
  const storage = samples.storage as Floats;

  for (let lane = 0; lane < x.count; lane += columns) {
    const count = Math.min(columns, x.count - lane);
    heap.f64.fill(0, STAGE / 8, tile / 8);
    // The window that ends at row `i` belongs to `i - after`, so the lane is run on into missing samples.
    for (let first = 0; first < x.length + after; first += rows) {
      const end = Math.min(rows, x.length + after - first);
      const given = Math.max(0, Math.min(rows, x.length - first));
      loadTile(module, samples, partOf(x, lane, count, first, given));
      storage.fill(NaN, samples.offset + given * pitch, samples.offset + end * pitch);
      run.slide(
        SLIDING.indexOf(name),
        tile,
        out,
        STAGE,
        bytes,
        padded(count) / 4,
        pitch * bytes,
        width,
        Math.ceil(end / width),
        minPeriods,
        ddof,
      );
      const skip = Math.min(end, Math.max(0, after - first));
      const done = partOf(output, lane, count, first + skip - after, end - skip);
      storeTile(module, partOf(results, 0, count, skip), done);
    }
  }
}

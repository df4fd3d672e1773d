// Moves lanes of any layout in and out of a tile: a matrix in a heap, with a column for each lane.
import { Lanes, partOf } from "./lanes.js";
import { copyRun } from "./runs.js";
import { type Floats, liesAcross, padded, SKEW } from "./statistics/tile.js";
import type { Heap, KernelModule } from "./wasm.js";

/** What a module needs in order to be given tiles. A plain twin does without. */
export interface Transposer {
  /** Transposes a matrix of floats of `bytes` each, whose rows lie `pitch` bytes apart. */
  transpose?(
    to: number,
    toPitch: number,
    from: number,
    pitch: number,
    rows: number,
    columns: number,
    bytes: number,
  ): void;
}

/** Samples that are transposed at a time. */
const STAGED = 2 ** 14;
/** Bytes at the start of the heap, through which lanes pass on their way to or from a tile. */
export const STAGE = 8 * STAGED;

/** The samples from one row of a tile to the next. */
export const pitchOf = (columns: number): number => padded(columns) + (columns > SKEW ? SKEW : 0);

/** A tile of floats of `bytes` each, at a pointer into a heap that has room for it. */
export function tileAt(heap: Heap, at: number, bytes: 4 | 8, columns: number, rows: number): Lanes {
  const floats =
    bytes === 4
      ? ({ storage: heap.f32, dtype: "float32" } as const)
      : ({ storage: heap.f64, dtype: "float64" } as const);
  return new Lanes(floats, at / bytes, columns, 1, rows, pitchOf(columns));
}

/** Copies one block of lanes to another of its shape, a lane at a time, or at once if both are packed. */
export function copyLanes(to: Lanes, from: Lanes): void {
  const packed = (x: Lanes): boolean => x.laneStride === x.length * x.step;
  const [count, n] = packed(to) && packed(from) ? [1, to.count * to.length] : [to.count, to.length];
  for (let k = 0; k < count; k++) {
    const start = from.offset + k * from.laneStride;
    copyRun(to.storage, to.offset + k * to.laneStride, to.step, from.storage, start, from.step, n);
  }
}

/**
 * Copies lanes to the top left of a tile, or back from there. Lanes that each lie in one piece go whole
 * through the stage, since a native copy and a SIMD transposition take a fraction of a strided loop's time.
 */
function move({ run }: KernelModule<Transposer>, tile: Lanes, x: Lanes, inward: boolean): void {
  const copy = (inside: Lanes, outside: Lanes): void =>
    inward ? copyLanes(inside, outside) : copyLanes(outside, inside);
  if (!run.transpose || x.step !== 1 || x.laneStride === 1) {
    const part = partOf(tile, 0, x.count, 0, x.length);
    if (liesAcross(x)) copy(part.transposed(), x.transposed());
    else copy(part, x);
    return;
  }
  const bytes = (tile.storage as Floats).BYTES_PER_ELEMENT;
  const pitch = bytes * tile.step;
  for (let first = 0; first < x.length; first += STAGED / 4) {
    const n = Math.min(STAGED / 4, x.length - first);
    for (let lane = 0, most = (STAGED / n) & ~3; lane < x.count; lane += most) {
      const count = Math.min(most, x.count - lane);
      const at = bytes * (tile.offset + lane) + first * pitch;
      if (!inward) run.transpose(0, bytes * n, at, pitch, n, count, bytes);
      copy(new Lanes(tile, 0, count, n, n, 1), partOf(x, lane, count, first, n));
      if (inward) run.transpose(at, pitch, 0, bytes * n, count, n, bytes);
    }
  }
}

/** Copies lanes, of a dtype that float64 holds, to the top left of a tile. */
export function loadTile(module: KernelModule<Transposer>, tile: Lanes, x: Lanes): void {
  move(module, tile, x, true);
}

/** Fills lanes from the top left of a tile. */
export function storeTile(module: KernelModule<Transposer>, tile: Lanes, output: Lanes): void {
  move(module, tile, output, false);
}

import type { Transposer } from "../transpose.js";
import type { Heap } from "../wasm.js";

/** The statistics that `slide` knows, in the order of their codes. */
export const SLIDING = ["sum", "mean", "count", "min", "max", "var", "std"] as const;

/** Bytes that the tails take for each row of a block and each column. */
export const TAIL_BYTES = 32;

export interface SlideKernels extends Transposer {
  /**
   * A statistic of the last `width` rows at each row of a tile, by the method of van Herk, Gil and
   * Werman: a window is the head of the block that it ends in and the tail of the one before.
   *
   * The tile has `blocks` blocks of `width` rows, `pitch` bytes apart, each of `quads` times four floats of
   * `bytes` each. Results go to `out`, which is laid out alike, and are NaN where fewer than `least` samples
   * are not NaN. `tails` carries the last block's tails to the next call, and starts as zeros.
   */
  slide(
    statistic: number,
    tile: number,
    out: number,
    tails: number,
    bytes: number,
    quads: number,
    pitch: number,
    width: number,
    blocks: number,
    least: number,
    ddof: number,
  ): void;
}

// A run of samples is four numbers: their count; their sum or extreme; and for a variance, one of the
// samples and the sum of squares. Both sums are then of deviations from that sample.

function extend(name: string, run: Float64Array, x: number): void {
  if (Number.isNaN(x)) return;
  if (name === "min") run[1] = run[0] > 0 ? Math.min(run[1], x) : x;
  else if (name === "max") run[1] = run[0] > 0 ? Math.max(run[1], x) : x;
  else if (name !== "var" && name !== "std") run[1] += x;
  else {
    if (run[0] === 0) run[2] = x;
    run[1] += x - run[2];
    run[3] += (x - run[2]) ** 2;
  }
  run[0]++;
}

function join(
  name: string,
  head: Float64Array,
  tails: Float64Array,
  at: number,
  ddof: number,
): number {
  const [m, n] = [tails[at], head[0] + tails[at]];
  if (name === "count") return n;
  if (name === "sum" || name === "mean")
    return (head[1] + tails[at + 1]) / (name === "sum" ? 1 : n);
  if (name === "min" || name === "max") {
    return m === 0 ? head[1] : m === n ? tails[at + 1] : Math[name](head[1], tails[at + 1]);
  }
  const gap = m === 0 || m === n ? 0 : tails[at + 2] - head[2];
  const sum = head[1] + tails[at + 1] + m * gap;
  const squares = head[3] + tails[at + 3] + gap * (2 * tails[at + 1] + m * gap);
  const variance = n > ddof ? Math.max(0, squares - sum * (sum / n)) / (n - ddof) : NaN;
  return name === "std" ? Math.sqrt(variance) : variance;
}

export function plainSlide(heap: Heap): SlideKernels {
  const run = new Float64Array(4);
  return {
    slide(statistic, tile, out, tails, bytes, quads, pitch, width, blocks, least, ddof) {
      const [name, x, { f64 }] = [SLIDING[statistic], bytes === 4 ? heap.f32 : heap.f64, heap];
      const [step, toOut] = [pitch / bytes, (out - tile) / bytes];
      for (let column = 0; column < 4 * quads; column++) {
        const kept = (tails + column * width * TAIL_BYTES) / 8;
        for (let block = 0, at = tile / bytes + column; block < blocks; block++) {
          run.fill(0);
          for (let r = 0; r < width; r++, at += step) {
            extend(name, run, x[at]);
            x[at + toOut] =
              run[0] + f64[kept + 4 * r] < least ? NaN : join(name, run, f64, kept + 4 * r, ddof);
          }
          run.fill(0);
          for (let r = width - 1; r >= 0; r--) {
            f64.set(run, kept + 4 * r);
            extend(name, run, x[at - (width - r) * step]);
          }
        }
      }
    },
  };
}

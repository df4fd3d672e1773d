// Any reduction over sliding windows, at a cost that does not depend on their length, by the method
// of van Herk, Gil and Werman. The lane is cut into blocks as long as the window, so that each window
// is the tail of one block and the head of the next. Nothing is ever subtracted, so nothing cancels.
import { copyInto, take } from "../copy.js";
import { DenseArray } from "../dense.js";
import type { Call, ReductionKernel } from "../kernel.js";
import { Lanes, MAX_LANES, partOf } from "../lanes.js";
import { fillCells } from "../reduce.js";
import { indexDense, permuteDense, reshapeDense } from "../views.js";
import { arrayOf, maskSparse, type Window } from "./window.js";

/** The cells that are held at once, if the window allows. */
const CELLS = 2 ** 15;

/** The results for `blocks` blocks from `first` on, as [position in its block, block, lane, result]. */
function mergeBlocks(
  { kernel, params }: Call<ReductionKernel>,
  inputs: readonly DenseArray[],
  output: DenseArray,
  { before, after }: Window,
  first: number,
  blocks: number,
): DenseArray {
  const [length, lanes, each] = output.shape;
  const width = before + after + 1;
  const sampleAt = (slot: number): number =>
    first - before + (slot % (blocks + 1)) * width + Math.floor(slot / (blocks + 1));
  const samples = new Int32Array(width * (blocks + 1)).map((_, slot) => sampleAt(slot));
  const inside = samples.map((i) => Math.min(length - 1, Math.max(0, i)));
  const tiles = inputs.map((a) => take(a, 0, inside));
  const cell = kernel.start(
    params,
    inputs.map((a) => a.dtype),
  );
  const [block, row] = [lanes * cell.length, (blocks + 1) * lanes];
  const tails = new Float64Array(samples.length * block);
  fillCells(tails, cell);
  for (let done = 0; done < width * row; done += MAX_LANES) {
    const count = Math.min(MAX_LANES, width * row - done);
    const state = tails.subarray(done * cell.length, (done + count) * cell.length);
    kernel.add(
      state,
      tiles.map((tile) => new Lanes(tile, done, count, 1, 1, 1)),
      params,
    );
  }
  samples.forEach((i, slot) => {
    if (i !== inside[slot]) fillCells(tails.subarray(slot * block, (slot + 1) * block), cell);
  });
  const singles = tails.slice();
  const rowOf = (cells: Float64Array, r: number, skip: number): Float64Array =>
    cells.subarray((r * (blocks + 1) + skip) * block, (r * (blocks + 1) + skip + blocks) * block);
  for (let r = width - 2; r >= 0; r--)
    kernel.merge(rowOf(tails, r, 0), rowOf(tails, r + 1, 0), params);

  const results = new DenseArray(output.dtype, [width, blocks, lanes, each]);
  const head = new Float64Array(blocks * block);
  fillCells(head, cell);
  for (let r = 0; r < width; r++) {
    const window = rowOf(tails, r, 0);
    kernel.merge(window, head, params);
    kernel.finish(
      window,
      new Lanes(results, r * results.strides[0], blocks * lanes, each, each, 1),
      params,
    );
    kernel.merge(head, rowOf(singles, r, 1), params);
  }
  return results;
}

export function rollByMerging(
  call: Call<ReductionKernel>,
  inputs: readonly Lanes[],
  output: Lanes,
  window: Window,
): void {
  const { length, count } = inputs[0];
  const width = window.before + window.after + 1;
  const blocks = Math.min(
    Math.ceil(length / width),
    MAX_LANES,
    Math.max(8, Math.floor(CELLS / width / count)),
  );
  const batch = Math.max(1, Math.floor(Math.min(MAX_LANES / blocks, CELLS / (blocks * width))));
  for (let start = 0; start < count; start += batch) {
    const [target, ...sources] = [output, ...inputs].map((x) =>
      partOf(x, start, Math.min(batch, count - start)),
    );
    const from = sources.map((x) => permuteDense(arrayOf(x, [length]), [1, 0]));
    const to = permuteDense(arrayOf(target, [length, output.length / length]), [1, 0, 2]);
    for (let first = 0; first < length; first += blocks * width) {
      const n = Math.min(blocks * width, length - first);
      const results = mergeBlocks(call, from, to, window, first, Math.ceil(n / width));
      const inOrder = reshapeDense(permuteDense(results, [1, 0, 2, 3]), [
        results.shape[1] * width,
        ...to.shape.slice(1),
      ]);
      copyInto(
        indexDense(to, [{ start: first, step: 1, length: n }]),
        indexDense(inOrder, [{ start: 0, step: 1, length: n }]),
      );
    }
    maskSparse(sources[0], target, window);
  }
}

import type { Lanes } from "dimwise/core";

const PIECE = 1024;
const scratch: Float64Array[] = [];

/** Hands over each lane of a block a piece at a time, as the first `n` numbers of one list to an input. */
export function forEachPiece(
  inputs: readonly Lanes[],
  visit: (lane: number, pieces: readonly Float64Array[], n: number) => void,
): void {
  const [{ count, length }] = inputs;
  while (scratch.length < inputs.length) scratch.push(new Float64Array(PIECE));
  for (let start = 0; start < length; start += PIECE) {
    for (let lane = 0; lane < count; lane++) {
      for (let k = 0; k < inputs.length; k++) {
        if (lane === 0 || inputs[k].laneStride !== 0) inputs[k].read(lane, scratch[k], start);
      }
      visit(lane, scratch, Math.min(PIECE, length - start));
    }
  }
}

/** Writes one result for each cell of `size` numbers. */
export function writeCells(output: Lanes, size: number, result: (cell: number) => number): void {
  const results = new Float64Array(output.count);
  for (let k = 0; k < results.length; k++) results[k] = result(k * size);
  output.transposed().write(0, results);
}

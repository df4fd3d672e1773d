import type { Lanes } from "dimwise/core";

const PIECE = 1024;
const scratch: Float64Array[] = [];

/** Hands over each lane of a block a piece at a time: `n` samples of each input, complex ones interleaved. */
export function forEachPiece(
  inputs: readonly Lanes[],
  visit: (lane: number, pieces: readonly Float64Array[], n: number) => void,
): void {
  const [{ count, length }] = inputs;
  const pieces = inputs.map(({ dtype }, k) =>
    (scratch[k] ??= new Float64Array(2 * PIECE)).subarray(
      0,
      dtype === "complex128" ? undefined : PIECE,
    ),
  );
  for (let start = 0; start < length; start += PIECE) {
    for (let lane = 0; lane < count; lane++) {
      for (let k = 0; k < inputs.length; k++) {
        if (lane === 0 || inputs[k].laneStride !== 0) inputs[k].read(lane, pieces[k], start);
      }
      visit(lane, pieces, Math.min(PIECE, length - start));
    }
  }
}

/** Writes one result for each cell of `size` numbers. */
export function writeCells(output: Lanes, size: number, result: (cell: number) => number): void {
  const results = new Float64Array(output.count);
  for (let k = 0; k < results.length; k++) results[k] = result(k * size);
  output.transposed().write(0, results);
}

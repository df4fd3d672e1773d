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

/** Works out the result of a cell. Unlike a closure's, its compiled code lasts from one call to the next. */
export type CellResult = (state: Float64Array, cell: number, parameter: number) => number;

/** Writes one result for each cell of `size` numbers. */
export function writeCells(
  output: Lanes,
  state: Float64Array,
  size: number,
  result: CellResult,
  parameter: number,
): void {
  const { storage, offset, count, laneStride } = output;
  for (let k = 0; k < count; k++)
    storage[offset + k * laneStride] = result(state, k * size, parameter);
}

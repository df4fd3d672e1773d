import { Lanes } from "./lanes.js";
import { liesAcross } from "./statistics/tile.js";

/** Lanes to a slab where each lies on its own: few enough for the cache to follow them all. */
const APART = 8;

/**
 * Cuts blocks of floats into slabs of at most `most` real lanes, for a loop that takes one position
 * of every lane before the next. Complex lanes give their real parts, and then their imaginary ones.
 */
export function eachSlab(
  x: Lanes,
  output: Lanes,
  visit: (x: Lanes, output: Lanes) => void,
  most = x.count,
): void {
  const width = x.dtype === "complex128" ? 2 : 1;
  const lanes = liesAcross(x) ? most : Math.min(most, APART);
  for (let lane = 0; lane < x.count; lane += lanes) {
    const count = Math.min(lanes, x.count - lane);
    for (let part = 0; part < width; part++) {
      const slabOf = ({ storage, dtype, offset, laneStride, length, step }: Lanes): Lanes =>
        new Lanes(
          { storage, dtype: width === 2 ? "float64" : dtype },
          width * (offset + lane * laneStride) + part,
          count,
          width * laneStride,
          length,
          width * step,
        );
      visit(slabOf(x), slabOf(output));
    }
  }
}

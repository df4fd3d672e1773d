import type { Lanes } from "./lanes.js";
import { combineRows } from "./rows.js";
import { eachSlab } from "./slabs.js";
import type { Floats } from "./statistics/tile.js";

/**
 * Four numbers for each result: the position of a sample, its coefficient, and those of the next two
 * samples' differences from it. Differences keep a large offset harmless. A coefficient of 0 removes its
 * term, even a missing one, and a first one that is infinite asks for the fill value.
 */
export type Combinations = Float64Array;

function combinePlainly(x: Lanes, output: Lanes, table: Combinations, fill: number): void {
  const y = x.storage as Floats;
  const out = output.storage as Floats;
  const { count, step, laneStride } = x;
  const outStride = output.laneStride;
  for (let i = 0; i < output.length; i++) {
    const c0 = table[4 * i + 1];
    const c1 = table[4 * i + 2];
    const c2 = table[4 * i + 3];
    let at = x.offset + table[4 * i] * step;
    let to = output.offset + i * output.step;
    for (let k = 0; k < count; k++, at += laneStride, to += outStride) {
      const base = y[at];
      let sum = c0 === 0 ? 0 : c0 * base;
      if (c1 !== 0) sum += c1 * (y[at + step] - base);
      if (c2 !== 0) sum += c2 * (y[at + 2 * step] - base);
      out[to] = c0 === Infinity ? fill : sum;
    }
  }
}

/** Fills lanes of real or complex floats with combinations of neighbouring samples. */
export function combineSamples(x: Lanes, output: Lanes, table: Combinations, fill = NaN): void {
  if (x.dtype !== "complex128" && combineRows(x, output, table, fill)) return;
  eachSlab(x, output, (slab, out) => combinePlainly(slab, out, table, fill));
}

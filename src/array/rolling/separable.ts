// Windows over several dimensions, for the statistics that can be taken along one at a time.
import { copyInto } from "../copy.js";
import type { DenseArray } from "../dense.js";
import type { LaneKernel } from "../kernel.js";
import { type Lanes, partOf } from "../lanes.js";
import { mapLanesDense } from "../map-lanes.js";
import type { Shape } from "../shape.js";
import { rollFast, type Sliding } from "./slide.js";
import { arrayOf, type Reach } from "./window.js";

/** Samples that are taken at a time, if a lane has fewer. */
const BATCH = 2 ** 15;

function pass(name: Sliding, a: DenseArray, axis: number, reach: Reach): DenseArray {
  const window = { ...reach, minPeriods: name === "min" || name === "max" ? 1 : 0 };
  const kernel: LaneKernel = {
    name,
    dtype: () => "float64",
    run: ([x], output) => rollFast(name, x, output, window),
  };
  return mapLanesDense({ kernel, params: null }, [a], axis);
}

/** Fills the output and returns `true`, or returns `false` if these samples need another method. */
export function rollSeparably(
  name: Sliding,
  x: Lanes,
  output: Lanes,
  shape: Shape,
  reaches: readonly Reach[],
  minPeriods: number,
): boolean {
  if (name === "var" || name === "std") return false;
  const summed = name === "sum" || name === "mean";
  const batch = Math.ceil(BATCH / x.length);
  for (let lane = 0; lane < x.count; lane += batch) {
    const count = Math.min(batch, x.count - lane);
    let values = arrayOf(partOf(x, lane, count), shape);
    let counts = values;
    for (const [d, reach] of reaches.entries()) {
      // Opposite infinities have made a NaN, which the next pass would skip.
      if (summed && d > 0 && (values.storage as Float64Array).includes(NaN)) return false;
      counts = pass(d === 0 ? "count" : "sum", counts, d + 1, reach);
      values = name === "count" ? counts : pass(summed ? "sum" : name, values, d + 1, reach);
    }
    const [results, n] = [values.storage, counts.storage] as Float64Array[];
    for (let i = 0; i < n.length; i++) {
      if (n[i] < minPeriods) results[i] = NaN;
      else if (name === "mean") results[i] /= n[i];
    }
    copyInto(arrayOf(partOf(output, lane, count), shape), values);
  }
  return true;
}

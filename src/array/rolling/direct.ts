// Any summary over windows of any rank, each computed on its own from a view.
import { copyInto } from "../copy.js";
import { DenseArray } from "../dense.js";
import type { SummaryCall } from "../kernel.js";
import { Lanes } from "../lanes.js";
import { mapLanesDense } from "../map-lanes.js";
import { reduceDense } from "../reduce.js";
import { type Shape, sizeOf, unravel } from "../shape.js";
import { setMissing } from "../statistics/pick.js";
import { countKernel } from "../statistics/real.js";
import { indexDense, type Range, reshapeDense } from "../views.js";
import { arrayOf, type Reach, windowAt } from "./window.js";

/** The most samples, over all its windows, that one step may have to copy. */
const STEP = 2 ** 20;

/** Neighbouring positions whose windows are equally long, and the first one's window. */
interface Stretch {
  readonly positions: Range;
  readonly window: Range;
}

function stretchesOf(size: number, reach: Reach, most: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0, length; start < size; start += length) {
    length = start < reach.before ? 1 : Math.max(1, Math.min(most, size - reach.after - start));
    stretches.push({ positions: { start, step: 1, length }, window: windowAt(start, size, reach) });
  }
  return stretches;
}

/** A view of overlapping windows, as [lane, ...positions, ...samples of a window]. */
function windowsOf(a: DenseArray, stretches: readonly Stretch[]): DenseArray {
  const { shape, strides, offset } = indexDense(a, [
    undefined,
    ...stretches.map((each) => each.window),
  ]);
  const counts = stretches.map((each) => each.positions.length);
  return a.view(
    [shape[0], ...counts, ...shape.slice(1)],
    [...strides, ...strides.slice(1)],
    offset,
  );
}

export function rollDirectly(
  call: SummaryCall,
  inputs: readonly Lanes[],
  output: Lanes,
  shape: Shape,
  reaches: readonly Reach[],
  minPeriods: number,
): void {
  const rank = shape.length;
  const arrays = inputs.map((x) => arrayOf(x, shape));
  const target = arrayOf(output, [...shape, output.length / sizeOf(shape)]);
  const samples = output.count * sizeOf(reaches.map(({ before, after }) => before + after + 1));
  const most = Math.ceil((STEP / samples) ** (1 / rank));
  const all = shape.map((size, d) => stretchesOf(size, reaches[d], most));
  const grid = all.map((each) => each.length);
  const axes = shape.map((_, d) => rank + 1 + d);
  for (let step = 0; step < sizeOf(grid); step++) {
    const stretches = unravel(step, grid).map((at, d) => all[d][at]);
    const to = indexDense(target, [undefined, ...stretches.map((each) => each.positions)]);
    const windows = arrays.map((a) => windowsOf(a, stretches));
    const length = sizeOf(stretches.map((each) => each.window.length));
    const asLanes = (a: DenseArray): DenseArray =>
      reshapeDense(a, [...a.shape.slice(0, rank + 1), length]);
    // The kernel's own dtype may have no missing value, so it is given the output's.
    const kernel = { ...call.kernel, dtype: () => output.dtype };
    const computed =
      length < minPeriods
        ? new DenseArray(output.dtype, to.shape)
        : "add" in kernel
          ? reduceDense({ kernel, params: call.params }, windows, axes)
          : mapLanesDense({ kernel, params: call.params }, windows.map(asLanes), rank + 1);
    const results = reshapeDense(computed, to.shape);
    const each = to.shape[rank + 1];
    const lanes = new Lanes(results, 0, results.size / each, each, each, 1);
    const counts = reduceDense(
      { kernel: countKernel, params: { skipna: true } },
      [windows[0]],
      axes,
    ).storage as Float64Array;
    counts.forEach((count, k) => {
      if (count < minPeriods) for (let j = 0; j < each; j++) setMissing("rolling", lanes, k, j);
    });
    copyInto(to, results);
  }
}

import type { Groups } from "../array/groups.js";
import { type Call, type ReductionKernel, resultDType } from "../array/kernel.js";
import { broadcastShapes, replaceAxis } from "../array/shape.js";
import { type AxisIndex, isRange } from "../array/views.js";
import { onAxis } from "../backend/groups.js";
import { chunkLimit, costOf, layoutOf, moveOrder } from "./layout.js";
import { ChunkedArray, nameOf } from "./chunked-array.js";
import { chunkSizeOf, longestOf, regular } from "./grid.js";
import { index } from "./select.js";

/** Reduces over some axes; with `groups`, each group on its own, so that their axis stays. */
export function reduce(
  call: Call<ReductionKernel>,
  inputs: readonly ChunkedArray[],
  axes: readonly number[],
  groups?: Groups,
): ChunkedArray {
  const { kernel, params } = call;
  const full = broadcastShapes(inputs.map((input) => input.shape));
  // Pieces follow each other in row-major order only if a single reduced axis is cut.
  const inner = kernel.ordered ? axes.filter((d) => full[d] > 1).slice(1) : [];
  const layout = layoutOf(inputs, full, (d) => (inner.includes(d) ? [0, full[d]] : undefined));
  const kept = [...full.keys()].filter((d) => !axes.includes(d) || d === groups?.axis);
  const dtypes = inputs.map((input) => input.dtype);
  const extra = kernel.shape?.(params) ?? [];
  const isCut = axes.some((d) => layout.grid[d].length > 2) && axes.every((d) => full[d] > 0);
  const cell = kernel.start(params, dtypes);
  const grid = kept.map((d) => {
    const across = chunkSizeOf(kept.filter((other) => other !== d).map((k) => layout.grid[k]));
    // With a result that spans a backward sweep, its columns are done one by one and not side by
    // side, so that few of them have states at any time.
    const isSwept = layout.order?.axis === d && layout.order.serial && layout.order.reversed;
    const isSmall = across * full[d] * cell.length <= chunkSizeOf(layout.grid) / 4;
    if (isSwept && isCut && isSmall && !groups) return [0, full[d]];
    if (d !== groups?.axis) return layout.grid[d];
    return regular(
      groups.count,
      Math.max(longestOf(layout.grid[d]), Math.floor(chunkLimit(inputs) / across)),
    );
  });

  const folds = isCut || groups !== undefined;
  const reducing = { call, axes, groups, derived: { full, kept, ...layout } };
  return new ChunkedArray({
    name: nameOf(call),
    dtype: resultDType(call, dtypes),
    grid: [...grid, ...extra.map((length) => [0, length])],
    inputs,
    operation: { kind: folds ? "fold" : "reduce", ...reducing },
    // The chunks of a fold are cached, so to later steps it is as cheap as data in memory.
    cost: folds ? 0 : costOf(inputs),
    order: moveOrder(layout.order, (d) => kept.indexOf(d)),
    remake: (others) => reduce(call, others, axes, groups),
  });
}

/**
 * Takes a few neighbours among groups that follow each other, as those of a resampling do, by
 * reducing only their samples. Gives nothing for any other selection or array.
 */
export function indexGroups(
  { recipe: { operation, inputs } }: ChunkedArray,
  indexes: readonly AxisIndex[],
): ChunkedArray | undefined {
  if (operation.kind !== "fold" || !operation.groups) return undefined;
  const { axis, codes, count } = operation.groups;
  const place = operation.derived.kept.indexOf(axis);
  const taken = indexes[place];
  const range = typeof taken === "number" ? { start: taken, step: 1, length: 1 } : taken;
  if (!isRange(range) || range.step !== 1 || range.length === 0 || 2 * range.length > count) {
    return undefined;
  }
  const isTaken = (code: number): boolean =>
    code >= range.start && code < range.start + range.length;
  const start = codes.findIndex(isTaken);
  const own = codes.subarray(start, codes.findLastIndex(isTaken) + 1);
  if (!own.every(isTaken)) return undefined;
  const samples = onAxis(axis, { start, step: 1, length: own.length });
  const groups = { axis, codes: own.map((code) => code - range.start), count: range.length };
  const narrow = reduce(
    operation.call,
    inputs.map((input) => index(input, samples)),
    operation.axes,
    groups,
  );
  return index(narrow, replaceAxis(indexes, place, typeof taken === "number" ? 0 : undefined));
}

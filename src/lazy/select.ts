import { replaceAxis } from "../array/shape.js";
import { type AxisIndex, indexedShape, isRange, type Range } from "../array/views.js";
import { layoutOf, moveOrder, viewCost } from "./blockwise.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { ChunkedArray } from "./chunked-array.js";
import {
  along,
  type Borders,
  bordersAt,
  chunkAt,
  chunksOf,
  intersect,
  longestOf,
  product,
  type Region,
  regular,
  touched,
  wholeOf,
} from "./grid.js";

/** Positions along an axis that are taken from one stretch of it. */
interface Pick {
  readonly start: number;
  readonly end: number;
  /** The positions, counted from `start`. */
  readonly index: number | Range | number[];
  /** Where they go among all that are picked. */
  readonly at: number;
  readonly length: number;
}

/** A range is cut where it crosses a border. */
function rangeBorders({ start, step, length }: Range, borders: Borders): Borders {
  const cuts = borders.map((at) => Math.ceil((at - (step < 0 ? 1 : 0) - start) / step));
  return bordersAt(step < 0 ? cuts.reverse() : cuts, length);
}

function pickRange(range: Range, borders: Borders): Pick[] {
  const { step } = range;
  const last = range.start + step * (range.length - 1);
  const [low, high] = [Math.min(range.start, last), Math.max(range.start, last)];
  const crossed = borders.slice(chunkAt(borders, low), chunkAt(borders, high) + 1);
  const cuts = Math.abs(step) === 1 ? [0, range.length] : rangeBorders(range, crossed);
  return cuts.slice(1).map((next, i) => {
    const [at, length] = [cuts[i], next - cuts[i]];
    const ends = [range.start + at * step, range.start + (next - 1) * step];
    const start = Math.min(...ends);
    const index = { start: ends[0] - start, step, length };
    return { start, end: Math.max(...ends) + 1, index, at, length };
  });
}

/** Picks listed positions chunk by chunk, and says how to put them back in order if that upsets it. */
function pickList(list: readonly number[], borders: Borders): { picks: Pick[]; back?: number[] } {
  const byChunk = new Map<number, number[]>();
  list.forEach((position, i) => {
    const chunk = chunkAt(borders, position);
    if (!byChunk.get(chunk)?.push(i)) byChunk.set(chunk, [i]);
  });
  const back = list.map(() => 0);
  let done = 0;
  const picks = [...byChunk.values()].map((members) => {
    const positions = members.map((i) => list[i]);
    const start = positions.reduce((a, b) => Math.min(a, b));
    const end = positions.reduce((a, b) => Math.max(a, b)) + 1;
    const [index, at] = [positions.map((position) => position - start), done];
    for (const i of members) back[i] = done++;
    return { start, end, index, at, length: members.length };
  });
  return back.every((at, i) => at === i) ? { picks } : { picks, back };
}

/** Indexes each axis on its own, asking only for the chunks that hold a chosen element. */
export function index(input: ChunkedArray, given: readonly AxisIndex[]): ChunkedArray {
  const { dtype, recipe } = input;
  const indexes = input.shape.map((length, d) => given[d] ?? { start: 0, step: 1, length });
  const kept = [...indexes.keys()].filter((d) => typeof indexes[d] !== "number");
  const grid = kept.map((d) => {
    const each = indexes[d] as Range | ArrayLike<number>;
    const borders = input.grid[d];
    return isRange(each) ? rangeBorders(each, borders) : regular(each.length, longestOf(borders));
  });

  const make = (task: TaskBuilder, region: Region): Ref => {
    const axes = indexes.map((each, d): { picks: Pick[]; back?: number[] } => {
      if (typeof each === "number") {
        return { picks: [{ start: each, end: each + 1, index: 0, at: 0, length: 1 }] };
      }
      const [from, length] = [region.origin[kept.indexOf(d)], region.shape[kept.indexOf(d)]];
      if (!isRange(each)) {
        const list = Array.from({ length }, (_, i) => each[from + i]);
        return pickList(list, input.grid[d]);
      }
      const range = { start: each.start + from * each.step, step: each.step, length };
      return { picks: pickRange(range, input.grid[d]) };
    });
    const take = (block: Ref, by: readonly AxisIndex[]): Ref =>
      task.add({ op: "index", indexes: by.map((each) => each ?? null) }, [block], {
        dtype,
        shape: indexedShape(block.shape, by),
      });
    const parts = [...product(axes.map((axis) => axis.picks))].map((picks) => ({
      region: { origin: kept.map((d) => picks[d].at), shape: kept.map((d) => picks[d].length) },
      make() {
        const origin = picks.map((pick) => pick.start);
        const shape = picks.map((pick) => pick.end - pick.start);
        const by = picks.map((pick) => pick.index);
        return take(task.block(input, { origin, shape }), by);
      },
    }));
    const picked = task.assemble(dtype, wholeOf(region.shape), parts);
    const back = kept.map((d) => axes[d].back);
    return back.some(Boolean) ? take(picked, back) : picked;
  };

  const ordered = recipe.order && indexes[recipe.order.axis];
  const order = moveOrder(recipe.order, (axis) => kept.indexOf(axis));
  const turned = isRange(ordered) && ordered.step < 0;
  return new ChunkedArray({
    name: "isel",
    dtype,
    grid,
    inputs: [input],
    details: { indexes },
    cost: viewCost(input, grid),
    order: order && { ...order, reversed: order.reversed !== turned },
    make,
    remake: ([other]) => index(other, given),
  });
}

export function concatenate(all: readonly ChunkedArray[], axis: number): ChunkedArray {
  const { dtype } = all[0];
  const inputs = all.filter((input) => input.shape[axis] > 0);
  const starts = [0];
  for (const input of inputs) starts.push(starts[starts.length - 1] + input.shape[axis]);
  const length = starts[inputs.length];
  const { grid, order } = layoutOf(all, replaceAxis(all[0].shape, axis, 1), (d) =>
    d === axis ? [0, 1] : undefined,
  );
  const cuts = inputs.flatMap((input, k) => input.grid[axis].map((at) => starts[k] + at));
  const swept = all.find(({ recipe }) => recipe.order?.serial)?.recipe.order;
  const joined = replaceAxis(grid, axis, bordersAt(cuts, length));
  return new ChunkedArray({
    name: "concat",
    dtype,
    grid: joined,
    inputs: all,
    details: { axis },
    cost: all.reduce((sum, input) => sum + input.recipe.cost, 0),
    order: swept ?? order,
    make(task, region) {
      const pieces = touched(
        replaceAxis(
          joined.map((b) => [0, b[b.length - 1]]),
          axis,
          starts,
        ),
        region,
      );
      const parts = [...chunksOf(pieces)].map((piece) => {
        const part = intersect(piece, region);
        const k = chunkAt(starts, piece.origin[axis]);
        const start = part.origin[axis] - starts[k];
        const own = along(part, axis, start, start + part.shape[axis]);
        return { region: part, make: () => task.block(inputs[k], own) };
      });
      return task.assemble(dtype, region, parts);
    },
    remake: (others) => concatenate(others, axis),
  });
}

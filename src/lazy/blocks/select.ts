import { replaceAxis } from "../../array/shape.js";
import { type AxisIndex, indexedShape, isRange, type Range } from "../../array/views.js";
import type { Ref, TaskBuilder } from "../builder.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { Borders } from "../grid.js";
import type { OperationOf } from "../operation.js";
import {
  along,
  chunkAt,
  chunksOf,
  intersect,
  product,
  type Region,
  touched,
  wholeOf,
} from "../region.js";
import { rangeBorders } from "../select.js";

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

/** A region of a selection, which asks only for the chunks that hold a chosen element. */
export function selectedBlock(
  task: TaskBuilder,
  { dtype, recipe }: ChunkedArray,
  region: Region,
  { indexes }: OperationOf<"index">,
): Ref {
  const [input] = recipe.inputs;
  const kept = [...indexes.keys()].filter((d) => typeof indexes[d] !== "number");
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
}

/** A region of a concatenation, from the inputs that it touches. */
export function joinedBlock(
  task: TaskBuilder,
  { dtype, shape, recipe }: ChunkedArray,
  region: Region,
  { axis, derived: { filled, borders } }: OperationOf<"concatenate">,
): Ref {
  const uncut = shape.map((length): Borders => [0, length]);
  const parts = [...chunksOf(touched(replaceAxis(uncut, axis, borders), region))].map((piece) => {
    const part = intersect(piece, region);
    const input = recipe.inputs[filled[chunkAt(borders, piece.origin[axis])]];
    const start = part.origin[axis] - piece.origin[axis];
    const own = along(part, axis, start, start + part.shape[axis]);
    return { region: part, make: () => task.block(input, own) };
  });
  return task.assemble(dtype, region, parts);
}

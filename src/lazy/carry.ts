import type { DenseArray, NDArray } from "../array/dense.js";
import type { Carry } from "../array/kernel.js";
import { replaceAxis, sizeOf } from "../array/shape.js";
import type { Block } from "./blockwise.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { Checkpoints, RECENT } from "./checkpoints.js";
import { bytesIn, ChunkedArray, type Recipe } from "./chunked-array.js";
import { along, type Borders, chunkAt, keyOf, lengthOf, longestOf, type Region } from "./grid.js";
import type { Run } from "./run.js";

type Direction = "forward" | "backward";
type States = Partial<Record<Direction, Ref>>;

/** With fewer states than this to a column, sweeping again would cost more than the work itself. */
const FEWEST_STATES = 8;

/** Joins each piece that is too short to a neighbour. */
function lengthen(borders: Borders, least: number): Borders {
  const kept = [0];
  const total = lengthOf(borders);
  for (const at of borders)
    if (at - kept[kept.length - 1] >= least && total - at >= least) kept.push(at);
  return [...kept, total];
}

/**
 * Runs a kernel that carries a state along an axis that is cut in pieces. Any piece can be computed
 * from the states at its borders. In the right order each task leaves the state that the next one
 * needs; otherwise a sweep over the input finds it. So a zero-phase filter reads its input twice:
 * forward for states alone, and then backward for the results.
 */
export function carried(
  recipe: Omit<Recipe, "make">,
  axis: number,
  { size, direction, minLength = 1 }: Carry,
  blockFor: (lanes: Region, start: number, end: number) => Block,
): ChunkedArray {
  const { name, dtype, inputs } = recipe;
  const borders = lengthen(recipe.grid[axis], Math.max(1, minLength));
  const count = borders.length - 1;
  /** The sweep that gives the results. */
  const last = direction === "forward" ? "forward" : "backward";
  /** The pieces that a sweep has seen on reaching a piece, and the other way round. */
  const mirror = (way: Direction, n: number): number => (way === "forward" ? n : count - 1 - n);
  const stateOf = (lanes: Region): NDArray => ({
    dtype: "float64",
    shape: [sizeOf(lanes.shape) * size],
  });

  /** Works with the states of one sweep along a column. */
  async function withStates<T>(
    run: Run,
    lanes: Region,
    way: Direction,
    use: (states: Checkpoints) => T | Promise<T>,
  ): Promise<T> {
    const key = `${array.id}:${way}:${keyOf(lanes)}`;
    const advance = async (seen: number, state?: DenseArray): Promise<DenseArray> => {
      const [next] = await run.values(name, (task) => {
        const given = state && { [way]: task.loan(state, () => state) };
        return [compute(task, lanes, mirror(way, seen), { ...given }, way, true)[way]];
      });
      return next;
    };
    const states = run.cache.get(key, name, 0, () => {
      const bytes = bytesIn(stateOf(lanes));
      const allLanes = sizeOf(replaceAxis(array.shape, axis, 1));
      const room = Math.floor(run.strategy.stateBytes / (8 * size * allLanes)) - RECENT;
      const made: Checkpoints = new Checkpoints(Math.max(room, FEWEST_STATES), advance, (held) => {
        run.cache.set(key, made, held * bytes);
      });
      return made;
    });
    const result = await use(states);
    if (run.cache.done(key)) states.clear();
    return result;
  }

  /** Adds the steps that take the sweep `way` over one piece. States that are not given are fetched. */
  function compute(
    task: TaskBuilder,
    lanes: Region,
    piece: number,
    given: States,
    way: Direction,
    stateOnly: boolean,
  ): Record<Direction | "block", Ref> {
    const [start, end] = [borders[piece], borders[piece + 1]];
    const { action, needs, scratch } = blockFor(lanes, start, end);
    const args = inputs.map((input, k) => task.block(input, needs[k]));
    const like = stateOf(lanes);
    const [forward, backward] = (["forward", "backward"] as const).map((side) => {
      const seen = mirror(side, piece);
      const matters = side === way || (side === "forward" && direction === "both");
      if (!matters || seen === 0) return task.add({ op: "empty" }, [], like);
      const fetch = (): Ref =>
        task.loan(like, () => withStates(task.run, lanes, side, (all) => all.get(seen)));
      return task.add({ op: "copy" }, [given[side] ?? fetch()], like);
    });
    const step = { ...action, carries: true, stateOnly: stateOnly && way === "forward" };
    const { shape } = along(lanes, axis, start, end);
    const block = task.add(step, [...args, forward, backward], { dtype, shape }, scratch);
    return { block, forward, backward };
  }

  function make(task: TaskBuilder, region: Region): Ref {
    const lanes = along(region, axis, 0, 1);
    const start = region.origin[axis];
    const first = chunkAt(borders, start);
    const length = chunkAt(borders, start + region.shape[axis] - 1) - first + 1;
    const pieces = Array.from({ length }, (_, i) => first + i);
    let given: States = {};
    const parts = (last === "forward" ? pieces : pieces.reverse()).map((piece) => ({
      region: along(region, axis, borders[piece], borders[piece + 1]),
      make() {
        const { block, [last]: state } = compute(task, lanes, piece, given, last, false);
        const seen = mirror(last, piece) + 1;
        given = { [last]: state };
        if (seen < count && Math.abs(piece - pieces[length - 1]) < RECENT) {
          task.output(state, (value) =>
            withStates(task.run, lanes, last, (all) => all.offer(seen, value)),
          );
        }
        return block;
      },
    }));
    return task.assemble(dtype, region, parts);
  }

  const array = new ChunkedArray({
    ...recipe,
    grid: replaceAxis(recipe.grid, axis, borders),
    order: { axis, reversed: last === "backward", serial: true },
    carries: (8 * size) / bytesIn({ dtype, shape: [longestOf(borders)] }),
    make,
  });
  return array;
}

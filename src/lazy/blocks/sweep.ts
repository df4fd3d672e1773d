import type { DenseArray, NDArray } from "../../array/dense.js";
import { replaceAxis, sizeOf } from "../../array/shape.js";
import type { Part, Ref, TaskBuilder } from "../builder.js";
import { Checkpoints, RECENT } from "../checkpoints.js";
import { bytesIn, type ChunkedArray } from "../chunked-array.js";
import type { Borders } from "../grid.js";
import type { OperationOf } from "../operation.js";
import { along, chunkAt, keyOf, type Region } from "../region.js";
import type { Run } from "../run.js";
import { onSamples } from "./lanes.js";

type Direction = "forward" | "backward";
type States = Partial<Record<Direction, Ref>>;

/** With fewer states than this to a column, sweeping again would cost more than the work itself. */
const FEWEST_STATES = 8;

/**
 * Some lanes of a kernel that carries a state along an axis that is cut in pieces. Any piece can be
 * computed from the states at its borders. In the right order each task leaves the state that the next
 * one needs; otherwise a sweep over the input finds it. So a zero-phase filter reads its input twice:
 * forward for states alone, and then backward for the results.
 */
class Column {
  readonly #borders: Borders;
  readonly #count: number;
  readonly #state: NDArray;

  constructor(
    private readonly run: Run,
    private readonly array: ChunkedArray,
    private readonly operation: OperationOf<"sweep">,
    private readonly lanes: Region,
  ) {
    this.#borders = array.grid[operation.axis];
    this.#count = this.#borders.length - 1;
    this.#state = { dtype: "float64", shape: [sizeOf(lanes.shape) * operation.derived.size] };
  }

  /** The pieces that hold the samples from `start` to `end`, in the order of the last sweep. */
  parts(task: TaskBuilder, start: number, end: number): Part[] {
    const { axis, derived } = this.operation;
    const borders = this.#borders;
    const way = derived.direction === "forward" ? "forward" : "backward";
    const first = chunkAt(borders, start);
    const length = chunkAt(borders, end - 1) - first + 1;
    const pieces = Array.from({ length }, (_, i) => first + i);
    let given: States = {};
    return (way === "forward" ? pieces : pieces.reverse()).map((piece, i) => ({
      region: along(this.lanes, axis, borders[piece], borders[piece + 1]),
      make: () => {
        const { block, [way]: state } = this.#cross(task, piece, given, way, false);
        const seen = this.#mirror(way, piece) + 1;
        given = { [way]: state };
        if (seen < this.#count && length - i <= RECENT) {
          task.output(state, (value) => this.#withStates(way, (all) => all.offer(seen, value)));
        }
        return block;
      },
    }));
  }

  /** The pieces that a sweep has seen on reaching a piece, and the other way round. */
  #mirror(way: Direction, n: number): number {
    return way === "forward" ? n : this.#count - 1 - n;
  }

  /** Adds the steps that take a sweep over one piece. States that are not given are fetched. */
  #cross(
    task: TaskBuilder,
    piece: number,
    given: States,
    way: Direction,
    stateOnly: boolean,
  ): Record<Direction | "block", Ref> {
    const { operation, lanes } = this;
    const { dtype, inputs } = this.array.recipe;
    const [start, end, like] = [this.#borders[piece], this.#borders[piece + 1], this.#state];
    const { action, needs, scratch } = onSamples(inputs, operation, lanes, start, end);
    const args = inputs.map((input, k) => task.block(input, needs[k]));
    const [forward, backward] = (["forward", "backward"] as const).map((side) => {
      const seen = this.#mirror(side, piece);
      const matters =
        side === way || (side === "forward" && operation.derived.direction === "both");
      if (!matters || seen === 0) return task.add({ op: "empty" }, [], like);
      const fetch = (): Promise<DenseArray> => this.#withStates(side, (all) => all.get(seen));
      return task.add({ op: "copy" }, [given[side] ?? task.loan(like, fetch)], like);
    });
    const step = { ...action, carries: true, stateOnly: stateOnly && way === "forward" };
    const { shape } = along(lanes, operation.axis, start, end);
    const block = task.add(step, [...args, forward, backward], { dtype, shape }, scratch);
    return { block, forward, backward };
  }

  /** Runs a task that only takes a state across the next piece. */
  async #advance(way: Direction, seen: number, state?: DenseArray): Promise<DenseArray> {
    const [next] = await this.run.values(this.array.recipe.name, (task) => {
      const given = state ? { [way]: task.loan(state, () => state) } : {};
      return [this.#cross(task, this.#mirror(way, seen), given, way, true)[way]];
    });
    return next;
  }

  /** Works with the states of one sweep, which the run's cache holds. */
  async #withStates<T>(way: Direction, use: (all: Checkpoints) => T | Promise<T>): Promise<T> {
    const [{ cache, strategy }, { array, operation }] = [this.run, this];
    const key = `${array.id}:${way}:${keyOf(this.lanes)}`;
    const all = cache.get(key, array.recipe.name, 0, () => {
      const allLanes = sizeOf(replaceAxis(array.shape, operation.axis, 1));
      const fitting = Math.floor(strategy.stateBytes / (8 * operation.derived.size * allLanes));
      const made: Checkpoints = new Checkpoints(
        Math.max(fitting - RECENT, FEWEST_STATES),
        (seen, state) => this.#advance(way, seen, state),
        (held) => cache.set(key, made, held * bytesIn(this.#state)),
      );
      return made;
    });
    const result = await use(all);
    if (cache.done(key)) all.clear();
    return result;
  }
}

export function sweptBlock(
  task: TaskBuilder,
  array: ChunkedArray,
  region: Region,
  operation: OperationOf<"sweep">,
): Ref {
  const { axis } = operation;
  const column = new Column(task.run, array, operation, along(region, axis, 0, 1));
  const start = region.origin[axis];
  return task.assemble(array.dtype, region, column.parts(task, start, start + region.shape[axis]));
}

import type { DenseArray, NDArray } from "../array/dense.js";
import type { Groups } from "../array/groups.js";
import type { Call, ReductionKernel } from "../array/kernel.js";
import { replaceAxis, sizeOf } from "../array/shape.js";
import { operandRegion } from "./blockwise.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { bytesIn, type ChunkedArray } from "./chunked-array.js";
import { along, chunkSizeOf, type Grid, linesOf, type Order, type Region } from "./grid.js";
import type { Run } from "./run.js";

/** A reduction over several chunks: tasks summarise some each, and their states are merged. */
export interface Fold {
  readonly call: Call<ReductionKernel>;
  readonly axes: readonly number[];
  /** The operands' axes that the result has. */
  readonly kept: readonly number[];
  readonly groups: Groups | undefined;
  /** The pieces that the operands are taken in. */
  readonly grid: Grid;
  readonly order: Order | undefined;
}

/** A task takes enough pieces to have this many samples for each number of its states. */
const SAMPLES_PER_STATE = 8;
/** ...but no more pieces than this, so that it stays short. */
const MOST_PIECES = 32;

const foldOf = ({ recipe }: ChunkedArray): Fold => recipe.make as Fold;

/** A piece of the operands, and which of the result chunk's groups its positions fall in. */
interface Piece {
  readonly region: Region;
  readonly grouping?: { readonly codes: number[]; readonly present: number[] };
}

/** The part of a region that lies in the groups from `first` up to `last`, if any does. */
function trim(region: Region, { axis, codes }: Groups, first: number, last: number): Piece[] {
  const isIn = (code: number): boolean => code >= first && code < last;
  const own = codes.subarray(region.origin[axis], region.origin[axis] + region.shape[axis]);
  const [start, end] = [own.findIndex(isIn), own.findLastIndex(isIn) + 1];
  if (start < 0) return [];
  const present = [...new Set(own.filter(isIn))].sort((a, b) => a - b);
  const ranks = new Map(present.map((code, rank) => [code, rank]));
  const grouping = {
    codes: Array.from(own.subarray(start, end), (code) => ranks.get(code) ?? -1),
    present: present.map((code) => code - first),
  };
  const at = region.origin[axis];
  return [{ region: along(region, axis, at + start, at + end), grouping }];
}

/** The same chunk of each of a family of reductions, from one pass over their input. */
export async function foldChunk(
  run: Run,
  family: readonly ChunkedArray[],
  chunk: Region,
): Promise<DenseArray[]> {
  const { name } = family[0].recipe;
  const { axes, kept, groups, grid, order } = foldOf(family[0]);
  const place = groups ? kept.indexOf(groups.axis) : -1;
  const sweep = order?.serial && axes.includes(order.axis) ? order : undefined;
  const extent = (k: number): [number, number] => [
    chunk.origin[k],
    chunk.origin[k] + chunk.shape[k],
  ];
  const pieces = grid.map((borders, d) => (axes.includes(d) ? borders : extent(kept.indexOf(d))));
  const members = family.map((array) => {
    const { call } = foldOf(array);
    const { inputs } = array.recipe;
    const dtypes = inputs.map((input) => input.dtype);
    const cell = call.kernel.start(call.params, dtypes);
    const like: NDArray = {
      dtype: "float64",
      shape: [...chunk.shape.slice(0, kept.length), cell.length],
    };
    return { array, call, inputs, dtypes, like };
  });
  const bytes = members.reduce((sum, { like }) => sum + bytesIn(like), 0);

  const summarise = (batch: readonly Piece[]): Promise<DenseArray[]> =>
    run.values(name, (task) => {
      const states = members.map(({ call, dtypes, like }): Ref | undefined =>
        groups || batch.length === 0
          ? task.add({ op: "start", call, dtypes }, [], like)
          : undefined,
      );
      for (const { region, grouping } of batch) {
        members.forEach(({ call, inputs, like }, k) => {
          const args = inputs.map((input) => task.block(input, operandRegion(input, region)));
          const { codes = [], present = [] } = grouping ?? {};
          const listed = groups && { axis: groups.axis, codes, count: present.length };
          const shape = groups ? replaceAxis(like.shape, place, present.length) : like.shape;
          // Grouping may copy the samples, to lay each group's side by side.
          const scratch = groups ? args.reduce((sum, arg) => sum + bytesIn(arg), 0) : 0;
          const action = { op: "summarise", call, axes, groups: listed } as const;
          const later = task.add(action, args, { ...like, shape }, scratch);
          const places = groups && { axis: place, positions: present };
          const before = states[k];
          states[k] = before
            ? task.add({ op: "merge", call, places }, [before, later], like)
            : later;
        });
      }
      return states as Ref[];
    });

  const give = (task: TaskBuilder, states: DenseArray): Ref => task.input(states, () => states);
  const merge = (
    earlier?: DenseArray[],
    later?: DenseArray[],
  ): Promise<DenseArray[] | undefined> =>
    earlier && later
      ? run.values(name, (task) =>
          members.map(({ call, like }, k) =>
            task.add({ op: "merge", call }, [give(task, earlier[k]), give(task, later[k])], like),
          ),
        )
      : Promise.resolve(earlier ?? later);

  /** Pieces of a sweep get a task each, one after another; others share one. */
  function* lines(): Generator<Piece[][]> {
    const wanted = Math.ceil((SAMPLES_PER_STATE * bytes) / 8 / chunkSizeOf(pieces));
    let batch: Piece[] = [];
    for (const regions of linesOf(pieces, sweep)) {
      const line = regions
        .filter((region) => sizeOf(region.shape) > 0)
        .flatMap((region) => (groups ? trim(region, groups, ...extent(place)) : [{ region }]));
      if (sweep) yield line.map((piece) => [piece]);
      else if (batch.push(...line) >= Math.min(Math.max(1, wanted), MOST_PIECES)) {
        yield [batch];
        batch = [];
      }
    }
    if (batch.length > 0) yield [batch];
  }

  const all = [...lines()];
  return run.holding(bytes * (Math.min(all.length, run.width) + 1), async () => {
    let total: DenseArray[] | undefined;
    await run.each(
      all,
      async (line) => {
        let sum: DenseArray[] | undefined;
        for (const batch of line) {
          const states = await summarise(batch);
          sum = await (sweep?.reversed ? merge(states, sum) : merge(sum, states));
        }
        return sum;
      },
      async (sum) => void (total = await merge(total, sum)),
    );
    const states = total ?? (await summarise([]));
    return run.values(name, (task) =>
      members.map(({ array: { dtype }, call }, k) =>
        task.add({ op: "finish", call }, [give(task, states[k])], { dtype, shape: chunk.shape }),
      ),
    );
  });
}

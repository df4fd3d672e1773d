// A reduction over several chunks: tasks summarise some each, and their states are merged.
import type { DenseArray, NDArray } from "../array/dense.js";
import { replaceAxis } from "../array/shape.js";
import type { Ref, TaskBuilder } from "./builder.js";
import { bytesIn, type ChunkedArray } from "./chunked-array.js";
import type { Reducing } from "./operation.js";
import { type Piece, piecesOf } from "./pieces.js";
import { operandRegion, type Region } from "./region.js";
import type { Run } from "./run.js";
import { countOf, type Places } from "./states.js";

/** The states of each member of a family. */
type States = readonly DenseArray[];

const foldOf = ({ recipe }: ChunkedArray): Reducing => recipe.operation as Reducing;

const give = (task: TaskBuilder, states: DenseArray): Ref => task.input(states, () => states);

/** Gives states that nothing needs after the task. */
const spend = (task: TaskBuilder, states: DenseArray): Ref => task.loan(states, () => states);

/** The same chunk of each of a family of reductions, from one pass over their input. */
export async function foldChunk(
  run: Run,
  family: readonly ChunkedArray[],
  chunk: Region,
): Promise<DenseArray[]> {
  const { name } = family[0].recipe;
  const fold = foldOf(family[0]);
  const [{ axes }, { kept, order }] = [fold, fold.derived];
  const members = family.map((array) => {
    const { call } = foldOf(array);
    const { inputs } = array.recipe;
    const dtypes = inputs.map((input) => input.dtype);
    const cell = call.kernel.start(call.params, dtypes);
    const shape = [...chunk.shape.slice(0, kept.length), cell.length];
    const like: NDArray = { dtype: "float64", shape };
    return { dtype: array.dtype, call, inputs, dtypes, like };
  });
  const bytes = members.reduce((sum, { like }) => sum + bytesIn(like), 0);

  /** Adds the steps that give the states of one piece, for the places that it bears on. */
  const summarise = (task: TaskBuilder, { region, groups, places }: Piece): Ref[] =>
    members.map(({ call, inputs, like: { dtype, shape } }) => {
      const args = inputs.map((input) => task.block(input, operandRegion(input, region)));
      const own = places ? replaceAxis(shape, places.axis, countOf(places)) : shape;
      // Grouping may copy the samples, to lay each group's side by side.
      const scratch = groups ? args.reduce((sum, arg) => sum + bytesIn(arg), 0) : 0;
      return task.add(
        { op: "summarise", call, axes, groups },
        args,
        { dtype, shape: own },
        scratch,
      );
    });

  const start = (task: TaskBuilder): Ref[] =>
    members.map(({ call, dtypes, like }) => task.add({ op: "start", call, dtypes }, [], like));

  /** Adds the steps that merge later states into earlier ones, if there are any. */
  const merge = (
    task: TaskBuilder,
    earlier: Ref[] | undefined,
    later: Ref[],
    places?: Places,
  ): Ref[] =>
    (earlier ?? (places && start(task)))?.map((states, k) =>
      task.add({ op: "merge", call: members[k].call, places }, [states, later[k]], states),
    ) ?? later;

  const mergeHere = async (
    earlier: States | undefined,
    later: States,
    places?: Places,
  ): Promise<States> => {
    if (!earlier && !places) return later;
    return run.values(name, (task) => {
      const sums = earlier?.map((states) => give(task, states));
      return merge(
        task,
        sums,
        later.map((states) => spend(task, states)),
        places,
      );
    });
  };

  const inOneTask = (batch: Iterable<Piece>): Promise<States> =>
    run.values(name, (task) => {
      let states: Ref[] | undefined;
      for (const piece of batch) states = merge(task, states, summarise(task, piece), piece.places);
      return states ?? start(task);
    });

  /** Each piece of a sweep needs the state that the task before it leaves. */
  const inTurn = async (line: Iterable<Piece>): Promise<States> => {
    let sum: States | undefined;
    for (const piece of line) {
      const states = await run.values(name, (task) => summarise(task, piece));
      sum =
        order?.reversed && axes.includes(order.axis) && sum
          ? await mergeHere(await mergeHere(undefined, states, piece.places), sum)
          : await mergeHere(sum, states, piece.places);
    }
    return sum ?? inOneTask([]);
  };

  const { lines, serial } = piecesOf(fold, chunk, bytes);
  return run.holding(bytes, async () => {
    let total: States | undefined;
    const add = async (states: States): Promise<void> => {
      total = await mergeHere(total, states);
    };
    await run.each(lines, serial ? inTurn : inOneTask, add, bytes);
    const states = total ?? (await inOneTask([]));
    return run.values(name, (task) =>
      members.map(({ dtype, call }, k) =>
        task.add({ op: "finish", call }, [spend(task, states[k])], { dtype, shape: chunk.shape }),
      ),
    );
  });
}

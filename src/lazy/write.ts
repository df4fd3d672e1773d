import type { Ref, TaskBuilder } from "./builder.js";
import type { ChunkedArray } from "./chunked-array.js";
import { groupRelated } from "./families.js";
import { bordersAt, type Grid, lengthOf, regular } from "./grid.js";
import { release } from "./loans.js";
import { chunksOf, keyOf, linesOf, type Region, touched } from "./region.js";
import type { Run } from "./run.js";
import type { ChunkSink } from "./storage.js";

/** A lazy array on its way to a sink. */
export interface Target {
  readonly array: ChunkedArray;
  readonly sink: ChunkSink;
  /** The chunks that an earlier run has written, by `keyOf`. */
  readonly written?: ReadonlySet<string>;
}

const gridOfSink = ({ array, sink }: Target): Grid | undefined =>
  sink.chunks?.map((chunk, d) => regular(array.shape[d], chunk));

/** The array's chunks, with each border moved to the nearest of the sink's. */
function gridOfTasks({ array, sink: { chunks } }: Target): Grid {
  if (!chunks) return array.grid;
  return array.grid.map((borders, d) => {
    const cuts = borders.slice(0, -1).map((at) => Math.round(at / chunks[d]) * chunks[d]);
    return bordersAt(cuts, lengthOf(borders));
  });
}

/** The target, with the chunks that its sink has already. */
export async function withWritten(target: Target, signal?: AbortSignal): Promise<Target> {
  const grid = gridOfSink(target);
  if (!grid || !target.sink.has || target.array.size === 0) return target;
  const written = new Set<string>();
  for (const chunk of chunksOf(grid)) {
    signal?.throwIfAborted();
    if (await target.sink.has(chunk.origin)) written.add(keyOf(chunk));
  }
  return { ...target, written };
}

function addWrites(task: TaskBuilder, target: Target, region: Region, chunks: Region[]): void {
  const { array, sink } = target;
  const block = task.block(array, region);
  const writeFrom = (to: TaskBuilder, from: Ref): [] => {
    for (const chunk of chunks) {
      const part = to.crop(from, region, chunk);
      to.add({ op: "write", sink, origin: chunk.origin }, [part], part, sink.scratch);
    }
    return [];
  };
  if (sink.description || !task.run.sends) writeFrom(task, block);
  else {
    // The copy shares storage with nothing else, so its buffer can serve a later task.
    task.output(task.add({ op: "copy" }, [block], block), async (value) => {
      await task.run.values(task.name, (own) =>
        writeFrom(
          own,
          own.input(value, () => value),
        ),
      );
      release(value);
    });
  }
}

/** Computes every chunk that is missing. With `together`, targets that share work share tasks. */
export function writeAll(run: Run, targets: readonly Target[], together: boolean): Promise<void> {
  const full = targets.filter(({ array }) => array.size > 0);
  const groups = together
    ? groupRelated(
        full,
        (target) => target.array,
        (target) => JSON.stringify([gridOfTasks(target), target.array.recipe.order]),
      )
    : full.map((target) => [target]);

  function* lines(): Generator<() => Promise<void>> {
    for (const group of groups) {
      const { name, order } = group[0].array.recipe;
      const stored = group.map(gridOfSink);
      const write = async (region: Region): Promise<void> => {
        const missing = stored.map((grid, k) =>
          (grid ? [...chunksOf(touched(grid, region))] : [region]).filter(
            (chunk) => !group[k].written?.has(keyOf(chunk)),
          ),
        );
        if (missing.every((chunks) => chunks.length === 0)) return;
        await run.values(name, (task) => {
          missing.forEach(
            (chunks, k) => chunks.length && addWrites(task, group[k], region, chunks),
          );
          return [];
        });
      };
      for (const line of linesOf(gridOfTasks(group[0]), order)) {
        yield async () => {
          for (const region of line) await write(region);
        };
      }
    }
  }
  return run.each(lines(), (line) => line());
}

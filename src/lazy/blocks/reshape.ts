import type { Ref, TaskBuilder } from "../builder.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { Regrouping } from "../operation.js";
import { along, type Region, wholeOf } from "../region.js";
import { regroups } from "../reshape.js";

/** A region of a reshaped array is cut from the whole rows of the input that hold its own. */
export function reshapedBlock(
  task: TaskBuilder,
  { dtype, shape, recipe }: ChunkedArray,
  region: Region,
  runs: readonly Regrouping[],
): Ref {
  const [input] = recipe.inputs;
  const as = (block: Ref, to: Region): Ref =>
    task.add({ op: "reshape" }, [block], { dtype, shape: to.shape });
  let [needs, covers] = [wholeOf(input.shape), wholeOf(shape)];
  let [given, wanted] = [wholeOf(runs.map(() => 0)), wholeOf(runs.map(() => 0))];
  runs.forEach(({ from, to }, k) => {
    const [start, end] = [region.origin[to.axis], region.origin[to.axis] + region.shape[to.axis]];
    const first = Math.floor((start * to.width) / from.width);
    const last = Math.ceil((end * to.width) / from.width);
    needs = along(needs, from.axis, first, last);
    given = along(given, k, first * from.width, last * from.width);
    wanted = along(wanted, k, start * to.width, end * to.width);
    covers = along(covers, to.axis, start, end);
  });
  let block = task.block(input, needs);
  if (regroups(runs)) block = task.crop(as(block, given), given, wanted);
  return task.crop(as(block, covers), covers, region);
}

import type { Ref, TaskBuilder } from "../builder.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { Region } from "../region.js";
import type { Action } from "../task.js";

/** The one action that gives a region. */
export interface Block {
  readonly action: Action;
  /** The region of each input that it takes. */
  readonly needs: readonly Region[];
  /** The region that it gives, if that is more than was asked. */
  readonly covers?: Region;
  readonly scratch?: number | undefined;
}

/** A region as one action on a region of each input. */
export function blockwise(
  task: TaskBuilder,
  { dtype, recipe }: ChunkedArray,
  region: Region,
  { action, needs, covers = region, scratch }: Block,
): Ref {
  const args = recipe.inputs.map((input, k) => task.block(input, needs[k]));
  const block = task.add(action, args, { dtype, shape: covers.shape }, scratch);
  return task.crop(block, covers, region);
}

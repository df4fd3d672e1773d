import { ancestry } from "./ancestry.js";
import type { ChunkedArray } from "./chunked-array.js";
import { isUncut } from "./leaves.js";

/**
 * Groups the items that are of one kind and have some data in common. Done in the same tasks, they
 * share the work on it.
 */
export function groupRelated<Item>(
  items: readonly Item[],
  arrayOf: (item: Item) => ChunkedArray,
  kindOf: (item: Item) => string,
): Item[][] {
  const groups: Item[][] = [];
  const byKind = new Map<string, Map<ChunkedArray, Item[]>>();
  for (const item of items) {
    const kind = kindOf(item);
    const byData = byKind.get(kind) ?? new Map<ChunkedArray, Item[]>();
    byKind.set(kind, byData);
    const data = ancestry([arrayOf(item)]).filter((a) => a.depth === 0 && !isUncut(a));
    const group = data.map((each) => byData.get(each)).find(Boolean) ?? [];
    if (group.push(item) === 1) groups.push(group);
    for (const each of data) byData.set(each, group);
  }
  return groups;
}

/** For each reduction, those that can be taken in the same pass over their input. */
export function familiesOf(arrays: readonly ChunkedArray[]): Map<ChunkedArray, ChunkedArray[]> {
  // Two reductions with equally many before them cannot depend on each other.
  const passes = new Map<ChunkedArray, number>();
  const kinds = new Map<ChunkedArray, string>();
  for (const array of arrays) {
    const { inputs, operation } = array.recipe;
    const before = inputs.reduce((most, input) => Math.max(most, passes.get(input) ?? 0), 0);
    passes.set(array, operation.kind === "fold" ? before + 1 : before);
    if (operation.kind !== "fold") continue;
    const [{ axes, groups }, { grid, order }] = [operation, operation.derived];
    kinds.set(array, JSON.stringify([before, array.grid, grid, axes, order, groups?.codes.join()]));
  }
  const groups = groupRelated(
    [...kinds.keys()],
    (array) => array,
    (array) => kinds.get(array) ?? "",
  );
  return new Map(groups.flatMap((family) => family.map((array) => [array, family])));
}

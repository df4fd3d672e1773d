import type { ChunkedArray, Recut } from "./chunked-array.js";

/** The arrays and all that they are computed from, each after its inputs. */
export function ancestry(arrays: readonly ChunkedArray[]): ChunkedArray[] {
  const found = new Set(arrays);
  for (const array of found) for (const input of array.recipe.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

/** A function from each of some arrays to what it would be had the user chosen other chunks. */
export function remade(
  arrays: readonly ChunkedArray[],
  recut: Recut,
): (array: ChunkedArray) => ChunkedArray {
  const others = new Map<ChunkedArray, ChunkedArray>();
  const other = (array: ChunkedArray): ChunkedArray => others.get(array) ?? array;
  for (const array of ancestry(arrays)) {
    others.set(array, array.recipe.remake(array.recipe.inputs.map(other), recut));
  }
  return other;
}
